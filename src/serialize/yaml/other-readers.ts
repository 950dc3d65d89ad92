/** The plain scalars that PyYAML, Psych or go-yaml would not read as strings. In doubt, a pattern matches more. */
import { isAmbiguous } from "../../parse/yaml/schema.js";

/** Psych knows these in any case, by Unicode's rules. go-yaml before version 3 knows `y` and `n`. */
const RESERVED_WORD = /^(?:NULL|TRUE|FALSE|YES|NO|ON|OFF|Y|N|[-+]?\.INF|\.NAN)$/;

const NUMBER_OR_TIME = [
  // Psych allows commas wherever YAML 1.1 allows underscores.
  /^[-+]?\d[\d_,]*(?:\.[\d_]*(?:[eE][-+]\d+)?)?$/,
  /^[-+]?0(?:b[01_,]+|x[\da-fA-F_,]+)$/,
  // Base 60, of any length in PyYAML.
  /^[-+]?\d[\d_]*(?::[0-5]?\d)+(?:\.[\d_]*)?$/,
  // Psych knows the years before 0.
  /^-\d{4}-\d\d?-\d\d?[Tt\s]/,
];

/** go-yaml drops every underscore and hands the rest to Go, which takes prefixes in either case. */
const GO_NUMBER = /^[-+]?(?:0x[\da-f]+|0o[-+]?[0-7]+|0b[-+]?[01]+|(?:\.\d+|\d+(?:\.\d*)?)(?:e[-+]?\d+)?)$/i;

/** Whether any common reader, ordoc included, would take this plain scalar for something other than a string. */
export function isRetyped(text: string): boolean {
  if (isAmbiguous(text) || (text.length <= 5 && RESERVED_WORD.test(text.toUpperCase()))) return true;
  if (!/^[-+.\d]/.test(text)) return false;
  return NUMBER_OR_TIME.some((pattern) => pattern.test(text)) || GO_NUMBER.test(text.replaceAll("_", ""));
}
