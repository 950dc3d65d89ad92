/** What the formatter leaves alone: all outside the range, the members that are ignored, and what is broken. */
import { indentBefore } from "../../../parse/lines.js";
import type { Span } from "../../../parse/spans.js";
import type { FormatSettings } from "../settings.js";
import { SpanSet } from "../span-set.js";
import { eachStretch, type JsonStretch } from "./stretch.js";
import { Blank, type Tokens } from "./tokens.js";

/**
 * The members that have a comment such as `// prettier-ignore` before or beside them. After a key, it marks only the
 * value.
 */
function ignoredSpans(tokens: Tokens, mark: string): Span[] {
  const spans: Span[] = [];
  /** The member that is being read, at each depth. */
  const members: { from: number; isIgnored: boolean }[] = [];
  const isMark = (comment: number): boolean =>
    tokens
      .text(comment)
      .slice(2, tokens.isLineComment(comment) ? undefined : -2)
      .trim() === mark;
  const pass = (stretch: JsonStretch): void => {
    const firstLeading = stretch.followsKey ? stretch.first : stretch.afterTrailing;
    const ended = stretch.followsValue ? members.pop() : undefined;
    if (ended && (ended.isIgnored || stretch.someComment((comment) => comment < firstLeading && isMark(comment))))
      spans.push({ from: ended.from, to: stretch.from });
    const isIgnored = stretch.someComment((comment) => comment >= firstLeading && isMark(comment));
    const starting = { from: stretch.to, isIgnored };
    if (!stretch.followsKey && !stretch.precedesClosing) members.push(starting);
    else if (stretch.followsKey && isIgnored && !members.at(-1)?.isIgnored) members.splice(-1, 1, starting);
  };
  eachStretch(tokens, { pass });
  return spans;
}

export class FormatScope {
  private readonly kept: SpanSet;
  /** The stretches that fail `isSound`, by the token before them. */
  private readonly unsound = new Set<number>();
  private readonly range: Span | undefined;
  private readonly isWhole: boolean;

  constructor(
    private readonly tokens: Tokens,
    { range, broken, style: { ignoreMark } }: FormatSettings,
  ) {
    const ignored = ignoreMark && tokens.source.includes(ignoreMark) ? ignoredSpans(tokens, ignoreMark) : [];
    const damaged = broken.length > 0 ? this.findDamage(new SpanSet(broken)) : [];
    this.kept = new SpanSet([...ignored, ...broken, ...damaged]);
    this.range = range;
    this.isWhole = !range && ignored.length + broken.length === 0;
  }

  /** Whether a stretch is laid out. Its comma can move past comments, so it is changed whole or not at all. */
  includes(stretch: JsonStretch): boolean {
    if (this.isWhole) return true;
    return (
      !this.kept.overlaps(stretch.from, stretch.to) && !this.unsound.has(stretch.previous) && this.isInRange(stretch)
    );
  }

  /**
   * For a stretch that is left alone, the indentation at its end, if that may still change because the next line is not
   * kept.
   */
  freeIndent(stretch: JsonStretch): string | undefined {
    const { from, to, next } = stretch;
    const indent = this.tokens.to(next) > to ? indentBefore(this.tokens.source, to) : undefined;
    if (indent === undefined || to - indent.length <= from || !this.isInRange(stretch)) return undefined;
    return this.kept.overlaps(to - indent.length, to + 1) ? undefined : indent;
  }

  /** The new text of a token, if it gets one. */
  spelling(token: number): string | undefined {
    const { range, tokens } = this;
    const spelling = tokens.spelling(token);
    if (spelling === undefined || this.kept.overlaps(tokens.from(token), tokens.to(token))) return undefined;
    return !range || (range.from < tokens.to(token) && tokens.from(token) < range.to) ? spelling : undefined;
  }

  /**
   * A stretch counts if the range overlaps it, starts at the token that it indents, or ends with it at the end of the
   * text.
   */
  private isInRange(stretch: JsonStretch): boolean {
    const { range } = this;
    const { from, to } = stretch;
    if (!range || (range.from < to && from < range.to)) return true;
    if (range.from === to) return stretch.startsText || stretch.has(Blank.Break);
    return range.to === to && stretch.endsText;
  }

  /** Whether a stretch has the punctuation that its place asks for, and no text that tolerant reading has skipped. */
  private isSound(stretch: JsonStretch, isAtTop: boolean, faults: SpanSet): boolean {
    const { tokens } = this;
    const lacksToken =
      (!stretch.startsText && !tokens.text(stretch.previous)) || (!stretch.endsText && !tokens.text(stretch.next));
    if (lacksToken) return false;
    let found = "";
    for (let blank = stretch.first; blank <= stretch.next; blank++)
      found += tokens.source.slice(stretch.blankStart(blank), tokens.from(blank)).trim();
    if (stretch.followsKey) return found === ":";
    if (stretch.isBetweenMembers && !isAtTop) return found === ",";
    const mayHaveComma = stretch.followsValue && stretch.precedesClosing && !faults.touches(stretch.from, stretch.to);
    return found === "" || (found === "," && mayHaveComma);
  }

  /**
   * Notes the unsound stretches. Returns the nested collections that are on one line and have a fault, to be kept
   * whole.
   */
  private findDamage(faults: SpanSet): Span[] {
    const { tokens } = this;
    const spans: Span[] = [];
    const open: { from: number; isBroken: boolean }[] = [];
    let lastBreak = -1;
    const pass = (stretch: JsonStretch): void => {
      const { previous, from, to, next } = stretch;
      if (stretch.followsOpening) open.push({ from: tokens.from(previous), isBroken: false });
      if (stretch.has(Blank.Break)) lastBreak = from;
      const collection = open.at(-1);
      if (!this.isSound(stretch, !collection, faults)) this.unsound.add(previous);
      if (!collection) return;
      collection.isBroken ||=
        this.unsound.has(previous) || faults.overlaps(from, stretch.precedesClosing ? to : tokens.to(next));
      if (!stretch.precedesClosing) return;
      open.pop();
      if (collection.isBroken && open.length > 0 && lastBreak <= collection.from)
        spans.push({ from: collection.from, to: tokens.to(next) });
    };
    eachStretch(tokens, { pass });
    return spans;
  }
}
