import { Journal, type Undo } from "../../base/journal.js";
import type { JsonLink } from "../values/json-hash.js";
import type { JsonMap } from "../values/json-map.js";
import type { Keeper } from "../values/keeper.js";
import { NO_NODE, newSlot, type Slot, unheld } from "../values/slot.js";
import type { Container, JsonValue } from "../values/types.js";
import { copyOf } from "./copy.js";
import { refuseNonFinite } from "./editing/non-finite.js";
import { replace } from "./editing/replace.js";
import { saveProvenance } from "./editing/snapshot.js";
import { assignedItem, Succession } from "./editing/succession.js";
import { hold, release, rootOf } from "./holders.js";
import { reconcile } from "./matching/live-arrays.js";
import { isNoChange } from "./matching/sameness.js";
import { carry, tagOf } from "./meaning.js";
import { amendNote, noteOf } from "./note.js";
import { Provenance, setProvenance } from "./provenance.js";
import type { ValueReader } from "./reading/value-reader.js";
import { hasReferences, type Source } from "./source.js";

/** Live changes record no undo, so this journal never runs. A transaction takes a snapshot instead. */
const LIVE = new Journal();

/** Keeps a container's provenance true while it is changed through its own methods. */
export class ContainerKeeper extends Provenance implements Keeper {
  get source(): Source | undefined {
    return this.reader?.source;
  }

  get hasReferences(): boolean {
    return this.reader !== undefined && hasReferences(this.reader.source, this.node);
  }

  create(): ContainerKeeper {
    return new ContainerKeeper(undefined, NO_NODE, undefined);
  }

  parsedItems(values: readonly JsonValue[]): Slot[] {
    return (this.reader as ValueReader).items(values, this.node);
  }

  items(array: JsonValue[]): readonly Slot[] {
    return reconcile(array, (slot, incoming, isCertain) =>
      assignedItem({ slot, holder: array }, incoming, isCertain, new Succession(this, LIVE, "preview")),
    );
  }

  check(map: JsonMap, key: string, incoming: Slot): void {
    refuseNonFinite(incoming, [key], () => rootOf(map)?.source.holdsNonFinite ?? true);
  }

  assign(map: JsonMap, link: JsonLink, incoming: Slot, input: unknown): JsonLink {
    const site = { slot: link, holder: map, step: link.key };
    if (isNoChange(site, incoming, input)) return link;
    const scope = { root: rootOf(map, false), journal: LIVE, provenance: this, isPathEdit: false };
    return replace(site, incoming, scope) as JsonLink;
  }

  added(map: JsonMap, link: JsonLink): void {
    if (typeof link.value !== "object") return;
    hold(link.value, map, this, LIVE);
    rootOf(map, false)?.anchors.notice({ slot: link, holder: map });
  }

  removed(map: JsonMap, link: JsonLink): void {
    if (!link.isDeferred && !noteOf(link).inherited) release(link, map, LIVE);
  }

  reordered(map: JsonMap, moved?: JsonLink): void {
    if (moved) moved.note = amendNote(moved, { moved: true, joinsNext: false });
    else for (const link of map.storage.links()) if (noteOf(link).moved) link.note = amendNote(link, { moved: false });
    const anchors = rootOf(map, false)?.anchors;
    if (moved) anchors?.notice({ slot: moved, holder: map });
    else anchors?.noticeOrder(map);
  }

  carry(container: Container, slot: Slot): Slot {
    return carry({ slot, holder: container });
  }

  lendTag(map: JsonMap, derived: JsonMap): void {
    const tag = tagOf(unheld(newSlot(map)));
    if (tag) setProvenance(derived, this.create()).tag = tag;
  }

  copy<Value extends Container>(container: Value): Value {
    return copyOf(container);
  }

  save(container: Container, restoreContent: Undo): Undo {
    return saveProvenance(container, this, restoreContent);
  }
}
