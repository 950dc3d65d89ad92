import { ensureRecord, keeperOf } from "../values/array-record.js";
import { type Held, NO_NODE } from "../values/slot.js";
import type { Container } from "../values/types.js";
import type { ContainerKeeper } from "./keeper.js";
import { type Anchor, definitionOf, noteOf, type Tag } from "./note.js";
import type { ValueReader } from "./reading/value-reader.js";
import type { Root } from "./root.js";
import type { Place, Source } from "./source.js";

/** What a container belongs to. An anchored one belongs to its anchor, and through that to all the anchor's slots. */
export type Holder = Container | Anchor | Root;

/** All that is known of one container besides its content. */
export abstract class Provenance {
  /** The reader of the text whose layout the container has, and its node there. */
  reader: ValueReader | undefined;
  node: number;
  holder: Holder | undefined;
  /** Further containers, in documents, that were given this very one by a live change. */
  declare borrowers: readonly WeakRef<Container>[] | undefined;
  /** In place of the parsed tag; null for none. */
  declare tag: Tag | null | undefined;
  /** Deleted members whose comments stay. */
  declare keptComments: Set<number> | undefined;
  /**
   * A caller's map has the layout of one that it replaced. That holds in this document only.
   * It is false for any other container that took a layout over.
   */
  declare isTakenOver: boolean | undefined;

  constructor(reader: ValueReader | undefined, node: number, holder: Holder | undefined) {
    this.reader = reader;
    this.node = node;
    this.holder = holder;
  }

  /** An empty record for another container. Records come from records, as the class that acts on them loads last. */
  abstract create(): ContainerKeeper;
}

/** The provenance of a container that has a layout. */
export interface ParsedOrigin {
  readonly reader: ValueReader;
  readonly source: Source;
  readonly node: number;
  readonly keptComments: ReadonlySet<number> | undefined;
}

export const provenanceOf = (container: Container): ContainerKeeper | undefined =>
  keeperOf(container) as ContainerKeeper | undefined;

export function setProvenance(container: Container, provenance: ContainerKeeper): ContainerKeeper {
  if (Array.isArray(container)) ensureRecord(container).keeper = provenance;
  else container.keeper = provenance;
  return provenance;
}

/** The container's provenance, which it gets now if it has none. `model` is that of any other. */
export const ensureProvenance = (container: Container, model: Provenance): ContainerKeeper =>
  provenanceOf(container) ?? setProvenance(container, model.create());

export function originOf(container: Container | undefined): ParsedOrigin | undefined {
  const provenance = container && provenanceOf(container);
  return provenance?.reader ? (provenance as ParsedOrigin) : undefined;
}

/** Where a slot was parsed. */
export function placeOf(held: Held): Place | undefined {
  const { slot, holder } = definitionOf(held);
  const origin = slot.node === NO_NODE ? undefined : originOf(holder);
  return origin ? { source: origin.source, node: slot.node, parent: origin.node } : noteOf(slot).from;
}
