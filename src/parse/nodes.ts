/** The flat table of an outline: three integers a node, in document order, a key before its value. */

export { NO_NODE } from "../model/values/slot.js";

export const enum Kind {
  Map,
  BlockMap,
  /** The map without braces in YAML's `[a: 1]`. */
  Pair,
  Array,
  BlockArray,
  DoubleQuoted,
  SingleQuoted,
  /** A JSON5 key without quotes, or a plain YAML scalar. */
  Plain,
  Number,
  True,
  False,
  Null,
  BlockScalar,
  /** A YAML node without text. */
  Empty,
  Alias,
  /** What tolerant reading could not make sense of. */
  Broken,
}

/** Start, end, and the kind in the low bits of the number of nodes in the subtree. */
export const enum Field {
  Start,
  End,
  KindAndSize,
  Count,
}

export const enum Packing {
  KindBits = 4,
  KindMask = 15,
}

/** Tables are filled in shared buffers, one at a time, since filling never spans a call to user code. */
const smallBuffer = new Int32Array(Field.Count * 4096);
let largeBuffer: WeakRef<Int32Array> | undefined;

export class NodeTable {
  private fields: Int32Array = smallBuffer;
  count = 0;

  add(kind: Kind, start: number, end: number): number {
    const at = this.count * Field.Count;
    if (at === this.fields.length) this.grow();
    const { fields } = this;
    fields[at + Field.Start] = start;
    fields[at + Field.End] = end;
    fields[at + Field.KindAndSize] = kind | (1 << Packing.KindBits);
    return this.count++;
  }

  /** Ends a collection; the nodes added since are its subtree. */
  finishCollection(node: number, end: number): void {
    const at = node * Field.Count;
    this.fields[at + Field.End] = end;
    (this.fields[at + Field.KindAndSize] as number) += (this.count - node - 1) << Packing.KindBits;
  }

  endOf(node: number): number {
    return this.fields[node * Field.Count + Field.End] as number;
  }

  finish(): Int32Array {
    return this.fields.slice(0, this.count * Field.Count);
  }

  private grow(): void {
    const spare = largeBuffer?.deref();
    const fields = spare && spare.length > this.fields.length ? spare : new Int32Array(this.fields.length * 2);
    largeBuffer = new WeakRef(fields);
    fields.set(this.fields);
    this.fields = fields;
  }
}
