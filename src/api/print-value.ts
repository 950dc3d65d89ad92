import type { CodecFinder } from "../document/codec.js";
import { readOutlines } from "../document/read.js";
import { positionOf } from "../model/provenance/anchors/order.js";
import { copyOf } from "../model/provenance/copy.js";
import { RootSlot } from "../model/provenance/root.js";
import { carry } from "../model/provenance/slots/tag-and-spelling.js";
import { toSlot } from "../model/values/conversion/to-value.js";
import { type Held, unheld } from "../model/values/slot.js";
import type { Format } from "../parse/settings.js";
import type { PrintOptions } from "../serialize/writer.js";
import type { PrintYaml } from "./stringify.js";

/** Prints a value by writing it into an empty document, so that it gets the same text as in an edit. */
export function printValue(
  codecs: CodecFinder,
  held: Held,
  format: Format,
  printing: PrintOptions,
  maxDepth: number,
): string {
  const [empty] = readOutlines(codecs, "", { format, maxDepth }, { many: true, allowsTolerant: true });
  const slot = carry(held);
  // Copied text keeps its aliases, so those whose anchor stays behind must be written out.
  if (printing.keeps === "layout")
    slot.value = copyOf(slot.value, { root: new RootSlot(empty), position: positionOf(undefined, undefined) });
  return codecs(format).write(empty, slot, printing).toString();
}

export function createPrintYaml(codecs: CodecFinder): PrintYaml {
  return (value, step, maxDepth) =>
    printValue(codecs, unheld(toSlot(value)), "yaml", { step, keeps: "meaning" }, maxDepth);
}
