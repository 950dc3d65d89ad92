/**
 * What `update` remembers when aliases follow their anchors (`aliases: "follow"`). Afterwards the program's object
 * still has the old value where the alias is. If it saves that object again, the old value must not count as a change:
 *
 *     a: &a 1     o.a = 2, update     a: &a 2     update again     a: &a 2
 *     b: *a                           b: *a       o.b is still 1   b: *a
 */

import { itemsOf } from "../../values/arrays/array-items.js";
import type { JsonMap } from "../../values/json-map.js";
import { siteIn } from "../../values/sites.js";
import { type Held, unheld } from "../../values/slot.js";
import type { JsonValue } from "../../values/types.js";
import { copyOf } from "../copy.js";
import type { AnchorBinding, Root } from "../provenance.js";
import { anchorOf } from "../slots/note.js";
import { carry } from "../slots/tag-and-spelling.js";

/** For each document, the values that its anchors had when the program last saw their aliases. */
const lastSeenValues = new WeakMap<Root, ReadonlyMap<AnchorBinding, Held>>();

/** Call when the program takes new objects from the document, and so has seen every alias as it is now. */
export const forgetFollowing = (root: Root): unknown => lastSeenValues.delete(root);

export class AliasFollowing {
  /** Whether the given value has an outdated value in the place of some alias or inherited entry. */
  isBehind = false;
  private readonly earlier: ReadonlyMap<AnchorBinding, Held> | undefined;

  constructor(private readonly root: Root) {
    this.earlier = lastSeenValues.get(root);
  }

  /** The value that the program last saw for the aliases of an anchor, if an earlier update has changed it since. */
  earlierValue(anchor: AnchorBinding | undefined): Held | undefined {
    return anchor && this.earlier?.get(anchor);
  }

  /** The bases of `map` that an earlier update has changed: each as it is now, and as the program last saw it. */
  earlierBases(map: JsonMap): { now: JsonValue; earlier: JsonValue }[] {
    const merges = this.earlier ? map.hash.merges : [];
    const slots = merges.flatMap((merge) => (Array.isArray(merge.value) ? itemsOf(merge.value) : merge));
    return slots.flatMap((slot) => {
      const earlier = this.earlierValue(anchorOf(slot));
      return earlier ? { now: slot.value, earlier: earlier.slot.value } : [];
    });
  }

  /**
   * For a key that the merges of `map` will give and the given value lacks: whether the program has never seen it
   * there, and so cannot have meant to delete it. If so, this sets `isBehind`.
   */
  takesAsUnseen(map: JsonMap, key: string): boolean {
    const isUnseen =
      !map.has(key) || this.earlierBases(map).some(({ now, earlier }) => siteIn(now, key) && !siteIn(earlier, key));
    this.isBehind ||= isUnseen;
    return isUnseen;
  }

  /** Keeps the old values for the next update, if the program is behind. Call it before the anchors change. */
  remember(changed: Iterable<AnchorBinding>): void {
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
