/** Gives the library's advice in the command's terms. */
import { type Advice, adviceText } from "../base/advice.js";
import type { OrdocError } from "../base/errors.js";

/** Words for the options that have no flag of the same name. `null` drops advice that the command cannot follow. */
const OWN_NAMES: Readonly<Record<string, string | null>> = {
  aliases: "give --aliases",
  lines: "give --format jsonl",
  onLoss: "--lossy",
  schemas: "with --ref or as a local file",
  unmarshalAll: null,
};

/** `maxDepth` is `--max-depth`, and `format` with the value `"jsonc"` is `--format jsonc`. */
function flagFor({ option, value }: Advice): string {
  const flag = `--${option.replace(/[A-Z]/g, "-$&").toLowerCase()}`;
  return typeof value === "string" ? `${flag} ${value}` : flag;
}

function commandAdvice(advice: Advice): string {
  const name = OWN_NAMES[advice.option];
  return name === null ? "" : adviceText(advice, name ?? flagFor(advice));
}

/** What is wrong, in the library's words, and then what to do, in the command's. */
export function explain({ reason, advice }: OrdocError): string {
  if (!advice || !reason.endsWith(adviceText(advice))) return reason;
  const problem = reason.slice(0, reason.length - adviceText(advice).length);
  return problem + commandAdvice(advice);
}
