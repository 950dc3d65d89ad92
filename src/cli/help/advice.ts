/** Gives the library's advice in the command's terms. */
import { type Advice, adviceText, withoutAdvice } from "../../base/advice.js";
import type { OrdocError } from "../../base/errors.js";
import type { Command } from "../command.js";

/** Words for the options that have no flag of the same name. `null` drops advice that the command cannot follow. */
const WORDS_FOR_OPTIONS: Readonly<Record<string, string | null>> = {
  aliases: "give --aliases",
  lines: "give --format jsonl",
  onLoss: "--lossy",
  schemas: "with --ref or as a local file",
  unmarshalAll: null,
};

/** The flags that do what one of the library's functions does. */
const FLAGS_FOR_FUNCTIONS: Readonly<Record<string, string>> = { unmarshal: "yaml" };

let running: { readonly command: Command; readonly files: readonly string[] } | undefined;

/** From now on, advice names only what `command` takes. `files` has the names that errors give to its inputs. */
export function adviseFor(command: Command, files: readonly string[]): void {
  running = { command, files };
}

const takes = (option: string): boolean => running?.command.options.some((name) => name === option) ?? false;

/** `maxDepth` is `--max-depth`, and `format` with the value `"jsonc"` is `--format jsonc`. */
function flagFor({ option, value }: Advice): string | null {
  const name = FLAGS_FOR_FUNCTIONS[option] ?? option.replace(/[A-Z]/g, "-$&").toLowerCase();
  if (!takes(name)) return null;
  if (typeof value !== "string") return `--${name}`;
  const choices = option === "format" ? running?.command.ownHelp?.format?.choices : undefined;
  return choices && !choices.includes(value) ? null : `--${name} ${value}`;
}

function commandAdvice(advice: Advice): string {
  const name = advice.option in WORDS_FOR_OPTIONS ? WORDS_FOR_OPTIONS[advice.option] : flagFor(advice);
  return name ? adviceText(advice, name) : "";
}

/** `--tolerant` applies to the inputs, and not to a VALUE or a patch. */
const isFollowable = ({ option }: Advice, filename: string | undefined): boolean =>
  option !== "tolerant" || (running?.files.some((file) => file === filename) ?? false);

/** What is wrong, in the library's words, and then what to do, in the command's. */
export function explain({ reason, advice, filename }: OrdocError): string {
  if (!advice || !isFollowable(advice, filename)) return reason;
  const problem = withoutAdvice(reason, advice);
  return problem === undefined ? reason : problem + commandAdvice(advice);
}
