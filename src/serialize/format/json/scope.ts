/** What the formatter leaves alone: all outside the range, the members that are ignored, and what is broken. */
import { hasBreak, indentBefore } from "../../../parse/lines.js";
import type { Span } from "../../text-edits.js";
import type { FormatSettings } from "../settings.js";
import { SpanSet } from "../span-set.js";
import type { Atom } from "./atoms.js";
import { eachStretch, isLineComment, type Stretch } from "./stretch.js";

const bodyOf = (comment: Atom): string => comment.text.slice(2, isLineComment(comment) ? undefined : -2).trim();

/** The members, or values after a key, that have a comment with the mark before them or at their end. */
function ignoredSpans(source: string, atoms: readonly Atom[], mark: string): Span[] {
  const spans: Span[] = [];
  /** The member that is being read, at each depth. */
  const members: { from: number; isIgnored: boolean }[] = [];
  eachStretch(source, atoms, (stretch) => {
    const marked = stretch.comments.map((comment) => bodyOf(comment) === mark);
    const count = stretch.followsKey ? 0 : stretch.trailingCount;
    const ended = stretch.followsValue ? members.pop() : undefined;
    if (ended && (ended.isIgnored || marked.slice(0, count).includes(true)))
      spans.push({ from: ended.from, to: stretch.from });
    const starting = { from: stretch.to, isIgnored: marked.includes(true, count) };
    if (!stretch.followsKey && !stretch.precedesClosing) members.push(starting);
    else if (stretch.followsKey && starting.isIgnored && !members.at(-1)?.isIgnored) members.splice(-1, 1, starting);
  });
  return spans;
}

/** Whether a stretch has the punctuation that its place asks for, and no text that tolerant reading has skipped. */
function isSound(stretch: Stretch, isAtTop: boolean, faults: SpanSet): boolean {
  const { previous, next, blanks } = stretch;
  if (previous?.text === "" || next?.text === "") return false;
  const found = blanks.map(({ text }) => text.replace(/\s/g, "")).join("");
  if (stretch.followsKey) return found === ":";
  if (stretch.isBetweenMembers && !isAtTop) return found === ",";
  const mayHaveComma = stretch.followsValue && stretch.precedesClosing && !faults.touches(stretch.from, stretch.to);
  return found === "" || (found === "," && mayHaveComma);
}

export class Scope {
  private readonly kept: SpanSet;
  /** The stretches that are not sound, by their start. */
  private readonly unsound = new Set<number>();
  private readonly range: Span | undefined;

  constructor(
    private readonly source: string,
    atoms: readonly Atom[],
    { range, broken, style: { ignoreMark } }: FormatSettings,
  ) {
    const ignored = ignoreMark && source.includes(ignoreMark) ? ignoredSpans(source, atoms, ignoreMark) : [];
    const damaged = broken.length > 0 ? this.findDamage(atoms, new SpanSet(broken)) : [];
    this.kept = new SpanSet([...ignored, ...broken, ...damaged]);
    this.range = range;
  }

  /** A comma can move past comments, so a stretch is changed whole or not at all. */
  includes(stretch: Stretch): boolean {
    return !this.kept.overlaps(stretch.from, stretch.to) && !this.unsound.has(stretch.from) && this.isInRange(stretch);
  }

  /** The indentation that ends a stretch which is left alone, if it may change: its line is not the broken one. */
  freeIndent(stretch: Stretch): string | undefined {
    const { from, to, next } = stretch;
    const indent = next?.text ? indentBefore(this.source, to) : undefined;
    if (indent === undefined || to - indent.length <= from || !this.isInRange(stretch)) return undefined;
    return this.kept.overlaps(to - indent.length, to + 1) ? undefined : indent;
  }

  /** The new text of a token. */
  textOf({ from, to, text }: Atom): string {
    const { range } = this;
    const isKept = this.kept.overlaps(from, to) || (range !== undefined && (to <= range.from || from >= range.to));
    return isKept ? this.source.slice(from, to) : text;
  }

  /** One that the range reaches into is in it, and so is the indentation of its first token. */
  private isInRange({ previous, from, to, next }: Stretch): boolean {
    const { range } = this;
    if (!range || (range.from < to && from < range.to)) return true;
    if (range.from === to) return !previous || hasBreak(this.source.slice(from, to));
    return range.to === from && !next;
  }

  /** Notes the unsound stretches. Returns the inner collections on one line with a fault, which are broken as a whole. */
  private findDamage(atoms: readonly Atom[], faults: SpanSet): Span[] {
    const spans: Span[] = [];
    const open: { from: number; isBroken: boolean }[] = [];
    let lastBreak = -1;
    eachStretch(this.source, atoms, (stretch) => {
      const { previous, from, to, next } = stretch;
      if (previous && stretch.followsOpening) open.push({ from: previous.from, isBroken: false });
      if (stretch.breaks) lastBreak = from;
      const collection = open.at(-1);
      if (!isSound(stretch, !collection, faults)) this.unsound.add(from);
      if (!collection) return;
      const end = next && !stretch.precedesClosing ? next.to : to;
      collection.isBroken ||= this.unsound.has(from) || faults.overlaps(from, end);
      if (!stretch.precedesClosing) return;
      open.pop();
      if (collection.isBroken && open.length > 0 && lastBreak <= collection.from)
        spans.push({ from: collection.from, to: next?.to ?? to });
    });
    return spans;
  }
}
