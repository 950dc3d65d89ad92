import { withinEngineLimits } from "../base/errors.js";
import { longestRising, UNMATCHED } from "../base/matching.js";
import { toPointer } from "../base/path.js";
import type { Document } from "../document/document.js";
import { exactValues, type PatchOperation } from "../document/edit/patch.js";
import { copyOf } from "../model/provenance/copy.js";
import { matchSlots } from "../model/provenance/marks.js";
import { hasSameTag, isSameScalar } from "../model/provenance/matching/sameness.js";
import { carry, tagOf, writtenAt } from "../model/provenance/meaning.js";
import { amendNote } from "../model/provenance/note.js";
import { originOf } from "../model/provenance/provenance.js";
import { siteIn, sitesIn } from "../model/values/sites.js";
import { type Held, type Slot, unheld } from "../model/values/slot.js";
import { toSlot } from "../model/values/to-value.js";
import { type Container, isContainer, isMap, type JsonInput, type JsonValue } from "../model/values/types.js";

/** A value that was parsed from JSON has no tag, while a plain one says nothing of tags. */
function withStatedTag(held: Held): Slot {
  const slot = carry(held);
  const isParsed = isContainer(slot.value) ? originOf(slot.value) : writtenAt(held);
  const tag = tagOf(held);
  return { ...slot, note: amendNote(slot, { tag: tag === undefined && isParsed ? null : tag }) };
}

class Differ {
  readonly operations: PatchOperation<JsonValue>[] = [];

  compare(a: Held, b: Held, path: string): void {
    const left = a.slot.value;
    const right = b.slot.value;
    const hasTags = Boolean(tagOf(a) || tagOf(b));
    if (hasTags && !hasSameTag(a, unheld(withStatedTag(b)), false)) this.put("replace", path, b);
    else if (isMap(left) && isMap(right)) this.compareMaps(left, right, path);
    else if (Array.isArray(left) && Array.isArray(right)) this.compareArrays(left, right, path);
    else if (!isSameScalar(a, b, { countsOrder: false, countsStyle: false })) this.put("replace", path, b);
  }

  private compareMaps(a: Container, b: Container, path: string): void {
    for (const { step } of sitesIn(a)) {
      if (!siteIn(b, step)) this.operations.push({ op: "remove", path: path + toPointer([step]) });
    }
    for (const site of sitesIn(b)) {
      const old = siteIn(a, site.step);
      if (old) this.compare(old, site, path + toPointer([site.step]));
      else this.put("add", path + toPointer([site.step]), site);
    }
  }

  private compareArrays(a: Container, b: Container, path: string): void {
    const before = sitesIn(a);
    const after = sitesIn(b);
    const matches = matchSlots(before, after);
    // Replacing an item keeps its tag, which only the same item may do.
    const oldIndexes = matches.map((match) => {
      const old = match && before[match.oldIndex];
      return old && (match.likeness === "same" || !tagOf(old)) ? match.oldIndex : UNMATCHED;
    });
    const staying = new Map(longestRising(oldIndexes).map((index) => [index, oldIndexes[index]]));
    const kept = new Set(staying.values());
    for (let index = before.length - 1; index >= 0; index--) {
      if (!kept.has(index)) this.operations.push({ op: "remove", path: `${path}/${index}` });
    }
    after.forEach((site, index) => {
      const old = before[staying.get(index) ?? UNMATCHED];
      if (old) this.compare(old, site, `${path}/${index}`);
      else this.put("add", `${path}/${index}`, site);
    });
  }

  private put(op: "add" | "replace", path: string, held: Held): void {
    const slot = withStatedTag(held);
    const operation = { op, path, value: copyOf(slot.value) };
    exactValues.set(operation, { ...slot, value: operation.value });
    this.operations.push(operation);
  }
}

/**
 * The JSON Patch (RFC 6902) that turns `a` into `b`, each a document or a value. A patch knows no key order. Given to
 * `patch` as they are, its operations also carry tags, spelling and digits that their plain values cannot hold.
 */
export function diff(a: Document | JsonInput, b: Document | JsonInput): PatchOperation<JsonValue>[] {
  const differ = new Differ();
  withinEngineLimits(() => differ.compare(unheld(toSlot(a, [], "lend")), unheld(toSlot(b, [], "lend")), ""));
  return differ.operations;
}
