import { invalidArgument } from "../base/errors.js";
import type { CodecFinder } from "../document/codec.js";
import { Document } from "../document/document.js";
import { readOutlines } from "../document/read.js";
import { newSlot, type Slot } from "../model/provenance/origin.js";
import { toValue } from "../model/values/to-value.js";
import { DEFAULT_LIMITS, FORMATS, type Format, limit, oneOf } from "../parse/settings.js";
import { stringifyJson } from "../serialize/json/stringify.js";
import type { PrintOptions } from "../serialize/writer.js";

/** A number of spaces, or a string of spaces or tabs. 0 puts JSON on one line. */
export type Indent = number | string;

export interface StringifyOptions {
  /** Default `"json"`. */
  format?: Format | undefined;
  /** Default: none for JSON, two spaces for YAML. */
  indent?: Indent | undefined;
  /** Write canonical JSON (RFC 8785): sorted keys, no white space, numbers as doubles. */
  canonical?: boolean | undefined;
  /** The deepest nesting of collections. Default 512. */
  maxDepth?: number | undefined;
}

export function stepFor(indent: Indent, format: Format): string {
  const step =
    typeof indent === "number" && Number.isInteger(indent) && indent >= 0 && indent <= 16 ? " ".repeat(indent) : indent;
  if (typeof step === "string" && (format === "yaml" ? /^ +$/ : /^[ \t]*$/).test(step)) return step;
  throw invalidArgument("indent", format === "yaml" ? "1 to 16 spaces for YAML" : "0 to 16, or spaces or tabs", indent);
}

/** Prints a value with the edit engine, as the first value of an empty document. */
export function printValue(
  codecs: CodecFinder,
  root: Slot,
  format: Format,
  printing: PrintOptions,
  maxDepth: number,
): string {
  const [empty] = readOutlines(codecs, "", { format, maxDepth }, { many: true, keepsLayout: true });
  return codecs(format).write(empty, root, printing).toString();
}

export function stringify(codecs: CodecFinder, given: unknown, options: StringifyOptions): string {
  const format = oneOf("format", options.format ?? "json", FORMATS);
  const maxDepth = limit("maxDepth", options.maxDepth, DEFAULT_LIMITS.maxDepth);
  const step = stepFor(options.indent ?? (format === "yaml" ? 2 : 0), format);
  const canonical = options.canonical === true;
  if (canonical && (format !== "json" || step !== ""))
    throw invalidArgument("Canonical output", "JSON without indent", format);
  const value = given instanceof Document ? given.root : given;
  if (format !== "yaml") return stringifyJson(value, { step, canonical, maxDepth, holdsNonFinite: format === "json5" });
  return printValue(codecs, newSlot(toValue(value)), format, { step, keepsSource: false }, maxDepth);
}
