/**
 * Succession for setters. The container that was given is the one that is stored, and it gets the layout of the old
 * one. The old container leaves the document unchanged, since the caller may still have it.
 */
import { type Journal, UNRECORDED } from "../../../base/journal.js";
import { isPrivate } from "../../values/conversion/to-value.js";
import { isSealed, someBuiltContainer } from "../../values/deep-operations.js";
import type { JsonMap } from "../../values/json-map.js";
import { type MemberSite, sitesIn } from "../../values/sites.js";
import { copySlot, type Held, NO_NODE, newSlot, type Slot, unheld } from "../../values/slot.js";
import { type Container, isContainer, isMap, type JsonValue } from "../../values/types.js";
import { roleOf } from "../anchors/anchor-index.js";
import { mergeContextOf } from "../anchors/inheriting-hash.js";
import { copyInPlace, copyOf } from "../copy.js";
import { holderOf, rootOf } from "../holders.js";
import { haveSameIdentity } from "../identity.js";
import { hasLeftArray } from "../matching/live-arrays.js";
import { AS_WRITTEN, isSame } from "../matching/sameness.js";
import { type AnchorRole, ensureProvenance, originOf, type Root, type Tag } from "../provenance.js";
import { emptyLike, fillContainer, type KeyedSlot } from "../slots/container-content.js";
import { anchorOf, isParsedAlias, noteOf, withNote } from "../slots/note.js";
import { carryAway, containerTag, tagOf } from "../slots/tag-and-spelling.js";
import { type MergePolicy, Succession, withComments } from "./succession.js";

const holdsMerges = (top: Container): boolean =>
  someBuiltContainer(top, (inner) => isMap(inner) && !isSealed(inner) && inner.hash.merges.length > 0);

/**
 * Whether `given` is a clone of `old` that had its merges written out. It takes the layout of `old` to get them back.
 */
const hasLostMerges = (given: Container, old: Container): boolean =>
  haveSameIdentity(given, old) && holdsMerges(old) && !holdsMerges(given);

export class SetSuccession extends Succession {
  protected readonly mergePolicy: MergePolicy = "stay in given order";

  constructor(
    root: Root | undefined,
    private readonly journal: Journal,
  ) {
    super(root, AS_WRITTEN);
  }

  override succeedMember(old: Held, given: Held): Slot {
    const { value } = given.slot;
    if (!isContainer(value) || noteOf(old.slot).inherited) return super.succeedMember(old, given);
    // If an anchored container is given an equal one, the old one stays, since aliases elsewhere share it.
    const isEqualHome = this.roleOf(old) === "home" && isSame(old, given, AS_WRITTEN);
    if (value === old.slot.value || isEqualHome) return withComments(old.slot, this.newComments(old, given));
    if (this.roleOf(old) !== "home" || this.isOwn(given)) return super.succeedMember(old, given);
    // A container that another place holds cannot also belong to the anchor, so the slot gives the anchor up.
    return withNote(this.succeed(old, given), { anchor: undefined });
  }

  protected succeedCollection(old: Held, given: Held, tag: Tag | null): Container {
    const value = given.slot.value as Container;
    const keepsOwnLayout = originOf(value) && !hasLostMerges(value, old.slot.value as Container);
    if (keepsOwnLayout || !this.isOwn(given)) return this.takeWhole(given, tag);
    const own = this.isShared(old) ? this.copyAt(old) : (old.slot.value as Container);
    const content = this.revise(own, value);
    const isCallers = isMap(value) && !isPrivate(value) && !originOf(value);
    const marked = isCallers ? content.map((entry) => markIfTakenOver(entry, value)) : content;
    return this.tagged(this.takeOver(this.storageFor(value), own, marked, { isCallers }), tag);
  }

  protected takeWhole(given: Held, tag: Tag | null): Container {
    const value = given.slot.value as Container;
    return this.isOwn(given) ? this.tagged(value, tag) : value;
  }

  protected newcomer(given: Held): Slot {
    return given.slot.node === NO_NODE ? given.slot : carryAway(given);
  }

  protected withContent(old: Container, content: readonly KeyedSlot[]): Container {
    return this.takeOver(emptyLike(old), old, content, { isCallers: false });
  }

  protected roleOf(old: Held): AnchorRole | undefined {
    return anchorOf(old.slot)?.root === this.root ? roleOf(old) : undefined;
  }

  protected itemsIn(array: JsonValue[]): MemberSite[] {
    return sitesIn(array);
  }

  protected isFromElsewhere(value: JsonValue): boolean {
    return hasLeftArray(value);
  }

  /** The container that is to get the new content and the old layout. */
  protected storageFor(given: Container): Container {
    return given;
  }

  /** A copy of the container behind an alias or an inherited entry, to take the layout from. */
  protected copyAt(old: Held): Container {
    return copyInPlace(old, this.root);
  }

  protected tagged(container: Container, tag: Tag | null): Container {
    if (containerTag(container)?.name !== tag?.name) this.journal.assign(ensureProvenance(container), { tag });
    return container;
  }

  /** Whether no other place has the given container, so that it may be changed for this one. */
  private isOwn({ slot, holder: parent }: Held): boolean {
    const holder = holderOf(slot.value as Container);
    return holder === undefined || holder === parent || !rootOf(slot.value as Container);
  }

  /** Gives `container` this content and the layout of `old`. `isCallers` is for a map that the caller built. */
  private takeOver(
    container: Container,
    old: Container,
    content: readonly KeyedSlot[],
    { isCallers }: { isCallers: boolean },
  ): Container {
    // The slots are copied because the old container still has them.
    const own = content.map(({ key, slot }) => ({ key, slot: copySlot(slot) }));
    fillContainer(container, own, this.journal, mergeContextOf(old));
    const origin = originOf(old);
    if (!origin) return container;
    const { reader, node } = origin;
    const keptComments = origin.keptComments && new Map(origin.keptComments);
    this.journal.assign(ensureProvenance(container), { reader, node, keptComments, isTakenOver: isCallers });
    return container;
  }
}

/** Marks an entry of a caller's map that has its note from the old map, so that it does not bring that elsewhere. */
function markIfTakenOver({ key, slot }: KeyedSlot, given: JsonMap): KeyedSlot {
  const link = key === undefined ? undefined : given.hash.find(key);
  if (!link || link === slot || noteOf(link).style) return { key, slot };
  return { key, slot: withNote(slot, { isTakenOver: true }) };
}

/**
 * Succession for an item that was assigned directly, as by `array[0] = value`. That is noticed only later, when the
 * anchors may have changed, so the item is bound to none. It gets a `formerAnchor`, which lets the writer keep an alias
 * that is still true.
 */
export class AssignSuccession extends SetSuccession {
  protected override readonly mergePolicy = "end";

  override succeedMember(old: Held, given: Held): Slot {
    if (isContainer(given.slot.value) && given.slot.value === old.slot.value && !noteOf(old.slot).inherited) {
      return old.slot;
    }
    const next = this.succeed(old, given);
    const formerAnchor = anchorOf(old.slot);
    return formerAnchor ? withNote(next, { anchor: undefined, formerAnchor }) : next;
  }

  protected override roleOf(old: Held): AnchorRole | undefined {
    return isParsedAlias(old) ? "alias" : "home";
  }

  protected override copyAt({ slot }: Held): Container {
    return copyOf(slot.value as Container);
  }
}

/** What `AssignSuccession` would give, for a read. It works on new containers, so that reading changes nothing. */
export class PreviewSuccession extends AssignSuccession {
  constructor(root: Root | undefined) {
    super(root, UNRECORDED);
  }

  protected override storageFor(given: Container): Container {
    return emptyLike(given);
  }

  protected override takeWhole(given: Held, tag: Tag | null): Container {
    const value = given.slot.value as Container;
    return tag && !tagOf(given) ? super.takeWhole(unheld(newSlot(copyOf(value))), tag) : value;
  }
}
