import { Journal, UNRECORDED, type Undo } from "../../base/journal.js";
import { saveAll } from "../values/deep-operations.js";
import type { Keeper } from "../values/keeper.js";
import { NO_NODE, type Site, unheld } from "../values/slot.js";
import type { JsonValue } from "../values/types.js";
import { AnchorIndex } from "./anchors/anchor-index.js";
import { copyOf } from "./copy.js";
import { admit } from "./editing/changes.js";
import { saveAnchor } from "./editing/snapshot.js";
import { release } from "./holders.js";
import { KEEPER } from "./keeper.js";
import type { AnchorLookup, Root } from "./provenance.js";
import { ValueReader } from "./reading/value-reader.js";
import { amendNote, type Note } from "./slots/note.js";
import type { SourceOutline } from "./source-outline.js";

/** The `Root` of a document. */
export class RootSlot implements Root {
  value: JsonValue;
  readonly node = NO_NODE;
  note: Note | undefined;
  readonly reader: ValueReader;
  readonly takesAnchors: boolean;
  readonly anchors: AnchorLookup = new AnchorIndex(this);
  readonly journal = new Journal(() => this.anchors.forget());

  /** With `original`, a copy of that document's values in which aliases and merges are written out. */
  constructor(
    readonly source: SourceOutline,
    readonly newComments: Root["newComments"] = undefined,
    original?: Root,
  ) {
    this.reader = new ValueReader(source, this);
    this.takesAnchors = source.format === "yaml" && !original;
    if (original) {
      this.value = copyOf(original.value);
      this.note = amendNote(original, { anchor: undefined });
      admit(this.site, UNRECORDED);
      return;
    }
    const slot = this.reader.rootSlot();
    const from = slot.node === NO_NODE ? undefined : { source, node: slot.node, parent: NO_NODE };
    this.value = slot.value;
    this.note = amendNote(slot, { from });
  }

  get keeper(): Keeper {
    return KEEPER;
  }

  /** Keeps a spread `Document` from being taken for a plain object. */
  get [Symbol.toStringTag](): string {
    return "Root";
  }

  get site(): Site {
    return unheld(this);
  }

  /** Undoes every change that `change` made if it throws, however it made them. O(size of the document). */
  transaction<Result>(change: () => Result): Result {
    const { value, note } = this;
    const restoreRoot: Undo = () => {
      if (this.value !== value) release(this, this, this.journal);
      Object.assign(this, { value, note });
    };
    const undos = [restoreRoot, saveAll(value), ...saveAnchor(this, undefined)];
    return this.journal.run(() => {
      // The caller's live changes record nothing, so a snapshot stands in for their undos.
      for (const undo of undos.reverse()) this.journal.record(undo);
      return change();
    });
  }
}
