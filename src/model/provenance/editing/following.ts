/**
 * After an update in which aliases followed their anchors, the program's object still has the old values in their
 * places. If it saves that object again, it has left them alone as much as before:
 *
 *     a: &a 1     o.a = 2, update     a: &a 2     update again     a: &a 2
 *     b: *a                           b: *a       o.b is still 1   b: *a
 */

import { itemsOf } from "../../values/items.js";
import type { JsonMap } from "../../values/json-map.js";
import { siteIn } from "../../values/sites.js";
import { type Held, unheld } from "../../values/slot.js";
import type { JsonValue } from "../../values/types.js";
import { copyOf } from "../copy.js";
import { carry } from "../meaning.js";
import { anchorOf } from "../note.js";
import type { Anchor, Root } from "../provenance.js";

/** For a document, what its anchors had when the program last saw their aliases. */
const lastSeenValues = new WeakMap<Root, ReadonlyMap<Anchor, Held>>();

/** Call when the program takes the document's values anew. */
export const forgetFollowing = (root: Root): unknown => lastSeenValues.delete(root);

export class AliasFollowing {
  /** Whether the given value has an old value in a place that follows its anchor. */
  isBehind = false;
  private readonly earlier: ReadonlyMap<Anchor, Held> | undefined;

  constructor(private readonly root: Root) {
    this.earlier = lastSeenValues.get(root);
  }

  earlierValue(anchor: Anchor | undefined): Held | undefined {
    return anchor && this.earlier?.get(anchor);
  }

  /** The maps that `map` merges, where they have had other entries since the program saw them. */
  earlierBases(map: JsonMap): { now: JsonValue; earlier: JsonValue }[] {
    const merges = this.earlier ? map.hash.merges : [];
    const slots = merges.flatMap((merge) => (Array.isArray(merge.value) ? itemsOf(merge.value) : merge));
    return slots.flatMap((slot) => {
      const earlier = this.earlierValue(anchorOf(slot));
      return earlier ? { now: slot.value, earlier: earlier.slot.value } : [];
    });
  }

  /** Whether the program has never seen a key that `map` inherits. If so, it has not deleted it. */
  takesAsUnseen(map: JsonMap, key: string): boolean {
    const isUnseen =
      !map.has(key) || this.earlierBases(map).some(({ now, earlier }) => siteIn(now, key) && !siteIn(earlier, key));
    this.isBehind ||= isUnseen;
    return isUnseen;
  }

  /** Call before the `changed` anchors get their new values. */
  remember(changed: Iterable<Anchor>): void {
    const { root, earlier } = this;
    const values = new Map(this.isBehind ? earlier : []);
    for (const anchor of this.isBehind ? changed : []) {
      const home = values.has(anchor) ? undefined : root.anchors.homeOf(anchor);
      if (home) values.set(anchor, unheld({ ...carry(home), value: copyOf(anchor.value) }));
    }
    root.journal.record(() => (earlier ? lastSeenValues.set(root, earlier) : forgetFollowing(root)));
    lastSeenValues.set(root, values);
  }
}
