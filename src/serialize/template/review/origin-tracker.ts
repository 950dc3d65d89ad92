/** Remembers which entry of the old text each written one is, since neither its key nor its offset need stay. */
import { NO_NODE } from "../../../parse/nodes.js";
import type { YamlOutline } from "../../../parse/yaml/outline.js";
import type { Origins } from "../rendering/template-view.js";

interface TrackedEntry {
  /** Its value node in the old text; undefined for a new entry. */
  readonly old: number | undefined;
  /** Empty for a value that was copied as text, whose inner nodes then match the old ones in order. */
  readonly members: TrackedEntry[];
}

export class OriginTracker {
  private readonly root: TrackedEntry;
  private readonly open: TrackedEntry[];

  constructor(private readonly host: YamlOutline) {
    this.root = { old: host.root, members: [] };
    this.open = [this.root];
  }

  /** Call before a member is written, and `leave` after it. */
  enter(old: number | undefined): void {
    const member = { old, members: [] };
    this.open.at(-1)?.members.push(member);
    this.open.push(member);
  }

  leave(): void {
    this.open.pop();
  }

  /** Pairs the nodes of the written text, which was read as `outline`, with those of the old one. */
  originsIn(outline: YamlOutline): Origins {
    const { host } = this;
    const origins = new Map<number, number>();
    const pending: [number, TrackedEntry][] = [[outline.root, this.root]];
    for (const [node, { old, members }] of pending) {
      if (old === undefined) continue;
      origins.set(node, old);
      if (node === NO_NODE || old === NO_NODE) continue;
      const size = outline.after(node) - node;
      if (members.length === 0 && size === host.after(old) - old) {
        for (let distance = 1; distance < size; distance++) origins.set(node + distance, old + distance);
        continue;
      }
      for (const [index, child] of outline.children(node).entries()) {
        const member = members[index];
        if (member) pending.push([child, member]);
      }
    }
    return (node) => origins.get(node);
  }
}
