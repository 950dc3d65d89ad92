/**
 * Succession for `update`, which only reads what it is given. The document keeps its layout and its very containers,
 * since the caller may have them. The old values must stay readable until all is compared, so each container that
 * changes first gets a draft, a new container with its future content. `commit` then moves that content over.
 */
import { type Journal, UNRECORDED } from "../../../base/journal.js";
import type { PathStep } from "../../../base/path.js";
import { stamp, stampOf } from "../../values/conversion/stamp.js";
import { isSealed } from "../../values/deep-operations.js";
import { type MemberSite, sitesIn } from "../../values/sites.js";
import { type Held, NO_NODE, newSlot, type Site, type Slot, unheld } from "../../values/slot.js";
import { type Container, isContainer, type JsonValue } from "../../values/types.js";
import { mergeContextOf } from "../anchors/inheriting-hash.js";
import { positionOf, precedes } from "../anchors/order.js";
import { copyOf } from "../copy.js";
import { overwriteSlot, setContent, settledItems } from "../editing/changes.js";
import { renameAliasKeys } from "../editing/replace.js";
import { holderOf, isLent, ownerAt } from "../holders.js";
import { identityOf, isFromAlias } from "../identity.js";
import { hasLeftArray } from "../matching/live-arrays.js";
import { isSame, isSameUnread, type Strictness } from "../matching/sameness.js";
import {
  type AnchorBinding,
  type AnchorRole,
  ensureProvenance,
  provenanceOf,
  type Root,
  type SlotPosition,
  type Tag,
} from "../provenance.js";
import { contentOf, emptyLike, fillContainer, type KeyedSlot } from "../slots/container-content.js";
import { amendNote, anchorOf, noteOf, placeOf, withNote } from "../slots/note.js";
import { carry, carryAway, containerTag, keyTextOf, ownEntry, tagOf } from "../slots/tag-and-spelling.js";
import { AliasFollowing } from "./alias-following.js";
import { IdentityFinder } from "./identity-finder.js";
import { Succession } from "./succession.js";

export interface UpdateRules extends Pick<Strictness, "ignoresSpelling"> {
  /** Whether keys take the given order. If not, those that are there keep their place. */
  readonly countsOrder: boolean;
  /** Whether a change to an anchored value reaches the aliases and merges that the given value leaves alone. */
  readonly follows: boolean;
  /** Whether a new member gets the blank line that its note asks for. */
  readonly bringsBlankLines?: boolean | undefined;
  /** Throws if the document cannot hold a new part at this path below the updated value. */
  readonly check: (slot: Slot, path: readonly PathStep[]) => void;
}

/** The container that a draft stands for, and the content that it is to get. */
interface Revision {
  readonly container: Container;
  readonly content: readonly KeyedSlot[];
}

class UpdateSuccession extends Succession {
  protected readonly mergePolicy = "stay in old order";
  /** By draft, the innermost first. */
  private readonly revisions = new Map<JsonValue, Revision>();
  /** For each anchor, the first slot bound to it that this update has visited, which will be its home. */
  private readonly firstUses = new Map<AnchorBinding, Slot>();
  /** The position in the document that the update has reached. An alias in a copy needs its anchor to end before it. */
  private position: SlotPosition | undefined;
  /** Whether the value at hand is a copy or has been moved, so that its own slots say nothing of `position`. */
  private isAway = false;

  constructor(
    protected override readonly root: Root,
    private readonly rules: UpdateRules,
    private readonly finder = new IdentityFinder(root),
  ) {
    super(
      root,
      {
        countsOrder: rules.countsOrder,
        countsStyle: true,
        ignoresLayout: true,
        ignoresSpelling: rules.ignoresSpelling,
      },
      rules.follows ? new AliasFollowing(root) : undefined,
    );
  }

  override succeed(old: Held, given: Held): Slot {
    const outer = this.position;
    if (!this.isAway) this.position = positionOf(old.holder, old.slot);
    const next = super.succeed(old, given);
    this.position = outer;
    if (!isContainer(next.value) && next !== old.slot) this.rules.check(next, this.path);
    return next;
  }

  /** The slot to store: where its value is a draft, it gets the container that the draft stands for. */
  withoutDraft(slot: Slot): Slot {
    const container = this.revisions.get(slot.value)?.container;
    return container ? { value: container, node: slot.node, note: slot.note } : slot;
  }

  /** Gives each container the content of its draft. */
  commit(journal: Journal): void {
    for (const [draft, { container, content }] of this.revisions) {
      const { tag } = ensureProvenance(draft as Container);
      if (tag !== provenanceOf(container)?.tag) journal.assign(ensureProvenance(container), { tag });
      const members = content.map(({ key, slot }) => ({ key, slot: this.withoutDraft(slot) }));
      setContent(container, members, journal);
    }
  }

  protected succeedCollection(old: Held, given: Held, tag: Tag | null): Container {
    const container = old.slot.value as Container;
    const value = given.slot.value as Container;
    // An object that stands for another container of the document has been moved here, and brings its own layout.
    const isAnother = identityOf(value) !== identityOf(container) && this.finder.find(value) !== undefined;
    if (isAnother) return this.takeWhole(given, tagOf(given) ?? null);
    if (this.isShared(old)) return this.revisedCopy(container, value, tag);
    const hasOtherPlace = isLent(container) || (!this.isAway && holderOf(container) !== ownerAt(old));
    const mustPart = hasOtherPlace && !isSame(old, given, this.strictness);
    return mustPart ? this.revisedCopy(container, value, tag) : this.revisedInPlace(container, value, tag);
  }

  protected takeWhole(given: Held, tag: Tag | null): Container {
    const copy = this.newcomer(given).value as Container;
    if (tag && tagOf(given) === undefined && !containerTag(copy)) ensureProvenance(copy).tag = tag;
    return copy;
  }

  newcomer(given: Held): Slot {
    const { value } = given.slot;
    const found = this.finder.find(value) ?? this.finder.findInText(value);
    const slot = this.carried(given, found);
    const anchor = found && anchorOf(found.slot);
    if (anchor && this.isFree(anchor) && !isFromAlias(value)) {
      const home = unheld({ ...slot, value: anchor.value, note: amendNote(slot, { anchor }) });
      const moved = this.atThisPosition(() => this.succeedMember(home, given));
      this.rules.check(moved, this.path);
      return moved;
    }
    if (!isContainer(value)) this.rules.check(slot, this.path);
    else if (found || provenanceOf(value)) {
      const stated = tagOf(given);
      const tag = stated === undefined && found ? tagOf(found) : stated;
      slot.value = this.revisedCopy((found?.slot.value ?? value) as Container, value, tag ?? null);
      this.rules.check(slot, this.path);
    } else {
      // The container is new, but the program may have moved parts of the document into it.
      const container = stamp(emptyLike(value), stampOf(value));
      this.rules.check(newSlot(container), this.path);
      const keyOf = ({ step }: MemberSite): string | undefined => (typeof step === "string" ? step : undefined);
      const content = sitesIn(value).map((site) => ({ key: keyOf(site), slot: this.memberAt(undefined, site) }));
      const holdsDraft = content.some((member) => this.revisions.has(member.slot.value));
      slot.value = holdsDraft ? this.draft(container, content) : fillContainer(container, content, UNRECORDED);
    }
    return slot;
  }

  protected withContent(old: Container, content: readonly KeyedSlot[]): Container {
    return this.draft(old, content);
  }

  /** Every use of an anchor that stays is visited, so the first of them is its home, even if the old home is gone. */
  protected roleOf({ slot }: Held): AnchorRole | undefined {
    const anchor = anchorOf(slot);
    if (anchor?.root !== this.root) return undefined;
    if (!this.firstUses.has(anchor)) this.firstUses.set(anchor, slot);
    return this.firstUses.get(anchor) === slot ? "home" : "alias";
  }

  protected itemsIn(array: JsonValue[]): MemberSite[] {
    return settledItems(array, undefined, this.root.journal).map((slot, step) => ({ slot, holder: array, step }));
  }

  protected isFromElsewhere(value: JsonValue): boolean {
    return hasLeftArray(value) || this.finder.find(value) !== undefined;
  }

  /** Whether an anchor can move to the position at hand: the update has passed its home and kept no use of it. */
  private isFree(anchor: AnchorBinding): boolean {
    const { root, position } = this;
    const home = anchor.root === root && !this.firstUses.has(anchor) ? root.anchors.homeOf(anchor) : undefined;
    if (!home || home.isInKey || !position) return false;
    return !position.holder || precedes(home, position);
  }

  /**
   * The slot for a new member. It has the comments of `given`, or for a plain value those of the member `found` for it.
   */
  private carried(given: Held, found: Held | undefined): Slot {
    if (noteOf(given.slot).inherited) return ownEntry(given);
    const { blankAbove } = noteOf(given.slot);
    if (blankAbove && this.rules.bringsBlankLines) return withNote(carry(given), { blankAbove });
    const isPlain = !given.slot.note && !placeOf(given) && !isFromAlias(given.slot.value);
    return found && isPlain ? carryAway(found) : carry(given);
  }

  /** The container itself if nothing changes, or else its draft. */
  private revisedInPlace(container: Container, given: Container, tag: Tag | null): Container {
    const keepsTag = containerTag(container)?.name === tag?.name;
    // With anchors, even a container that is left alone must be visited, since an alias in it may no longer be true.
    const mayStay = keepsTag && (!this.root.anchors.isInUse || isSealed(container));
    if (mayStay && isSameUnread(container, given, this.strictness)) return container;

    if (!this.isAway) this.position = positionOf(container, undefined);
    const content = this.revise(container, given);
    const before = contentOf(container);
    const isAsBefore = ({ key, slot }: KeyedSlot, at: number): boolean =>
      key === before[at]?.key && slot === before[at]?.slot;
    if (keepsTag && content.length === before.length && content.every(isAsBefore)) return container;
    const draft = this.draft(container, content);
    if (!keepsTag) ensureProvenance(draft).tag = tag;
    return draft;
  }

  /** Like `revisedInPlace`, on a copy, for a container that another place still needs. */
  private revisedCopy(container: Container, given: Container, tag: Tag | null): Container {
    const { root, position } = this;
    const copy = copyOf(container, position && { root, position, isFree: (anchor) => this.isFree(anchor) });
    return this.atThisPosition(() => this.revisedInPlace(copy, given, tag));
  }

  /** Runs `work` with `position` fixed, for a value that is on its way there from elsewhere. */
  private atThisPosition<Result>(work: () => Result): Result {
    const { isAway } = this;
    this.isAway = true;
    const result = work();
    this.isAway = isAway;
    return result;
  }

  private draft(container: Container, content: readonly KeyedSlot[]): Container {
    const draft = fillContainer(emptyLike(container), content, UNRECORDED, mergeContextOf(container));
    const { reader, node = NO_NODE, tag } = provenanceOf(container) ?? {};
    Object.assign(ensureProvenance(draft), { reader, node, tag });
    this.revisions.set(draft, { container, content });
    return draft;
  }
}

/**
 * Makes the value at `site` equal to `given`. In a document with anchors `site` must be the root, since every alias has
 * to be visited.
 */
export function updateValue(site: Site, given: Held, root: Root, rules: UpdateRules): void {
  const { journal, anchors } = root;
  const updating = new UpdateSuccession(root, rules);
  const top = updating.succeedMember(site, given);
  const { homes, following } = updating;
  following?.remember(homes.keys());
  if (top === site.slot) return;
  const keys = [...(rules.follows ? homes : [])].map(([anchor, home]) => ({
    uses: anchors.aliasKeysOf(anchor),
    old: keyTextOf(anchors.homeOf(anchor) ?? home, root.source),
    now: keyTextOf(home, root.source),
  }));
  anchors.forget();
  for (const [anchor, home] of homes) journal.assign(anchor, { value: updating.withoutDraft(home.slot).value });
  updating.commit(journal);
  overwriteSlot(site, updating.withoutDraft(top), journal);
  for (const { uses, old, now } of keys) renameAliasKeys(uses, old, now, journal);
  anchors.forget();
}

/**
 * A copy of `given` in which the parts that `finder` finds have their comments, tags and spelling from the document.
 */
export function withKnownParts(given: Held, finder: IdentityFinder): Slot {
  const updating = new UpdateSuccession(finder.root, { countsOrder: false, follows: false, check: () => {} }, finder);
  const slot = updating.newcomer(given);
  updating.commit(UNRECORDED);
  return updating.withoutDraft(slot);
}
