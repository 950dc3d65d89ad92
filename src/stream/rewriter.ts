import { show } from "../base/errors.js";
import { UNRECORDED } from "../base/journal.js";
import { replace } from "../model/provenance/editing/replace.js";
import { parsedValueOf } from "../model/provenance/reading/value-reader.js";
import { RootSlot } from "../model/provenance/root.js";
import { JsonMap } from "../model/values/json-map.js";
import { JSON_NUMBER, RawNumber } from "../model/values/numbers.js";
import { toSlot } from "../model/values/to-value.js";
import { Utf8Source } from "../parse/json/fast/utf8-source.js";
import { Kind } from "../parse/nodes.js";
import { JsonWriter } from "../serialize/json/writer.js";
import { spliceBytes } from "../serialize/splice-bytes.js";
import { type Piece, textOf } from "../serialize/text-edits.js";
import type { Chunk, StreamOptions } from "./feed.js";
import type { MatchState } from "./patterns.js";
import { RuleSet } from "./rule-set.js";
import type { Action, Rule } from "./rules.js";
import { Level, Walker } from "./walker.js";

class RewriteLevel extends Level {
  /** How many members have been passed on. */
  kept = 0;
  /** The text before the first member, before the latest, and around the latest colon, for new members to copy. */
  firstGap = "";
  gap = "";
  colon = ":";
  /** The entries to add, and those of them that the map turned out to have. */
  readonly add: ReadonlyMap<string, string> | undefined;
  present: Set<string> | undefined = undefined;
  /** For each key that rules rename to, the key it had in the input. */
  renamed: Map<string, string> | undefined = undefined;
  /** While the current value is held: what to do to it, and the output before it. */
  held: { steps: readonly Action[]; output: string } | undefined = undefined;

  constructor(parent: Level | undefined, state: MatchState, isMap: boolean, start: number, add?: RewriteLevel["add"]) {
    super(parent, state, isMap, start);
    this.add = add;
  }
}

const encoder = /* @__PURE__ */ new TextEncoder();

/** Copies text to the output, except where a rule matches. */
export class Rewriter extends Walker<RewriteLevel> {
  private readonly rules: RuleSet;
  /** The output for the current chunk, with stretches of that chunk. */
  private settled: Piece[] = [];
  /** The output for the innermost held value. */
  private output = "";
  /** Everything before this offset has been passed on or dropped. */
  private cursor = 0;
  private isDropping = false;
  private heldCount = 0;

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

  /** The same as UTF-8. No chunk may have had a lone surrogate. */
  writeBytes(chunk: Chunk, isLast: boolean): Uint8Array {
    const pieces = this.settle(chunk, isLast);
    const { current } = this.feed.window;
    return current instanceof Utf8Source ? spliceBytes(pieces, current) : encoder.encode(this.join(pieces));
  }

  override run(nodes: Int32Array): void {
    // Editing a held value scans other texts.
    super.run(this.rules.mayHold ? nodes.slice() : nodes);
  }

  protected begin(state: MatchState, kind: Kind, start: number): RewriteLevel | undefined {
    const { level } = this;
    const outcome = this.rules.outcomeOf(state);
    const memberStart = level.isMap ? level.keyStart : start;
    if (level.parent && (outcome.deletes || level.kept < level.index || level.add))
      this.separate(outcome.deletes, memberStart, start);
    if (outcome.deletes && level.parent) return undefined;
    level.kept++;
    const set =
      (level.isMap && (level.add || this.rules.renameTargets.size > 0) ? this.name(outcome.rename) : undefined) ??
      outcome.set;
    if (set !== undefined) {
      this.passTo(start);
      this.emit(set);
      this.isDropping = true;
      return undefined;
    }
    if (outcome.steps) this.hold(outcome.steps, start);
    const add = kind === Kind.Map ? outcome.add : undefined;
    if (kind > Kind.Array || !(state.goesDeeper || add)) return undefined;
    return new RewriteLevel(level, state, kind === Kind.Map, start + 1, add);
  }

  protected finish(end: number, inner: RewriteLevel | undefined): void {
    if (this.isDropping) this.cursor = end;
    this.isDropping = false;
    if (inner && (inner.add || inner.kept === 0)) this.complete(inner, end - 1);
    const { held } = this.level;
    if (!held) return;
    this.passTo(end);
    this.feed.checkHeld(this.output.length, end);
    const result = held.steps.reduce((text, step) => this.apply(step, text), this.output);
    this.output = held.output;
    this.level.held = undefined;
    this.heldCount--;
    this.emit(result);
  }

  /** The first member after deleted ones loses its comma, and new entries copy the layout of the last. */
  protected override mayPassOver(): boolean {
    const { level } = this;
    return !level.add && (level.kept > 0 || level.index < 0);
  }

  protected override passedOver(count: number): void {
    this.level.kept += count;
  }

  private settle(chunk: Chunk, isLast: boolean): Piece[] {
    const { feed } = this;
    this.settled = [];
    this.scan(chunk, isLast);
    if (this.isDropping) this.cursor = feed.window.end;
    else this.passTo(this.safeEnd());
    feed.holdFrom(this.cursor);
    if (this.heldCount > 0) feed.checkHeld(this.output.length, feed.window.end);
    return this.settled;
  }

  private join(pieces: readonly Piece[]): string {
    const { text } = this.feed.window.current;
    return pieces.reduce<string>((joined, piece) => joined + textOf(piece, text), "");
  }

  /** Between members the comma waits, because the next member may be deleted. */
  private safeEnd(): number {
    const { feed, level } = this;
    if (!level.isInValue && level.parent) return level.previousEnd;
    return this.isInString ? feed.window.end - feed.scanner.unfinished.length + 1 : feed.settled;
  }

  private passTo(offset: number): void {
    if (offset <= this.cursor) return;
    const { window } = this.feed;
    const base = window.currentStart;
    const textEnd = this.heldCount > 0 ? offset : Math.min(offset, base);
    if (this.cursor < textEnd) this.emit(window.slice(this.cursor, textEnd));
    if (textEnd < offset) this.settled.push({ from: Math.max(this.cursor - base, 0), to: offset - base });
    this.cursor = offset;
  }

  private emit(text: string): void {
    if (this.heldCount > 0) this.output += text;
    else if (text !== "") this.settled.push(text);
  }

  /** Deals with the comma and white space before a member. */
  private separate(deletes: boolean, memberStart: number, valueStart: number): void {
    const { level } = this;
    const { window } = this.feed;
    if (level.index === 0) level.firstGap = window.slice(level.previousEnd, memberStart);
    if (level.add) {
      level.gap = level.index === 0 ? `,${level.firstGap}` : window.slice(level.previousEnd, memberStart);
      level.colon = window.slice(level.keyEnd, valueStart);
    }
    this.isDropping = deletes;
    if (!deletes && (level.kept > 0 || level.index === 0)) return;
    this.passTo(level.previousEnd);
    if (!deletes) this.emit(level.firstGap);
    this.cursor = memberStart;
  }

  /** Settles the key of the current entry, and returns the text of a value that `add` has for it. */
  private name(rename: string | undefined): string | undefined {
    const { level } = this;
    const old = level.step as string;
    const key = rename ?? old;
    if (this.rules.renameTargets.has(key)) {
      level.renamed ??= new Map();
      if ((level.renamed.get(key) ?? old) !== old) {
        const message = `Renaming would give this map the key ${show(key)} twice; delete one with a rule`;
        throw this.feed.error({ code: "KEY_EXISTS", message, offset: level.keyStart, path: this.path() });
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
  private complete(level: RewriteLevel, bracket: number): void {
    this.passTo(level.previousEnd);
    for (const [key, value] of level.add ?? []) {
      if (level.present?.has(key)) continue;
      this.emit((level.kept++ === 0 ? level.firstGap : level.gap || ",") + JSON.stringify(key) + level.colon + value);
    }
    if (level.kept === 0 && level.index >= 0) this.cursor = bracket;
  }

  private hold(steps: readonly Action[], start: number): void {
    this.passTo(start);
    this.heldCount++;
    this.level.held = { steps, output: this.output };
    this.output = "";
  }

  /** Edits a held value as a document, so that what the step leaves alone keeps its bytes. */
  private apply({ set, update, add }: Action, text: string): string {
    if (set !== undefined) return set;
    const outline = this.read(text);
    const root = new RootSlot(outline);
    const result = update ? update(root.value, this.path()) : root.value;
    if (!Object.is(result, root.value)) {
      replace(root.site, toSlot(result, this.path()), "live", UNRECORDED);
    }
    for (const [key, added] of add ?? []) {
      const value = JSON_NUMBER.test(added) ? new RawNumber(added) : parsedValueOf(this.read(added));
      if (root.value instanceof JsonMap) root.value.set(key, value);
    }
    return new JsonWriter(outline).writeDocument(root).toString();
  }
}
