/** Whether a given value is the same as the one that is there. Beyond content, that can count tags and spelling. */
import { withinEngineLimits } from "../../../base/errors.js";
import { isSealed } from "../../values/deep-operations.js";
import { isSameTime } from "../../values/scalars/dates.js";
import { sameDigits } from "../../values/scalars/numbers.js";
import { siteIn, sitesIn } from "../../values/sites.js";
import { type Held, type Slot, unheld } from "../../values/slot.js";
import { areSameKind, type Container, equalScalars, isContainer } from "../../values/types.js";
import { equalsText } from "../plain-objects.js";
import { originOf, type Tag } from "../provenance.js";
import { definitionOf } from "../slots/note.js";
import { chosenStyleOf, mayTakeFamily, spellingOf, tagOf, writtenAt } from "../slots/tag-and-spelling.js";
import { isRedundant } from "../slots/tag-rules.js";
import type { Origin } from "../source-outline.js";

/** What counts as a difference. */
export interface Strictness {
  readonly countsOrder: boolean;
  /** Whether quotes, the spelling of a number, brackets or block style, and tags like `!!str` count. */
  readonly countsStyle: boolean;
  /** An exception to `countsStyle`: brackets or block style make no difference. */
  readonly ignoresLayout?: boolean;
  /** An exception to `countsStyle`: tells for two equal scalars whether their spelling makes no difference. */
  readonly ignoresSpelling?: ((old: Held, given: Held) => boolean) | undefined;
  /** Compare as the `test` of RFC 6902 does: `0` equals `-0`, and tags do not count. */
  readonly isJsonEquality?: boolean;
  /** A further test for each pair of members. */
  readonly isSameMember?: (old: Held, given: Held) => boolean;
}

export const AS_VALUES: Strictness = { countsOrder: false, countsStyle: false };

export const AS_WRITTEN: Strictness = { countsOrder: true, countsStyle: true };

const isYaml = ({ source }: Origin): boolean => source.format === "yaml";

/** A value that says nothing of tags agrees with any. */
export function hasSameTag(old: Held, given: Held, countsStyle: boolean): boolean {
  const nameOf = (tag: Tag | null | undefined): string | undefined =>
    tag && (countsStyle || !isRedundant(tag)) ? tag.name : undefined;
  const tag = tagOf(given);
  return tag === undefined || nameOf(tag) === nameOf(tagOf(old));
}

/**
 * Whether two numbers that round to the same double also agree in the digits beyond it. A given number without a
 * spelling has no such digits, and so agrees with any.
 */
function hasSameDigits(old: Held, given: Held): boolean {
  const digits = spellingOf(given);
  const { value } = old.slot;
  return digits === undefined || typeof value === "bigint" || sameDigits(digits, spellingOf(old) ?? String(value));
}

/** For two equal scalars. Only a spelling that `given` really has can differ, so a plain value agrees with any. */
function hasSameSpelling(old: Held, given: Held): boolean {
  const own = writtenAt(old);
  const ownText = (): string | undefined =>
    own?.source.slice(own.node) ?? spellingOf(old) ?? (mayTakeFamily(old) ? undefined : String(old.slot.value));
  const raw = definitionOf(given).slot.note?.spelling;
  if (raw !== undefined) return raw === ownText();
  const other = writtenAt(given);
  if (!other || (own && isYaml(own) !== isYaml(other))) return true;
  if (chosenStyleOf(old) !== chosenStyleOf(given)) return false;
  if (typeof given.slot.value !== "string") return other.source.slice(other.node) === ownText();
  const hasOneStyle = other.source.format === "json" || other.source.format === "jsonc";
  return hasOneStyle || own?.source.kind(own.node) === other.source.kind(other.node);
}

export function isSameScalar(old: Held, given: Held, strictness: Strictness): boolean {
  const { countsStyle, ignoresSpelling, isJsonEquality } = strictness;
  const isEqual =
    equalScalars(old.slot.value, given.slot.value) || (isJsonEquality && old.slot.value === given.slot.value);
  if (!isEqual && given.slot.note?.isDate) return isSameTime(old.slot.value, given.slot.value);
  if (!isEqual || !hasSameDigits(old, given)) return false;
  return !countsStyle || hasSameSpelling(old, given) || ignoresSpelling?.(old, given) === true;
}

/** Whether both are still nothing but the same text. */
function isSameText(a: Container, b: Container): boolean {
  const left = originOf(a);
  const right = originOf(b);
  return left !== undefined && left.source === right?.source && left.node === right.node && isSealed(a) && isSealed(b);
}

/** A shortcut that reads neither container: true if they are surely the same. On false, compare their members. */
export const isSameUnread = (old: Container, given: Container, { countsOrder }: Strictness): boolean =>
  old === given || isSameText(old, given) || (!countsOrder && equalsText(old, given));

/** Whether both are in brackets or both in block style. Only a `given` that was parsed from YAML can differ. */
function hasSameLayout(old: Container, given: Container): boolean {
  const other = originOf(given);
  const own = originOf(old);
  const areBothYaml = other && isYaml(other) && (!own || isYaml(own));
  if (!areBothYaml) return true;
  return own?.source.kind(own.node) === other.source.kind(other.node);
}

function isSameAtEveryDepth(old: Held, given: Held, strictness: Strictness): boolean {
  const a = old.slot.value;
  const b = given.slot.value;
  if (!strictness.isJsonEquality && !hasSameTag(old, given, strictness.countsStyle)) return false;
  if (!isContainer(a) || !isContainer(b)) return isSameScalar(old, given, strictness);
  if (isSameUnread(a, b, strictness)) return true;
  const countsLayout = strictness.countsStyle && !strictness.ignoresLayout;
  if (!areSameKind(a, b) || (countsLayout && !hasSameLayout(a, b))) return false;
  const ownSites = sitesIn(a);
  const sites = sitesIn(b);
  if (ownSites.length !== sites.length) return false;
  for (const [index, site] of sites.entries()) {
    const own = strictness.countsOrder || Array.isArray(a) ? ownSites[index] : siteIn(a, site.step);
    if (own?.step !== site.step || !isSameAtEveryDepth(own, site, strictness)) return false;
    if (strictness.isSameMember?.(own, site) === false) return false;
  }
  return true;
}

/** Whether putting `given` in place of `old` would change nothing. */
export const isSame = (old: Held, given: Held, strictness: Strictness): boolean =>
  withinEngineLimits(() => isSameAtEveryDepth(old, given, strictness));

/** Whether a setter has nothing to do. `input` is what `incoming` was converted from. */
export function isNoChange(old: Held, incoming: Slot, input: unknown, strictness = AS_WRITTEN): boolean {
  const { value } = incoming;
  // The caller may go on changing a container that it built, so that one is stored even if it is equal.
  const isBuiltByCaller = isContainer(value) && value === input && !originOf(value);
  if (isBuiltByCaller && value !== old.slot.value) return false;
  return isSame(old, unheld(incoming), strictness);
}
