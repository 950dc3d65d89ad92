import { type Held, NO_NODE, unheld } from "../../values/slot.js";
import { areSameKind, type Container, isContainer, type JsonValue } from "../../values/types.js";
import { roleOf } from "../anchors/anchor-index.js";
import { firstIdentityIn, identityOf } from "../identity.js";
import { originOf, type Root } from "../provenance.js";
import { contentOf } from "../slots/container-content.js";
import type { Note } from "../slots/note.js";

/**
 * Finds the member of a document that a given value stands for, by its identity. That is how an object that the program
 * moved to another parent keeps its comments and spelling in `update`.
 *
 * It searches level by level, only as far as it must, and remembers what it saw. So it must not outlive a change to the
 * document.
 */
export class IdentityFinder {
  /** By identity. */
  private readonly places = new Map<number | undefined, Held>();
  /** The containers found so far; those from `next` on are yet to be looked into. */
  private readonly queue: Container[] = [];
  private next = 0;
  private readonly seen = new Set<JsonValue>();

  constructor(readonly root: Root) {}

  find(value: JsonValue): Held | undefined {
    const identity = isContainer(value) ? identityOf(value) : undefined;
    const source = isContainer(value) ? originOf(value)?.source : undefined;
    if (identity === undefined || (source && source !== this.root.source)) return undefined;
    this.add(this.root.site);
    while (!this.places.has(identity) && this.next < this.queue.length) {
      const holder = this.queue[this.next++] as Container;
      for (const { slot } of contentOf(holder)) this.add({ slot, holder });
    }
    return this.places.get(identity);
  }

  /**
   * Like `find`, for a container that was deleted after `toObject` made `value` from it. It is read anew from the text.
   */
  findInText(value: JsonValue): Held | undefined {
    const { source, reader } = this.root;
    const identity = isContainer(value) && !originOf(value) ? identityOf(value) : undefined;
    const node = identity === undefined || source.root === NO_NODE ? NO_NODE : identity - firstIdentityIn(source);
    const isBelowRoot = node > source.root && node < source.after(source.root);
    if (!isBelowRoot || source.anchorOf(node) !== undefined) return undefined;
    let parent = source.root;
    for (let child = parent + 1; child !== node; ) {
      if (source.after(child) <= node) child = source.after(child);
      else parent = child++;
    }
    const { value: parsed } = reader.slotAt(node, undefined);
    const note: Note = { from: { source, node, parent } };
    return areSameKind(parsed, value) ? unheld({ value: parsed, node: NO_NODE, note }) : undefined;
  }

  private add(held: Held): void {
    const { value } = held.slot;
    if (!isContainer(value) || this.seen.has(value) || roleOf(held) === "alias") return;
    const identity = identityOf(value);
    if (!this.places.has(identity)) this.places.set(identity, held);
    this.seen.add(value);
    this.queue.push(value);
  }
}
