import type { PathStep } from "../../base/path.js";
import { decodeString } from "../../parse/json/decode.js";
import { expectsValue } from "../../parse/json/faults.js";
import { type JsonOutline, readJson } from "../../parse/json/outline.js";
import { Field, Kind, Packing } from "../../parse/nodes.js";
import { SourceText } from "../../parse/source-text.js";
import { type Chunk, type DialectOptions, Feed, type RunSink } from "../input/feed.js";
import { type NameFilter, NameFinder } from "./name-filter.js";
import type { MatchState } from "./patterns.js";

/** An open collection in which a pattern can still match, or the top of the stream. */
export class WalkLevel {
  /** The key or index of the current member. */
  step: PathStep = 0;
  /** How many members came before the current one; -1 until the first begins. */
  index = -1;
  keyStart = 0;
  keyEnd = 0;
  /** Whether the current member's value has begun and not ended. */
  isInValue = false;

  constructor(
    readonly parent: WalkLevel | undefined,
    readonly state: MatchState,
    readonly isMap: boolean,
    /** The offset after the last member that has ended, or after the opening bracket. */
    public previousEnd: number,
  ) {}
}

/** The nodes of whole members, whose offsets count from `base`. */
interface RunToWalk {
  readonly nodes: Int32Array;
  readonly base: number;
  readonly finder: NameFinder;
}

const fieldOf = (nodes: Int32Array, node: number, field: Field): number => nodes[node * Field.Count + field] as number;

const afterNode = (nodes: Int32Array, node: number): number =>
  node + (fieldOf(nodes, node, Field.KindAndSize) >>> Packing.KindBits);

/** Follows patterns through a stream of tokens. A subtree in which none can match costs only a counter. */
export abstract class Walker<OwnLevel extends WalkLevel> implements RunSink {
  protected readonly feed: Feed;
  protected level: OwnLevel;
  /** How many open collections inside `level` have no level of their own, since nothing in them can match. */
  private skipped = 0;

  /** `names` must accept every key that the subclass has to see. Members without such a key may be passed over. */
  constructor(
    top: OwnLevel,
    private readonly names: NameFilter,
    options: DialectOptions,
  ) {
    this.feed = new Feed(this, options);
    this.level = top;
  }

  /** A value of `level` starts. Returns the level for its members, if it is a collection that needs one. */
  protected abstract begin(state: MatchState, kind: Kind, start: number): OwnLevel | undefined;

  /** The current value of `level` ends. `inner` is its level, if it had one. */
  protected abstract finish(end: number, inner: OwnLevel | undefined): void;

  /** Whether the next members of `level` may go by unseen if no pattern can match in them. */
  protected mayPassOver(): boolean {
    return true;
  }

  /** Tells that so many members of `level` went by unseen. */
  protected passedOver(_count: number): void {}

  run(nodes: Int32Array): void {
    if (this.skipped > 0) return;
    const { current, currentStart } = this.feed.window;
    const finder = new NameFinder(this.names, nodes, String(current.skeleton));
    this.walk({ nodes, base: currentStart, finder }, 0, nodes.length / Field.Count);
  }

  open(kind: Kind, start: number): void {
    const inner = this.skipped === 0 ? this.beginValue(kind, start) : undefined;
    if (inner) this.level = inner;
    else this.skipped++;
  }

  close(end: number): void {
    if (this.skipped === 0) {
      const inner = this.level;
      this.level = inner.parent as OwnLevel;
      this.finishValue(end, inner);
    } else if (--this.skipped === 0) this.finishValue(end, undefined);
  }

  key(kind: Kind, start: number, end: number): void {
    if (this.skipped > 0) return;
    const { level, feed } = this;
    const body = kind === Kind.DoubleQuoted ? feed.window.slice(start + 1, end - 1) : undefined;
    const isVerbatim = body !== undefined && !body.includes("\\");
    level.step = isVerbatim
      ? body
      : decodeString(feed.window.slice(start, end), kind, 0, end - start, feed.format === "json5");
    level.keyStart = start;
    level.keyEnd = end;
  }

  scalar(kind: Kind, start: number, end: number): void {
    if (this.skipped > 0) return;
    if (!this.level.isInValue) this.beginValue(kind, start);
    this.finishValue(end, undefined);
  }

  comment(): void {}

  /** Scans a chunk. If that ends inside a string value, `begin` is called now, so that it need not be held. */
  protected scan(chunk: Chunk, isLast: boolean): void {
    const { feed } = this;
    feed.write(chunk, isLast);
    if (this.isInString && !this.level.isInValue && expectsValue(feed.scanner.state))
      this.beginValue(Kind.DoubleQuoted, feed.settled);
  }

  protected get isInString(): boolean {
    return /^["']/.test(this.feed.scanner.unfinished);
  }

  /** The path of the current value. */
  protected path(): PathStep[] {
    const path: PathStep[] = [];
    for (let level: WalkLevel = this.level; level.parent; level = level.parent) path.push(level.step);
    return path.reverse();
  }

  /** Outlines the text of one value, which the scanner has accepted. */
  protected read(text: string): JsonOutline {
    const { format, maxDepth, lenient } = this.feed;
    return readJson(new SourceText(text), {
      format,
      maxDepth,
      lenient,
      many: true,
      mayBeStrict: false,
      tolerant: false,
      refusesDuplicates: false,
      maxAliasExpansion: 0,
    })[0] as JsonOutline;
  }

  /** Goes through the members of a collection that was skipped. It starts at `start`, and is still in the window. */
  protected replay(outline: JsonOutline, start: number, inner: OwnLevel): void {
    const { nodes, root } = outline.parts;
    const finder = new NameFinder(this.names, nodes, String(outline.skeleton));
    this.walkInside({ nodes, base: start, finder }, root, inner);
  }

  private walkInside(run: RunToWalk, collection: number, inner: OwnLevel): void {
    const { level } = this;
    this.level = inner;
    this.walk(run, collection + 1, afterNode(run.nodes, collection));
    this.level = level;
  }

  /** Does what the tokens of these members of `level` would, but only looks at those that a pattern can match. */
  private walk(run: RunToWalk, from: number, to: number): void {
    const { level } = this;
    const { state } = level;
    // Members can be passed over if a match needs a named key. A root value has the top level's state, and may match.
    const canPassOver = state.needsName && (level.parent !== undefined || state.matches.length === 0);
    for (let member = from; member < to; ) {
      if (canPassOver && this.mayPassOver())
        member = this.passUntil(run, member, Math.min(run.finder.next(member), to));
      if (member < to) member = this.visit(run, member);
    }
  }

  /** Passes over the members from `from` on that end before the node `stop`, and returns the next. */
  private passUntil({ nodes, base }: RunToWalk, from: number, stop: number): number {
    const { level } = this;
    const keySize = level.isMap ? 1 : 0;
    let member = from;
    let lastValue = 0;
    let count = 0;
    for (; member < stop; count++) {
      const after = afterNode(nodes, member + keySize);
      if (after > stop) break;
      lastValue = member + keySize;
      member = after;
    }
    if (count === 0) return member;
    level.index += count;
    level.previousEnd = base + fieldOf(nodes, lastValue, Field.End);
    this.passedOver(count);
    return member;
  }

  /** Takes one member, and returns the next. */
  private visit(run: RunToWalk, member: number): number {
    const { level } = this;
    const { nodes, base } = run;
    const value = level.isMap ? member + 1 : member;
    const after = afterNode(nodes, value);
    if (level.isMap)
      this.key(Kind.DoubleQuoted, base + fieldOf(nodes, member, Field.Start), base + fieldOf(nodes, member, Field.End));
    const kind = fieldOf(nodes, value, Field.KindAndSize) & Packing.KindMask;
    const inner = this.beginValue(kind, base + fieldOf(nodes, value, Field.Start));
    if (inner) this.walkInside(run, value, inner);
    this.finishValue(base + fieldOf(nodes, value, Field.End), inner);
    return after;
  }

  private beginValue(kind: Kind, start: number): OwnLevel | undefined {
    const { level } = this;
    level.index++;
    level.isInValue = true;
    if (!level.isMap) level.step = level.index;
    return this.begin(level.parent ? level.state.next(level.step) : level.state, kind, start);
  }

  private finishValue(end: number, inner: OwnLevel | undefined): void {
    this.finish(end, inner);
    this.level.isInValue = false;
    this.level.previousEnd = end;
  }
}
