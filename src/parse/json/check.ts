/** Tries a text in a dialect without building anything. */
import { adviceText, USE_JSON5 } from "../../base/advice.js";
import type { JsonDialect } from "../settings.js";
import type { Fault } from "../source-text.js";
import { Scanner } from "./scanner.js";

export function faultIn(text: string, format: JsonDialect): Fault | undefined {
  const ignore = (): void => {};
  const sink = { open: ignore, close: ignore, key: ignore, scalar: ignore, comment: ignore };
  return new Scanner(sink, { format, maxDepth: 1e5, many: true }).write(text, true);
}

/** The fault without the advice to use JSON5, if that refuses the text too. */
export function withSoundAdvice(fault: Fault, text: string): Fault {
  if (fault.advice !== USE_JSON5 || !faultIn(text, "json5")) return fault;
  return { ...fault, message: fault.message.slice(0, -adviceText(USE_JSON5).length), advice: undefined };
}
