import { withinEngineLimits } from "../base/errors.js";
import { movesInto, UNMATCHED } from "../base/matching.js";
import { type PathStep, toPointer } from "../base/path.js";
import type { Document } from "../document/document.js";
import { exactValues, type PatchOperation } from "../document/edit/whole/patch.js";
import { copyOf } from "../model/provenance/copy.js";
import { rootOf } from "../model/provenance/holders.js";
import { haveSameIdentity } from "../model/provenance/identity.js";
import { matchEntries, matchItems } from "../model/provenance/matching/matcher.js";
import { AS_VALUES, hasSameTag, isSameScalar } from "../model/provenance/matching/sameness.js";
import { originOf, provenanceOf } from "../model/provenance/provenance.js";
import { amendNote } from "../model/provenance/slots/note.js";
import { carry, tagOf, writtenAt } from "../model/provenance/slots/tag-and-spelling.js";
import { IdentityFinder } from "../model/provenance/succession/identity-finder.js";
import { withKnownParts } from "../model/provenance/succession/update-succession.js";
import { toSlot } from "../model/values/conversion/to-value.js";
import type { JsonMap } from "../model/values/json-map.js";
import { type MemberSite, sitesIn } from "../model/values/sites.js";
import { type Held, type Slot, unheld } from "../model/values/slot.js";
import { type Container, isContainer, isMap, type JsonInput, type JsonValue } from "../model/values/types.js";

/** A slot with its tag. A parsed value without one states "no tag", while a plain value leaves an old tag alone. */
function withStatedTag(held: Held): Slot {
  const slot = carry(held);
  const isParsed = isContainer(slot.value) ? originOf(slot.value) : writtenAt(held);
  const tag = tagOf(held);
  return { ...slot, note: amendNote(slot, { tag: tag === undefined && isParsed ? null : tag }) };
}

class Differ {
  readonly operations: PatchOperation<JsonValue>[] = [];

  /** `finder` knows the parts of `a`, if that is a whole document. */
  constructor(private readonly finder: IdentityFinder | undefined) {}

  compare(a: Held, b: Held, path: string): void {
    const left = a.slot.value;
    const right = b.slot.value;
    const hasTags = Boolean(tagOf(a) || tagOf(b));
    const isFromElsewhere =
      isContainer(left) && isContainer(right) && !haveSameIdentity(left, right) && this.isKnown(right);
    if (isFromElsewhere || (hasTags && !hasSameTag(a, unheld(withStatedTag(b)), false))) this.put("replace", path, b);
    else if (isMap(left) && isMap(right)) this.compareMaps(left, right, path);
    else if (Array.isArray(left) && Array.isArray(right)) this.compareArrays(left, right, path);
    else if (!isSameScalar(a, b, AS_VALUES)) this.put("replace", path, b);
  }

  private compareMaps(a: JsonMap, b: JsonMap, path: string): void {
    const partners = matchEntries(a, b);
    const pointer = (step: PathStep): string => path + toPointer([step]);
    const olds = new Map<PathStep, MemberSite>();
    for (const old of sitesIn(a)) {
      const step = partners.get(old.slot)?.step;
      if (step === undefined) this.operations.push({ op: "remove", path: pointer(old.step) });
      else if (step !== old.step) this.operations.push({ op: "move", from: pointer(old.step), path: pointer(step) });
      if (step !== undefined) olds.set(step, old);
    }
    for (const site of sitesIn(b)) {
      const old = olds.get(site.step);
      if (old) this.compare(old, site, pointer(site.step));
      else this.put("add", pointer(site.step), site);
    }
  }

  private compareArrays(a: Container, b: Container, path: string): void {
    const before = sitesIn(a);
    const after = sitesIn(b);
    const matches = matchItems(before, after, {
      isIdentityKnown: haveSameIdentity(a, b),
      isFromElsewhere: (value) => this.isKnown(value),
    });
    const kept = new Set(matches);
    for (let index = before.length - 1; index >= 0; index--) {
      if (!kept.has(index)) this.operations.push({ op: "remove", path: `${path}/${index}` });
    }
    for (const [from, to] of movesInto(matches.filter((oldIndex) => oldIndex !== UNMATCHED))) {
      this.operations.push({ op: "move", from: `${path}/${from}`, path: `${path}/${to}` });
    }
    after.forEach((site, index) => {
      const old = before[matches[index] as number];
      if (old) this.compare(old, site, `${path}/${index}`);
      else this.put("add", `${path}/${index}`, site);
    });
  }

  /** Whether a value is an object that `toObject` made of some part of `a`. */
  private isKnown(value: JsonValue): boolean {
    return isContainer(value) && !provenanceOf(value) && this.finder?.find(value) !== undefined;
  }

  private put(op: "add" | "replace", path: string, held: Held): void {
    const { finder } = this;
    const isPlain = finder && isContainer(held.slot.value) && !provenanceOf(held.slot.value);
    const slot = isPlain ? withKnownParts(held, finder) : withStatedTag(held);
    const operation = { op, path, value: isPlain ? slot.value : copyOf(slot.value) };
    exactValues.set(operation, { ...slot, value: operation.value });
    this.operations.push(operation);
  }
}

/**
 * The JSON Patch (RFC 6902) that turns `a` into `b`, each a document or a value. A patch knows no key order. Given to
 * `patch` as they are, its operations also carry tags, spelling and digits that their plain values cannot hold.
 */
export function diff(a: Document | JsonInput, b: Document | JsonInput): PatchOperation<JsonValue>[] {
  const before = toSlot(a, [], "lend");
  const root = isContainer(before.value) ? rootOf(before.value) : undefined;
  const differ = new Differ(root?.value === before.value ? new IdentityFinder(root) : undefined);
  withinEngineLimits(() => differ.compare(unheld(before), unheld(toSlot(b, [], "lend")), ""));
  return differ.operations;
}
