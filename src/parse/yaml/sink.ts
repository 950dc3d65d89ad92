import type { Kind } from "../nodes.js";
import { ABSENT } from "./details.js";

/** Where a node's anchor and tag are, with their `&` and `!`, and the stretch of text that they take together. */
export class PropertySpans {
  end = ABSENT;
  anchorStart = ABSENT;
  anchorEnd = ABSENT;
  tagStart = ABSENT;
  tagEnd = ABSENT;

  constructor(readonly start: number) {}

  setAnchor(start: number, end: number): void {
    this.anchorStart = start;
    this.anchorEnd = end;
    this.end = end;
  }

  setTag(start: number, end: number): void {
    this.tagStart = start;
    this.tagEnd = end;
    this.end = end;
  }
}

/**
 * Receives the nodes of a document in order. `- &a x` is `open`, `member`, `indicator`, `properties`, `scalar`,
 * `close`. A member of a map is two nodes, its key and its value.
 */
export interface NodeSink {
  /** A member of the open collection starts here. */
  member(start: number): void;
  /** The `-`, `:`, `?` or `---` before the next node. */
  indicator(start: number, end: number): void;
  /** The anchor and tag of the next node. */
  properties(properties: PropertySpans): void;
  scalar(kind: Kind, start: number, end: number, needsDecoding: boolean): void;
  blockScalar(start: number, end: number, headerEnd: number, indent: number): void;
  alias(start: number, end: number): void;
  /** A node without text. */
  empty(): void;
  /** `column` is that of a block collection's members. A flow collection has that of the block around it. */
  open(kind: Kind, start: number, column: number): void;
  /** Without `end`, the collection ends with its last member. */
  close(end?: number): void;
}
