import type { Held } from "../../values/slot.js";
import type { Container } from "../../values/types.js";
import { isContainer, type JsonValue } from "../../values/types.js";
import { roleOf } from "../anchors/anchor-index.js";
import { contentOf } from "../content.js";
import { identityOf } from "../identity.js";
import { originOf, type Root } from "../provenance.js";

/** Searches level by level, and only as far as it must. It must not outlive a change of the document. */
export class Finder {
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

  private add(held: Held): void {
    const { value } = held.slot;
    if (!isContainer(value) || this.seen.has(value) || roleOf(held) === "alias") return;
    const identity = identityOf(value);
    if (!this.places.has(identity)) this.places.set(identity, held);
    this.seen.add(value);
    this.queue.push(value);
  }
}
