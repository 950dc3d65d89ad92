import { Journal, type Undo } from "../../base/journal.js";
import { NO_NODE, type Site, type Slot } from "../values/slot.js";
import type { JsonValue } from "../values/types.js";
import { saveAll } from "../values/walk.js";
import { AnchorIndex } from "./anchors/anchor-index.js";
import { copyOf } from "./copy.js";
import { saveAnchor } from "./editing/snapshot.js";
import { claim, release } from "./holders.js";
import { ContainerKeeper } from "./keeper.js";
import { amendNote, type Note } from "./note.js";
import { ValueReader } from "./reading/value-reader.js";
import type { Source } from "./source.js";

/** The slot of a document's top value, and what all the document's values have in common. */
export class Root implements Slot {
  value: JsonValue;
  readonly node = NO_NODE;
  note: Note | undefined;
  readonly reader: ValueReader;
  /** Whether a value from another document may bring its anchors along. */
  readonly takesAnchors: boolean;
  readonly anchors = new AnchorIndex(this);
  readonly journal = new Journal(() => this.anchors.forget());
  readonly provenance = new ContainerKeeper(undefined, NO_NODE, undefined);

  /** With `original`, a copy of that document's values in which aliases and merges are written out. */
  constructor(
    readonly source: Source,
    original?: Root,
  ) {
    this.reader = new ValueReader(source, this);
    this.takesAnchors = source.format === "yaml" && !original;
    if (original) {
      this.value = copyOf(original.value);
      this.note = amendNote(original, { anchor: undefined });
      claim(this.value, this, this.provenance, this.journal);
      return;
    }
    const slot = this.reader.rootSlot();
    const from = slot.node === NO_NODE ? undefined : { source, node: slot.node, parent: NO_NODE };
    this.value = slot.value;
    this.note = amendNote(slot, { from });
  }

  /** Keeps a spread `Document` from being taken for a plain object. */
  get [Symbol.toStringTag](): string {
    return "Root";
  }

  get site(): Site {
    return { slot: this, holder: undefined, step: "" };
  }

  /** Undoes every change that `change` made if it throws, however it made them. O(size of the document). */
  transaction<Result>(change: () => Result): Result {
    const { value, note } = this;
    const restoreRoot: Undo = () => {
      if (this.value !== value) release(this, this, this.journal);
      Object.assign(this, { value, note });
    };
    const undos = [restoreRoot, saveAll(value), ...saveAnchor(this, undefined, this.provenance)];
    return this.journal.run(() => {
      // The caller's live changes record nothing, so a snapshot stands in for their undos.
      for (const undo of undos.reverse()) this.journal.record(undo);
      return change();
    });
  }
}
