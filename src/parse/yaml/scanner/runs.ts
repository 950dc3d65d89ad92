import { Kind } from "../../nodes.js";
import type { NodeSink } from "../sink.js";
import { scanBlockMember } from "./block.js";
import { type Cursor, DECLINED, isDeclined } from "./cursor.js";
import { scanFlowMember } from "./flow.js";

/**
 * Neighbouring members of one collection, which the scanner can read. A run ends at the start of another such member,
 * so that `yaml` sees what really comes before a fault. Here the run is `a` and `b`:
 *
 *     a: 1
 *     b: [2, 3]
 *     c: 4
 *     [declined]: 5
 */
export interface YamlRun {
  readonly start: number;
  readonly end: number;
  readonly kind: Kind;
  readonly column: number;
}

export const isFlowKind = (kind: Kind): boolean => kind !== Kind.BlockMap && kind !== Kind.BlockArray;

interface MemberStart {
  readonly offset: number;
  /** The index in `runs` of the first run from here on. */
  runsBefore: number;
}

class OpenCollection {
  first: MemberStart | undefined = undefined;
  previous: MemberStart | undefined = undefined;
  current: MemberStart | undefined = undefined;
  isCurrentEmpty = false;

  constructor(
    readonly kind: Kind,
    readonly column: number,
    /** Whether the next member must stay out of the run, because a fault before it may reach into it. */
    public skipsMember: boolean,
  ) {}
}

/** Collects the longest runs in what the scanner reads, in order. */
export class RunFinder implements NodeSink {
  readonly runs: YamlRun[] = [];
  readonly stack: OpenCollection[] = [];
  /** Whether the next collection to open is the rest of one, after something that was declined. */
  resumes = false;

  constructor(
    private readonly maxDepth: number,
    private readonly shortestRun: number,
  ) {}

  open(kind: Kind, _start: number, column: number): void {
    if (this.stack.length >= this.maxDepth) throw DECLINED;
    this.stack.push(new OpenCollection(kind, column, this.resumes));
    this.resumes = false;
  }

  member(offset: number): void {
    const collection = this.stack.at(-1) as OpenCollection;
    this.extendRun(collection);
    collection.previous = collection.current;
    collection.current = { offset, runsBefore: this.runs.length };
    collection.isCurrentEmpty = false;
    if (!collection.skipsMember) collection.first ??= collection.current;
    collection.skipsMember = false;
  }

  empty(): void {
    const collection = this.stack.at(-1);
    if (collection) collection.isCurrentEmpty = true;
  }

  close(): void {
    this.extendRun(this.stack.pop() as OpenCollection);
  }

  indicator(): void {}
  properties(): void {}
  scalar(): void {}
  blockScalar(): void {}
  alias(): void {}

  /**
   * Called when the current member is read to its end. The members before it become one run, replacing the runs in
   * them.
   */
  private extendRun({ kind, column, first, previous, current, isCurrentEmpty }: OpenCollection): void {
    // Where `yaml` puts a fault after an empty member depends on the comments before that member, so the run ends
    // earlier.
    const next = isCurrentEmpty ? previous : current;
    // A run must be longer than its stand-in, which includes the indentation of the next line.
    if (!first || !next || next.offset - first.offset < this.shortestRun + Math.max(column, 0)) return;
    const run = { start: first.offset, end: next.offset, kind, column };
    const replaced = this.runs.splice(first.runsBefore, next.runsBefore - first.runsBefore, run);
    next.runsBefore += 1 - replaced.length;
  }
}

/** Scans a run as members of a collection of this kind and column. False if they do not fit there or end elsewhere. */
export function scanRun(cursor: Cursor, run: YamlRun, kind: Kind, column: number): boolean {
  const isFlow = isFlowKind(kind);
  const isAsGuessed = isFlow ? isFlowKind(run.kind) : kind === run.kind && column === run.column;
  if (!isAsGuessed) return false;
  const isMap = kind <= Kind.Pair;
  cursor.at = run.start;
  cursor.lineStart = run.start - column;
  const scanMembers = (): void => {
    while (cursor.at < run.end) {
      if (isFlow) scanFlowMember(cursor, isMap, column, false);
      else scanBlockMember(cursor, isMap, column);
    }
  };
  return !isDeclined(scanMembers) && cursor.at === run.end;
}
