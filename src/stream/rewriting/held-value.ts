/** Reads and edits a value that a stream holds whole. No other file of the streams knows how a document does that. */

import { UNRECORDED } from "../../base/journal.js";
import type { PathStep } from "../../base/path.js";
import { refuseNonFinite } from "../../model/provenance/editing/non-finite.js";
import { replaceValue } from "../../model/provenance/editing/replace.js";
import { toObject } from "../../model/provenance/plain-objects.js";
import { readPlainValue } from "../../model/provenance/reading/plain-reader.js";
import { parsedValueOf } from "../../model/provenance/reading/value-reader.js";
import { RootSlot } from "../../model/provenance/root.js";
import { spelledValue } from "../../model/provenance/slots/tag-and-spelling.js";
import { type UpdateRules, updateValue } from "../../model/provenance/succession/update-succession.js";
import { toPendingSlot } from "../../model/values/conversion/on-demand.js";
import type { PlainValue } from "../../model/values/conversion/to-native.js";
import { toSlot } from "../../model/values/conversion/to-value.js";
import type { JsonMap } from "../../model/values/json-map.js";
import { JSON_NUMBER, RawNumber } from "../../model/values/scalars/numbers.js";
import { sitesIn } from "../../model/values/sites.js";
import { unheld } from "../../model/values/slot.js";
import { isMap, type JsonInput, type JsonValue } from "../../model/values/types.js";
import type { JsonOutline } from "../../parse/json/outline.js";
import { JsonWriter } from "../../serialize/json/writer.js";

/** The value, which keeps its spelling when it is put into a document. */
export const valueToKeep = (outline: JsonOutline): JsonValue => parsedValueOf(outline);

/** The value without provenance, which is cheaper, for a condition to look at. */
export const valueToRead = (outline: JsonOutline): JsonValue => readPlainValue(outline);

/** The entries of a map, in which each number is spelled as it was given. */
export const spelledEntries = (map: JsonMap): [string, JsonInput][] =>
  sitesIn(map).map((site) => [String(site.step), spelledValue(site)]);

/** The text after `edit`. What that leaves alone keeps its bytes. */
function edited(outline: JsonOutline, edit: (root: RootSlot) => void): string {
  const root = new RootSlot(outline);
  edit(root);
  return new JsonWriter(outline).writeDocument(root).toString();
}

/** The text after a function has changed the value in place, or has returned another one. */
export function updateLive(outline: JsonOutline, path: PathStep[], change: (value: JsonValue) => unknown): string {
  return edited(outline, (root) => {
    const result = change(root.value);
    if (!Object.is(result, root.value)) replaceValue(root.site, toSlot(result, path), "live", UNRECORDED);
  });
}

/** Like `updateLive`, for a function that takes and returns plain objects. */
export function updatePlain(outline: JsonOutline, path: PathStep[], change: (value: PlainValue) => unknown): string {
  return edited(outline, (root) => {
    const result = unheld(toPendingSlot(change(toObject(root.value)), path));
    const check: UpdateRules["check"] = (slot, below) => refuseNonFinite(slot, [...path, ...below], () => false);
    updateValue(root.site, result, root, { countsOrder: false, follows: false, check });
  });
}

/** Sets entries, if the value is a map. */
export function addEntries(outline: JsonOutline, entries: readonly (readonly [string, JsonOutline])[]): string {
  return edited(outline, ({ value }) => {
    if (!isMap(value)) return;
    for (const [key, added] of entries)
      value.set(key, JSON_NUMBER.test(added.text) ? new RawNumber(added.text) : parsedValueOf(added));
  });
}
