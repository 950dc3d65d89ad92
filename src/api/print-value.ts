import type { CodecFinder } from "../document/codec.js";
import { readOutlines } from "../document/read.js";
import { newSlot, type Slot } from "../model/provenance/origin.js";
import { toValue } from "../model/values/to-value.js";
import type { Format } from "../parse/settings.js";
import type { PrintOptions } from "../serialize/writer.js";
import type { PrintYaml } from "./stringify.js";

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

export function createPrintYaml(codecs: CodecFinder): PrintYaml {
  return (value, step, maxDepth) =>
    printValue(codecs, newSlot(toValue(value)), "yaml", { step, keepsSource: false }, maxDepth);
}
