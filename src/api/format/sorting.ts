/** The `sortKeys` option of `format`. */
import { OrdocError, withinEngineLimits } from "../../base/errors.js";
import type { PathStep } from "../../base/path.js";
import type { Codec } from "../../document/codec.js";
import { Document } from "../../document/document.js";
import type { KeyComparator } from "../../document/edit/options.js";
import { originOf } from "../../model/provenance/provenance.js";
import { eachContainer } from "../../model/values/deep-operations.js";
import { JsonMap } from "../../model/values/json-map.js";
import { NO_NODE } from "../../parse/nodes.js";
import type { Outline } from "../../parse/outline.js";
import type { Span } from "../../parse/spans.js";
import { faultOf } from "../../serialize/broken.js";
import type { TextEdit } from "../../serialize/text-edits.js";

/** The path of each map, by its node. An anchored map has the path of its anchor, not of an alias. */
function pathsOfMaps(outline: Outline): Map<number, readonly PathStep[]> {
  const paths = new Map<number, readonly PathStep[]>();
  const visit = (node: number, path: readonly PathStep[]): void => {
    if (outline.isMap(node)) paths.set(node, path);
    for (const [step, child] of outline.members(node)) if (outline.isCollection(child)) visit(child, [...path, step]);
  };
  if (outline.root !== NO_NODE && outline.isCollection(outline.root)) withinEngineLimits(() => visit(outline.root, []));
  return paths;
}

/** Sorts the maps that lie within the range and hold no fault. */
export function sortingEdits(
  codec: Codec,
  outlines: readonly Outline[],
  order: true | KeyComparator,
  range: Span | undefined,
): TextEdit[] {
  return outlines.flatMap((outline) => {
    const doc = Document.of(outline, codec);
    const paths = typeof order === "function" ? pathsOfMaps(outline) : undefined;
    eachContainer(doc.root, (container) => {
      if (!(container instanceof JsonMap)) return;
      const node = originOf(container)?.node ?? 0;
      if (range && (outline.start(node) < range.from || outline.end(node) > range.to)) return;
      if (faultOf(outline, node)) return;
      const path = paths?.get(node) ?? [];
      container.sortKeys(typeof order === "function" ? (a, b) => order(a, b, path) : undefined);
    });
    try {
      return doc.edits();
    } catch (error) {
      // A new order may change what the broken part of a text is taken to mean.
      if (error instanceof OrdocError && error.code === "BROKEN_SOURCE") return [];
      throw error;
    }
  });
}
