import { show, withinEngineLimits } from "../../base/errors.js";
import { Utf8Source } from "../../parse/json/fast/utf8-source.js";
import { Kind } from "../../parse/nodes.js";
import { spliceBytes } from "../../serialize/splice-bytes.js";
import { type Piece, pieceText } from "../../serialize/text-edits.js";
import { toUtf8 } from "../input/chunk-decoder.js";
import type { Chunk, StreamOptions } from "../input/feed.js";
import type { MatchState } from "../matching/patterns.js";
import { Walker } from "../matching/walker.js";
import type { Effect } from "../rules/check-rule.js";
import type { RuleOutcome } from "../rules/outcome.js";
import type { Rule } from "../rules/rule.js";
import { RuleSet } from "../rules/rule-set.js";
import { type AllowLists, joinLists, listsForMember, UNLIMITED } from "./allow-lists.js";
import { addEntries } from "./held-value.js";
import { withoutRepeatedKeys } from "./repeated-keys.js";
import { RewriteLevel, type Waiting } from "./rewrite-level.js";

/**
 * Copies text to the output, except where a rule matches. Most rules act as the text goes by, but two kinds need a
 * whole value. A value with a `where` *waits*: its input is kept until it ends, and is then gone through as if it came
 * anew. A value with an `update` is *held*: its output is gathered, with the rules inside it applied, and then edited.
 */
export class Rewriter extends Walker<RewriteLevel> {
  private readonly rules: RuleSet;
  /** The output for the current chunk: new text, and ranges of that chunk to copy. */
  private settled: Piece[] = [];
  /** The output for the innermost held value. */
  private heldOutput = "";
  /** Everything before this offset has been passed on or dropped. */
  private cursor = 0;
  /** Whether the current value is left out of the output, because it is deleted or replaced. */
  private isDropping = false;
  /** Whether the white space up to the next line feed belongs to a line that was dropped. */
  private dropsLineEnd = false;
  private heldCount = 0;
  /**
   * While a value that has waited is gone through, the end of the outermost such value. Faults are reported there,
   * since the lines of earlier chunks are no longer known.
   */
  private waitedUntil: number | undefined = undefined;

  constructor(given: readonly Rule[] | RuleSet, options: StreamOptions) {
    const rules = given instanceof RuleSet ? given : new RuleSet(given, options);
    super(new RewriteLevel(undefined, rules.start, false, 0), rules.names, {
      ...options,
      format: "json",
      lenient: false,
      isFormatFixed: true,
    });
    this.rules = rules;
  }

  /** Returns the output that is settled. If the chunk has a fault, none of it is returned. */
  write(chunk: Chunk, isLast: boolean): string {
    return this.join(this.settle(chunk, isLast));
  }

  /** Like `write`, but returns UTF-8. No chunk may have had a lone surrogate. */
  writeBytes(chunk: Chunk, isLast: boolean): Uint8Array {
    const pieces = this.settle(chunk, isLast);
    const { current } = this.feed.window;
    return current instanceof Utf8Source ? spliceBytes(pieces, current) : toUtf8(this.join(pieces));
  }

  override run(nodes: Int32Array): void {
    // Scanning another text would overwrite the nodes.
    super.run(this.rules.mayScan ? nodes.slice() : nodes);
  }

  protected begin(state: MatchState, kind: Kind, start: number): RewriteLevel | undefined {
    const { level } = this;
    if (this.dropsLineEnd) this.passTo(start);
    this.dropsLineEnd = false;
    const { outcome, mapMustWait, otherMustWait } = this.rules.matchAt(state);
    const lists = level.lists === UNLIMITED ? UNLIMITED : listsForMember(level.lists, level.step, kind <= Kind.Array);
    if (!lists || (outcome.deletes && level.parent)) return this.drop(start);
    if (!(kind === Kind.Map ? mapMustWait : otherMustWait)) return this.enter(state, kind, start, lists, outcome);
    level.waiting = { state, kind, start, lists };
    return undefined;
  }

  protected finish(end: number, given: RewriteLevel | undefined): void {
    const { level } = this;
    const { waiting } = level;
    const inner = waiting ? withinEngineLimits(() => this.resumeWaiting(waiting, end)) : given;
    if (this.isDropping) {
      this.cursor = end;
      this.isDropping = false;
    }
    if (inner && (inner.add || inner.kept === 0)) this.closeCollection(inner, end - 1);
    const { held } = level;
    if (!held) return;
    this.passTo(end);
    this.feed.checkHeld(this.heldOutput.length, this.waitedUntil ?? end);
    const result = withinEngineLimits(() =>
      held.steps.reduce((text, step) => this.applyEffect(step, text), this.heldOutput),
    );
    this.heldOutput = held.output;
    level.held = undefined;
    this.heldCount--;
    this.emit(result);
  }

  protected override mayPassOver(): boolean {
    const { level } = this;
    // Adding entries, computing keys and following an allow-list all need to see every member.
    if (level.add || level.watchesAllKeys || level.lists !== UNLIMITED) return false;
    // If all members so far were deleted, the next one must be seen, to take away the comma before it.
    return level.kept > 0 || level.index < 0;
  }

  protected override passedOver(count: number): void {
    this.level.kept += count;
  }

  /** Starts on a value that no rule deletes, and returns the level for its members if they need one. */
  private enter(
    state: MatchState,
    kind: Kind,
    start: number,
    outer: AllowLists,
    outcome: RuleOutcome,
  ): RewriteLevel | undefined {
    const { level, rules } = this;
    const isMap = kind === Kind.Map;
    const lists = joinLists(outer, outcome.keeps);
    // An allow-list names things inside the value, and a scalar has none of them.
    if (kind > Kind.Array && lists !== UNLIMITED) return this.drop(start);
    const followsDeletion = level.kept < level.index;
    if (level.parent && (followsDeletion || level.add)) this.keepMember(start);
    level.kept++;
    const needsKey = level.isMap && (level.add || level.watchesAllKeys || rules.renameTargets.size > 0);
    const set = (needsKey ? this.settleKey(outcome.renames) : undefined) ?? outcome.set;
    if (set !== undefined) {
      this.passTo(start);
      this.emit(set);
      this.isDropping = true;
      return undefined;
    }
    if (outcome.steps) this.hold(outcome.steps, start);
    const add = isMap ? outcome.add : undefined;
    const membersMayChange = state.goesDeeper || add || lists !== UNLIMITED;
    if (kind > Kind.Array || !membersMayChange) return undefined;
    const inner = new RewriteLevel(level, state, isMap, start + 1);
    inner.add = add;
    inner.lists = lists;
    inner.watchesAllKeys = isMap && rules.matchAt(state).mayComputeKeys;
    return inner;
  }

  /** Leaves out the current member, or the line of a root in JSON Lines. */
  private drop(start: number): undefined {
    if (this.level.parent) this.dropMember(start);
    else if (this.feed.many) {
      this.passTo(start);
      this.isDropping = true;
      this.dropsLineEnd = true;
    } else {
      const message = "The rules leave nothing of the root, and only a line, record or event can be left out";
      throw this.feed.error({ code: "INVALID_PATH", message, offset: this.waitedUntil ?? start, path: [] });
    }
    return undefined;
  }

  /** Asks the conditions about a value that has ended, and then goes through it as if it came now. */
  private resumeWaiting({ state, kind, start, lists }: Waiting, end: number): RewriteLevel | undefined {
    const { feed, level, rules, waitedUntil } = this;
    level.waiting = undefined;
    this.waitedUntil ??= end;
    feed.checkHeld(end - start, this.waitedUntil);
    const outline = this.read(feed.window.slice(start, end));
    const outcome = rules.outcomeAt(state, (condition) => condition.holds(outline, this.path()));
    const deletes = level.parent ? outcome.deletes : outcome.deletesRoot;
    const inner = deletes ? this.drop(start) : this.enter(state, kind, start, lists, outcome);
    if (inner) this.replay(outline, start, inner);
    this.waitedUntil = waitedUntil;
    return inner;
  }

  private settle(chunk: Chunk, isLast: boolean): Piece[] {
    const { feed } = this;
    this.settled = [];
    this.scan(chunk, isLast);
    if (this.isDropping) this.cursor = feed.window.end;
    else this.passTo(this.safeEnd());
    feed.holdFrom(this.cursor);
    if (this.heldCount > 0) feed.checkHeld(this.heldOutput.length, feed.window.end);
    return this.settled;
  }

  private join(pieces: readonly Piece[]): string {
    const { text } = this.feed.window.current;
    return pieces.reduce<string>((joined, piece) => joined + pieceText(piece, text), "");
  }

  /** How far the input can be passed on. A comma between members is kept back, as the next member may be deleted. */
  private safeEnd(): number {
    const { feed, level } = this;
    if (level.parent && (level.waiting || !level.isInValue)) return level.previousEnd;
    if (level.waiting) return level.waiting.start;
    // An open string is passed on, except for the end that the scanner will read again: `unfinished` after its quote.
    return this.isInString ? feed.window.end - feed.scanner.unfinished.length + 1 : feed.settled;
  }

  /** Copies the input from the cursor up to `offset` to the output. */
  private passTo(offset: number): void {
    if (this.dropsLineEnd && offset > this.cursor) this.skipLineEnd(offset);
    if (offset <= this.cursor) return;
    const { window } = this.feed;
    const base = window.currentStart;
    // A range can only point into the current chunk. Earlier chunks and held values are copied as text.
    const textEnd = this.heldCount > 0 ? offset : Math.min(offset, base);
    if (this.cursor < textEnd) this.emit(window.slice(this.cursor, textEnd));
    if (textEnd < offset) this.settled.push({ from: Math.max(this.cursor - base, 0), to: offset - base });
    this.cursor = offset;
  }

  private skipLineEnd(limit: number): void {
    const text = this.feed.window.slice(this.cursor, limit);
    const stop = text.search(/[^ \t\r]/);
    this.cursor = stop < 0 ? limit : this.cursor + stop + Number(text[stop] === "\n");
    this.dropsLineEnd = stop < 0;
  }

  private emit(text: string): void {
    if (this.heldCount > 0) this.heldOutput += text;
    else if (text !== "") this.settled.push(text);
  }

  /** Leaves out the current member, with the comma and white space before it. */
  private dropMember(valueStart: number): void {
    const memberStart = this.noteLayout(valueStart);
    this.isDropping = true;
    this.passTo(this.level.previousEnd);
    this.cursor = memberStart;
  }

  /** If all members before this one were deleted, it takes the place of the first: `[ 1, 2]` becomes `[ 2]`. */
  private keepMember(valueStart: number): void {
    const { level } = this;
    const memberStart = this.noteLayout(valueStart);
    if (level.kept > 0 || level.index === 0) return;
    this.passTo(level.previousEnd);
    this.emit(level.firstGap);
    this.cursor = memberStart;
  }

  /** Remembers the white space around the current member for others to copy, and returns where the member starts. */
  private noteLayout(valueStart: number): number {
    const { level } = this;
    const { window } = this.feed;
    const memberStart = level.isMap ? level.keyStart : valueStart;
    if (level.index === 0) level.firstGap = window.slice(level.previousEnd, memberStart);
    if (level.add) {
      level.gap = level.index === 0 ? `,${level.firstGap}` : window.slice(level.previousEnd, memberStart);
      level.colon = window.slice(level.keyEnd, valueStart);
    }
    return memberStart;
  }

  /** Renames the current entry, and refuses a clash. If an `add` has the resulting key, returns the value for it. */
  private settleKey(renames: RuleOutcome["renames"]): string | undefined {
    const { level } = this;
    const old = level.step as string;
    let key = old;
    for (const rename of renames) key = typeof rename === "string" ? rename : rename(key);
    if (level.watchesAllKeys || this.rules.renameTargets.has(key)) {
      level.renamed ??= new Map();
      if ((level.renamed.get(key) ?? old) !== old) {
        const message = `Renaming would give this map the key ${show(key)} twice; delete one with a rule`;
        const offset = this.waitedUntil ?? level.keyStart;
        throw this.feed.error({ code: "KEY_EXISTS", message, offset, path: this.path() });
      }
      level.renamed.set(key, old);
    }
    if (key !== old) {
      this.passTo(level.keyStart);
      this.emit(JSON.stringify(key));
      this.cursor = level.keyEnd;
    }
    if (level.add?.has(key)) level.present = (level.present ?? new Set<string>()).add(key);
    return level.add?.get(key);
  }

  /** Adds the missing entries before a closing bracket, or closes up a collection that lost all its members. */
  private closeCollection(level: RewriteLevel, bracket: number): void {
    this.passTo(level.previousEnd);
    for (const [key, value] of level.add ?? []) {
      if (level.present?.has(key)) continue;
      this.emit((level.kept++ === 0 ? level.firstGap : level.gap || ",") + JSON.stringify(key) + level.colon + value);
    }
    if (level.kept === 0 && level.index >= 0) this.cursor = bracket;
  }

  /** Starts to gather the output of the current value, to which `finish` then applies `steps`. */
  private hold(steps: readonly Effect[], start: number): void {
    this.passTo(start);
    this.heldCount++;
    this.level.held = { steps, output: this.heldOutput };
    this.heldOutput = "";
  }

  private applyEffect({ set, update, add = new Map() }: Effect, text: string): string {
    if (set !== undefined) return set;
    const whole = this.read(text);
    const shortened = withoutRepeatedKeys(whole);
    const outline = shortened === undefined ? whole : this.read(shortened);
    if (update) return update(outline, this.path());
    return addEntries(
      outline,
      Array.from(add, ([key, value]) => [key, this.read(value)]),
    );
  }
}
