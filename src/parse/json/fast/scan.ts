/** The fast path for strict JSON. It finds no fault: where it stops, the TypeScript scanner takes over. */
import { BOM } from "../../lines.js";
import { Field } from "../../nodes.js";
import type { SourceText } from "../../source-text.js";
import { addressAfter, withMachine } from "./machine.js";

/** What holds the members to be scanned. */
export const enum Around {
  /** There is one value. */
  Nothing,
  Lines,
  Array,
  Map,
}

/** Whole members that follow one another. */
export interface JsonRun {
  /** Their nodes, as in an outline; none without a whole member. The next scan of any text overwrites them. */
  readonly nodes: Int32Array;
  /** Where the last ends, and where the white space after it ends. */
  readonly end: number;
  readonly restStart: number;
}

const MAX_INT32 = 2 ** 31 - 1;

/** The members at `from`, as far as they are whole and strict. Undefined if there is no fast path for this text. */
export function scanRun(source: SourceText, from: number, around: Around, maxDepth: number): JsonRun | undefined {
  const { length } = source.skeleton;
  return withMachine(length, (machine) => {
    const { exports } = machine;
    const table = addressAfter(length);
    machine.load(source);
    exports.scanMembers(from, table, around, Math.min(Math.ceil(maxDepth), MAX_INT32));
    const nodes = new Int32Array(machine.buffer, table, exports.nodeCount.value * Field.Count);
    return { nodes, end: exports.runEnd.value, restStart: exports.restStart.value };
  });
}

/** The nodes of a text that is strict JSON from start to end; otherwise undefined. */
export function scanWhole(source: SourceText, many: boolean, maxDepth: number): Int32Array | undefined {
  const { skeleton } = source;
  const run = scanRun(source, Number(skeleton.startsWith(BOM)), many ? Around.Lines : Around.Nothing, maxDepth);
  return run && run.nodes.length > 0 && run.restStart === skeleton.length ? run.nodes.slice() : undefined;
}

export function countLineFeeds(source: SourceText): number | undefined {
  const { length } = source.skeleton;
  return withMachine(length, (machine) => {
    machine.load(source);
    return machine.exports.countLineFeeds(length);
  });
}
