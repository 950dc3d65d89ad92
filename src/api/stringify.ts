import { invalidArgument } from "../base/errors.js";
import type { JsonInput } from "../model/values/types.js";
import { DEFAULT_LIMITS, FORMATS, type Format, limit, oneOf } from "../parse/settings.js";
import { stringifyJson } from "../serialize/json/stringify.js";
import { type Indent, stepFor } from "./indent.js";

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

export interface Stringify {
  /** Writes values in a new layout, like `JSON.stringify`, but keeps key order and big integers. */
  (value: JsonInput, options?: StringifyOptions): string;
}

/** Printing YAML takes the whole writer. The entry point supplies it, so that a bundle for JSON can leave it out. */
export type PrintYaml = (value: unknown, step: string, maxDepth: number) => string;

function stringifyWith(printYaml: PrintYaml, value: unknown, options: StringifyOptions): string {
  const format = oneOf("format", options.format ?? "json", FORMATS);
  const maxDepth = limit("maxDepth", options.maxDepth, DEFAULT_LIMITS.maxDepth);
  const step = stepFor(options.indent ?? (format === "yaml" ? 2 : 0), format);
  const canonical = options.canonical === true;
  if (canonical && (format !== "json" || step !== ""))
    throw invalidArgument("Canonical output", "JSON without indent", format);
  if (format !== "yaml") return stringifyJson(value, { step, canonical, maxDepth, holdsNonFinite: format === "json5" });
  return printYaml(value, step, maxDepth);
}

export function createStringify(printYaml: PrintYaml): Stringify {
  return (value, options) => stringifyWith(printYaml, value, options ?? {});
}
