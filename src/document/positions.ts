import type { Diagnostic, Position } from "../base/errors.js";
import type { PathStep } from "../base/path.js";
import { noteOf, placeOf } from "../model/provenance/slots/note.js";
import type { Site } from "../model/values/slot.js";
import { NO_NODE } from "../parse/nodes.js";
import type { Outline } from "../parse/outline.js";
import type { Tree } from "./tree.js";

export interface Range {
  readonly start: Position;
  readonly end: Position;
}

/** Where an entry stands in the input text. Items and the root have no key. */
export interface Location {
  readonly key?: Range;
  readonly value: Range;
}

export function rangeBetween({ source }: Outline, from: number, to: number): Range {
  return { start: source.position(from), end: source.position(to) };
}

export function locate(tree: Tree, site: Site): Location | undefined {
  const { outline } = tree;
  const place = placeOf(site);
  if (place?.source !== outline || noteOf(site.slot).isCopy) return undefined;
  const rangeOf = (node: number): Range => rangeBetween(outline, outline.start(node), outline.end(node));
  const hasKey = place.parent !== NO_NODE && outline.isMap(place.parent);
  return { ...(hasKey && { key: rangeOf(outline.keyOf(place.node)) }), value: rangeOf(place.node) };
}

/** The range of the value or key at `path`, or else of the nearest value around it that the input text has. */
export function rangeNear(tree: Tree, path: readonly PathStep[], prefersKey = false): Range {
  for (let length = path.length; length >= 0; length--) {
    const site = tree.find(path.slice(0, length));
    const found = site && locate(tree, site);
    if (found) return (prefersKey && length === path.length && found.key) || found.value;
  }
  const start = tree.outline.source.position(tree.outline.from);
  return { start, end: start };
}

/** The step to `child`, which is member number `index` of `parent`. */
export function stepTo(outline: Outline, parent: number, child: number, index: number): PathStep {
  return outline.isMap(parent) ? outline.keyText(outline.keyOf(child)) : index;
}

export function pathAt(outline: Outline, offset: number): PathStep[] | undefined {
  if (outline.root === NO_NODE || !(offset >= outline.from && offset <= outline.to)) return undefined;
  const path: PathStep[] = [];
  for (let node = outline.root; ; ) {
    const parent = node;
    const children = outline.children(parent);
    // A cursor right after a value is still on it.
    const index = children.findLastIndex((child) => outline.memberStart(child, parent) <= offset);
    node = children[index] ?? NO_NODE;
    if (node === NO_NODE || offset > outline.end(node) || outline.isMerge(node)) return path;
    path.push(stepTo(outline, parent, node, index));
  }
}

export function diagnosticsOf(outline: Outline): Diagnostic[] {
  const { source, faults, settings } = outline;
  const severity = settings.refusesDuplicates ? "error" : "warning";
  return [
    ...faults.map((fault) => source.diagnostic(fault, "error")),
    ...outline.departures.map((fault) => source.diagnostic(fault, "warning")),
    ...outline.duplicateKeys().map((fault) => source.diagnostic(fault, severity)),
  ].sort((a, b) => a.position.offset - b.position.offset);
}
