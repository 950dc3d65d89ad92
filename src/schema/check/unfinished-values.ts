/** What a template leaves to be filled in, and what is not typed yet. */

import { originOf } from "../../model/provenance/provenance.js";
import { placeOf } from "../../model/provenance/slots/note.js";
import { writtenAt } from "../../model/provenance/slots/tag-and-spelling.js";
import type { JsonMap } from "../../model/values/json-map.js";
import type { Site } from "../../model/values/slot.js";
import { isContainer, isFilled } from "../../model/values/types.js";
import { lacksCloser } from "../../parse/broken/lacks-closer.js";
import { Kind, NO_NODE } from "../../parse/nodes.js";
import { Outline } from "../../parse/outline.js";

/** The node that a scalar was parsed from. Undefined for a container, and for a scalar that an edit made. */
function scalarNodeOf(site: Site): { outline: Outline; node: number } | undefined {
  const written = isContainer(site.slot.value) ? undefined : writtenAt(site);
  return written?.source instanceof Outline ? { outline: written.source, node: written.node } : undefined;
}

export function writtenKind(site: Site): Kind | undefined {
  const written = scalarNodeOf(site);
  return written?.outline.kind(written.node);
}

/** Whether a value is an opening bracket with nothing after it yet. */
export function isJustOpened({ slot: { value } }: Site): boolean {
  if (!isContainer(value) || isFilled(value)) return false;
  const { source: outline, node = NO_NODE } = originOf(value) ?? {};
  return outline instanceof Outline && lacksCloser(outline, node);
}

/** Whether the entry is a key that is still being typed. */
export function lacksColon(entry: Site): boolean {
  const written = scalarNodeOf(entry);
  if (!written || written.outline.kind(written.node) !== Kind.Broken) return false;
  const { outline, node } = written;
  return outline.end(node) === outline.end(outline.keyOf(node));
}

/** Whether a scalar holds a placeholder, or is written by a directive on the lines below its key. */
export function isFilledByTemplate(site: Site): boolean {
  const written = scalarNodeOf(site);
  if (!written) return false;
  const { outline, node } = written;
  return outline.isPlaceholder(node) || outline.structure?.continuationOf(node) !== undefined;
}

export function hasPlaceholderKey(site: Site): boolean {
  const place = placeOf(site);
  if (!(place?.source instanceof Outline) || place.parent === NO_NODE || !place.source.isMap(place.parent))
    return false;
  const key = place.source.keyOf(place.node);
  return place.source.isPlaceholder(key) && place.source.keyText(key) === site.step;
}

/** Whether a directive, such as a line with `{{ include "labels" . }}`, writes more entries of the map. */
export function getsMoreEntries(map: JsonMap): boolean {
  const { source: outline, node = NO_NODE } = originOf(map) ?? {};
  if (!(outline instanceof Outline) || !outline.structure || !outline.isBlock(node)) return false;
  const { structure } = outline;
  const { template } = structure;
  const writersIn = (from: number, to: number): number =>
    template.directivesIn(from, to).filter((directive) => template.blocks.writes(directive)).length;
  const isRoot = node === outline.root;
  const all = isRoot ? writersIn(outline.from, outline.to) : writersIn(outline.headEnd(node), structure.reachOf(node));
  if (all === 0) return false;
  // A directive inside one of the entries writes that entry's value, and adds nothing to this map.
  const inEntries = outline
    .children(node)
    .map((child) => writersIn(outline.memberStart(child, node), structure.reachOf(child)));
  return all > inEntries.reduce((sum, count) => sum + count, 0);
}

export function mayHavePlaceholders(outline: Outline): boolean {
  if (outline.structure) return true;
  if (outline.root === NO_NODE) return false;
  for (let node = outline.root; node < outline.after(outline.root); node++) {
    if (outline.isPlaceholder(node)) return true;
  }
  return false;
}
