import { invalidArgument } from "../base/errors.js";
import type { Format } from "../parse/settings.js";

/** A number of spaces, or a string of spaces or tabs. 0 puts JSON on one line. */
export type Indent = number | string;

const isSpaceCount = (count: number): boolean => Number.isInteger(count) && count >= 0 && count <= 16;

/** The text of one level of indentation. */
export function stepFor(indent: Indent, format: Format): string {
  const step = typeof indent === "number" && isSpaceCount(indent) ? " ".repeat(indent) : indent;
  if (typeof step === "string" && (format === "yaml" ? /^ +$/ : /^[ \t]*$/).test(step)) return step;
  throw invalidArgument("indent", format === "yaml" ? "1 to 16 spaces for YAML" : "0 to 16, or spaces or tabs", indent);
}
