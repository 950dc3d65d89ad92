/** The flat table of an outline: three integers a node, in document order, a key before its value. */

export { NO_NODE } from "../model/values/slot.js";

/** The order matters: code tests for a map with `<= Pair`, and for a collection with `<= BlockArray`. */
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

/**
 * The integers of a node. The third has the kind in its low bits, and above them the number of nodes in the subtree.
 */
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

/**
 * The buffers in which all tables of one kind are filled, before each is copied out at its exact size. Only one such
 * table may be filled at a time, which holds because filling never calls user code.
 */
export class Scratch {
  readonly small: Int32Array;
  private large: WeakRef<Int32Array> | undefined;

  constructor(rowLength: number) {
    this.small = new Int32Array(rowLength * 4096);
  }

  /** A longer buffer that starts with the content of `full`. */
  grow(full: Int32Array): Int32Array {
    const spare = this.large?.deref();
    const fields = spare && spare.length > full.length ? spare : new Int32Array(full.length * 2);
    this.large = new WeakRef(fields);
    fields.set(full);
    return fields;
  }
}

const scratch = /* @__PURE__ */ new Scratch(Field.Count);

export class NodeTable {
  private fields: Int32Array = scratch.small;
  count = 0;

  add(kind: Kind, start: number, end: number): number {
    const at = this.count * Field.Count;
    if (at === this.fields.length) this.fields = scratch.grow(this.fields);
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

  kindOf(node: number): Kind {
    return (this.fields[node * Field.Count + Field.KindAndSize] as number) & Packing.KindMask;
  }

  finish(): Int32Array {
    return this.fields.slice(0, this.count * Field.Count);
  }
}
