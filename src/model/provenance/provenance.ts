/**
 * Provenance is what a document knows of its values besides their content: where each was parsed, who holds it, and
 * what aliases or merges it. This file has the records, and the story of one edit:
 *
 *     web: &web                 doc.set("web", { port: 81, tls: true })
 *       port: 80 # public
 *     old: *web
 *
 * 1. `reading/` built the values. The map of `web` has its node in the text, and belongs to the anchor `web`, to which
 *    both slots of the root are bound.
 * 2. `editing/sharing.ts` makes sure that no other place has the maps on the path, and `editing/adoption.ts` does the
 *    same for the new value.
 * 3. `succession/` asks `matching/` which old member each new one is. The new map takes over the layout of the old
 *    one, and its `port` the node of the old `port`, and with that the comment.
 * 4. `editing/replace.ts` stores the result, and asks `anchors/` for the aliases that are to follow.
 * 5. `editing/changes.ts` does each write. It alone keeps holders and anchors true, and records the undo.
 *
 * No text has changed by then. The writer compares each slot with its node later. A live `map.set` enters at step 3,
 * through `keeper.ts`, and `update` runs the same steps for the root.
 */
import type { Journal } from "../../base/journal.js";
import { ensureRecord, recordOf } from "../values/arrays/array-record.js";
import type { JsonMap } from "../values/json-map.js";
import type { Filler, Keeper, ProvenanceHandle } from "../values/keeper.js";
import { type Held, NO_NODE, type Site, type Slot } from "../values/slot.js";
import type { Container, JsonValue } from "../values/types.js";
import type { Place, SourceOutline } from "./source-outline.js";

export const CORE_TAG = "tag:yaml.org,2002:";

export interface Tag {
  /** As written, such as `!!str`. */
  readonly text: string;
  /** With its handle expanded. */
  readonly name: string;
  /** The text whose `%TAG` directives give the handle its meaning. */
  readonly source: SourceOutline;
}

/** Comments, with their markers, that replace those which an entry was parsed with. */
export interface NewComments {
  readonly above?: readonly string[] | undefined;
  readonly beside?: readonly string[] | undefined;
}

/** The comments of a deleted member that stay in the text. */
export interface KeptComments extends NewComments {
  readonly place: Place | undefined;
  /** For a member that had no node, the slot that came after it. */
  readonly next?: Slot | undefined;
}

/** The comments that a container's deleted members left, by the member's node, or by its slot if it had none. */
export type KeptByMember = Map<number | Slot, KeptComments>;

/** What a container belongs to. An anchored one belongs to its anchor, and through that to all the anchor's slots. */
export type Holder = Container | AnchorBinding | Root;

/** All that is known of one container besides its content. */
export class Provenance implements ProvenanceHandle {
  /** Further containers, in documents, that a live change gave this very one. It may have left some of them since. */
  declare borrowers: WeakRef<Container>[] | undefined;
  /**
   * The array item that this container was last seen as, whose comments go along if it is pushed into another array.
   */
  declare item: Held | undefined;
  /** In place of the parsed tag; null for none. */
  declare tag: Tag | null | undefined;
  declare keptComments: KeptByMember | undefined;
  /**
   * Undefined unless the container took over the layout of one that it replaced. Then it is true for a map that the
   * caller built, which must not bring that layout into another document, and false for any other container.
   */
  declare isTakenOver: boolean | undefined;

  constructor(
    public keeper: Keeper | undefined,
    /** The reader of the text whose layout the container has, and its node there. */
    public reader: NodeReader | undefined,
    public node: number,
    public holder: Holder | undefined,
  ) {}

  get source(): SourceOutline | undefined {
    return this.reader?.source;
  }
}

/** The provenance of a container that has a layout. */
export type ParsedOrigin = Provenance & { readonly reader: NodeReader; readonly source: SourceOutline };

export function provenanceOf(container: Container): Provenance | undefined {
  return (Array.isArray(container) ? recordOf(container) : container)?.ownProvenance as Provenance | undefined;
}

/** The container's provenance, which it gets now if it has none. */
export function ensureProvenance(container: Container): Provenance {
  const owner = Array.isArray(container) ? ensureRecord(container) : container;
  owner.ownProvenance ??= new Provenance(undefined, undefined, NO_NODE, undefined);
  return owner.ownProvenance as Provenance;
}

/** The provenance of a container that has a layout in some text; undefined for any other. */
export function originOf(container: Container | undefined): ParsedOrigin | undefined {
  const provenance = container && provenanceOf(container);
  return provenance?.reader ? (provenance as ParsedOrigin) : undefined;
}

/** Builds the values of one reading of an outline. */
export interface NodeReader extends Filler {
  readonly source: SourceOutline;
  /** The nodes of the maps read so far that repeat a key. */
  readonly mapsWithRepeats: ReadonlySet<number> | undefined;
  /** A new slot for the member at `node`. */
  slotAt(node: number, holder: Holder | undefined): Slot;
  /** The value of an entry that was left unbuilt. */
  deferredValue(node: number, map: JsonMap): JsonValue;
  /** The slots of a parsed array's original `values`. */
  items(array: JsonValue[], values: readonly JsonValue[], node: number): Slot[];
  /** The anchor that a node has, or that it is an alias of. */
  anchorAt(node: number): AnchorBinding | undefined;
  /** Reads the maps on the way to every anchor and alias. */
  readReferences(): void;
}

/** The slot of a document's top value, and what all the document's values have in common. */
export interface Root extends Slot {
  readonly site: Site;
  readonly source: SourceOutline;
  readonly reader: NodeReader;
  readonly keeper: Keeper;
  readonly journal: Journal;
  readonly anchors: AnchorLookup;
  /** Whether a value from another document may bring its anchors along. */
  readonly takesAnchors: boolean;
  /** The parsed comments of `given` that are to replace those of `old`. Only layout code can find them in a text. */
  readonly newComments: ((old: Held, given: Held) => NewComments | undefined) | undefined;
}

/**
 * A named value that several slots are bound to. The first of them in the text is its home and is written `&name`;
 * the others are its aliases. So the anchor moves by itself when its home is deleted or sorted behind an alias.
 */
export class AnchorBinding {
  value: JsonValue = null;

  constructor(
    public name: string,
    readonly root: Root | undefined,
  ) {}
}

export type AnchorRole = "home" | "alias";

/** A slot that is bound to an anchor, or an entry whose key has an anchor or is an alias. */
export interface AnchorUse extends Held {
  /** In an array, the index at which the item was last seen. */
  step: number;
  /** Whether the anchor or alias is in the entry's key, not its value. */
  readonly isInKey: boolean;
}

/** A position in the order of the text: just before a slot of `holder`, or at its end. Without a holder, the root. */
export interface SlotPosition {
  readonly holder: Container | undefined;
  /** Picks the slot that the position is just before; undefined for the end. */
  readonly isAt: ((slot: Slot) => boolean) | undefined;
}

/** Which slots of a document are bound to each anchor. */
export interface AnchorLookup {
  /** Whether the document has, or has had, any anchor. */
  readonly isInUse: boolean;
  /** Whether any anchor has had this name. */
  hasHad(name: string): boolean;
  create(name: string): AnchorBinding;
  rename(anchor: AnchorBinding, name: string): void;
  /** The anchors of this name that are in the document. */
  named(name: string): AnchorBinding[];
  /** Whether so many anchors have this name that `meantAt` would be slow. */
  isCommon(name: string): boolean;
  /**
   * The anchor that `*name` would stand for at `position`: the last of that name that starts before it. Undefined if
   * there is none, or if the position is inside that anchor's value.
   */
  meantAt(name: string, position: SlotPosition): AnchorBinding | undefined;
  homeOf(anchor: AnchorBinding): AnchorUse | undefined;
  /** Undefined for a slot that is not in the document. */
  roleOf(held: Held, anchor: AnchorBinding): AnchorRole | undefined;
  /** The slots whose value is bound to `anchor`. */
  usesOf(anchor: AnchorBinding): AnchorUse[];
  /** The entries whose key was parsed as an alias of `anchor`. */
  aliasKeysOf(anchor: AnchorBinding): AnchorUse[];
  /** Call with a slot that is new, has moved or has a new value. */
  notice(site: Site): void;
  /** Call with a container whose members have changed their order. */
  noticeOrder(container: Container): void;
  /** Call when anything may have changed. The next question then walks the whole document. */
  forget(): void;
}
