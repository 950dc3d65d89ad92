/**
 * Decides which actions are placeholders, which read as letters, and which are directives, which read as empty lines.
 *
 *     {{- if .Values.on }}                  a directive
 *     name: {{ .Release.Name }}-web         a placeholder
 *     pool:
 *       {{ pool }}                          a placeholder, as the one thing that a key has
 *     labels: {{- include "labels" . }}     a directive, since entries follow
 *       tier: front
 *     {{- end }}                            a directive
 */
import { skipSpaces, skipSpacesBack } from "../../../lines.js";
import type { Fault } from "../../../source-text.js";
import { type Span, startingIn } from "../../../spans.js";
import {
  isBlockHeader,
  isOpeningBracket,
  isQuote,
  type LineShape,
  nextLine,
  shapeOfLine,
} from "../../lenient/line-shape.js";
import { Mask } from "../../lenient/mask.js";
import type { Blocks } from "../blocks.js";
import { type Action, definesName, writesLines } from "../roles.js";
import { eatenAfter } from "../trimming.js";
import { maskInlineBlocks } from "./inline-blocks.js";

export interface MaskedTemplate {
  readonly text: string;
  /** The actions that no edit may move or change. They include the bounds of a block, even within a scalar's lines. */
  readonly directives: readonly Action[];
  readonly fault?: Fault | undefined;
}

/** An indentation that no line has. */
const NEVER = Number.POSITIVE_INFINITY;

class YamlMasker {
  private readonly mask: Mask;
  /** The text with letters for every action, line breaks included, so that an action never spans lines. */
  private readonly flat: string;
  private readonly directives = new Set<Action>();
  /** The last line that had text of its own. */
  private previous: LineShape | undefined;
  /** The last line that had a key or a dash. */
  private owner: LineShape | undefined;
  /** The lone lines since `previous`: those with nothing but actions. */
  private lone: LineShape[] = [];

  constructor(
    private readonly text: string,
    private readonly blocks: Blocks,
  ) {
    this.mask = new Mask(text);
    for (const { from, to } of blocks.actions) this.mask.letters(from, to);
    this.flat = this.mask.toString();
  }

  run(): MaskedTemplate {
    let at = 0;
    for (let line = nextLine(this.flat, at); line; line = nextLine(this.flat, at)) {
      at = line.to;
      if (line.isComment) this.markDirectivesInComment(line);
      else if (this.isLone(line)) this.lone.push(line);
      else at = this.maskContent(line);
    }
    this.maskLoneLines(undefined);
    const directives = this.blocks.actions.filter((action) => this.directives.has(action));
    return { text: this.mask.toString(), directives };
  }

  private actionsIn({ from, to }: Span): Action[] {
    return startingIn(this.blocks.actions, from, to);
  }

  /** Whether a line has nothing but actions and perhaps a comment. */
  private isLone(line: LineShape): boolean {
    let at = line.from + line.indent;
    const actions = this.actionsIn(line);
    if (actions[0]?.from !== at) return false;
    for (const action of actions) if (action.from === at) at = skipSpaces(this.flat, action.to);
    return at >= line.to || (this.flat[at] === "#" && skipSpacesBack(this.flat, at) < at);
  }

  /** Whether the action bounds a block that does not lie within `stretch`. */
  private reachesBeyond(action: Action, { from, to }: Span): boolean {
    const block = this.blocks.blockOf(action);
    return block !== undefined && (block.from < from || block.to > to);
  }

  /** Makes directives of the actions in `line` whose block goes on beyond it. */
  private markOuterBounds(line: LineShape): void {
    for (const action of this.actionsIn(line)) if (this.reachesBeyond(action, line)) this.directives.add(action);
  }

  /** An engine runs the actions in YAML's comments too, so those that other lines depend on are directives. */
  private markDirectivesInComment(line: LineShape): void {
    this.markOuterBounds(line);
    for (const action of this.actionsIn(line)) if (definesName(this.text, action)) this.directives.add(action);
  }

  /** Masks a stretch as empty lines, and makes directives of its actions. */
  private blank(stretch: Span): void {
    this.mask.emptyLines(stretch.from, stretch.to);
    for (const action of this.actionsIn(stretch)) this.directives.add(action);
  }

  /** Masks a line with text of its own, and returns where to go on. */
  private maskContent(whole: LineShape): number {
    const line = this.withoutOuterDirectives(whole);
    this.maskLoneLines(line);
    this.previous = line;
    if (line.column !== undefined) this.owner = line;
    return this.opensBlockScalar(line) ? this.maskBlockScalar(whole.to, this.owner?.column ?? -1) : whole.to;
  }

  /** Masks the directives that start or end a line, as in `{% if a %}- b{% endif %}`, and returns what is left. */
  private withoutOuterDirectives(whole: LineShape): LineShape {
    const { flat, blocks } = this;
    const actions = this.actionsIn(whole);
    if (actions.length === 0) return whole;
    let from = whole.from + whole.indent;
    for (const action of actions) {
      if (action.from !== from || blocks.writes(action) || !this.leadsLine(action, whole)) break;
      from = eatenAfter(this.text, action) === "all" ? skipSpaces(flat, action.to) : action.to;
    }
    const rest = { from, to: whole.to };
    let to = skipSpacesBack(flat, whole.to);
    for (const action of actions.toReversed()) {
      if (action.to !== to || !(action.role === "silent" || this.reachesBeyond(action, rest))) break;
      to = Math.max(skipSpacesBack(flat, action.from), from);
    }
    for (const action of actions) if (this.reachesBeyond(action, { from, to })) this.directives.add(action);
    if (skipSpaces(flat, to) < whole.to) this.blank({ from: to, to: whole.to });
    // What is left keeps the indentation that the line has without the directives.
    const start = from - whole.indent;
    this.blank({ from: whole.from, to: from });
    this.mask.spaces(start, from);
    const line = shapeOfLine(" ".repeat(whole.indent) + flat.slice(from, to), 0, to - start);
    return { ...line, from: start, to, valueStart: start + line.valueStart };
  }

  /** Whether an action at the start of a line stands before an entry, rather than in its key or in a scalar. */
  private leadsLine(action: Action, line: LineShape): boolean {
    const block = this.blocks.blockOf(action);
    if (!block || this.reachesBeyond(action, line)) return true;
    const firstBranchEnd = (block.heads[1] ?? block.closer).from;
    return action.role === "open" && shapeOfLine(this.flat, action.to, firstBranchEnd).column !== undefined;
  }

  /**
   * Whether a line ends in the header of a block scalar. Masks the actions after it, as in `a: | {{ b | nindent 2 }}`.
   */
  private opensBlockScalar(line: LineShape): boolean {
    if (!/^[|>]/.test(line.value)) return false;
    const to = line.valueStart + line.value.length;
    const from = this.actionsIn({ from: line.valueStart, to })[0]?.from ?? to;
    if (!isBlockHeader(this.flat.slice(line.valueStart, from).trimEnd())) return false;
    this.blank({ from, to });
    return true;
  }

  /**
   * Masks the lone lines of a block scalar, and returns its end. Those that are indented like its content are content.
   */
  private maskBlockScalar(from: number, column: number): number {
    const lone: LineShape[] = [];
    let firstText: LineShape | undefined;
    let to = from;
    for (let line = nextLine(this.flat, to); line && !line.isMarker; line = nextLine(this.flat, to)) {
      if (this.isLone(line)) lone.push(line);
      else if (line.indent <= column) break;
      else firstText ??= line;
      this.markOuterBounds(line);
      to = line.to;
    }
    const isInside = (line: LineShape): boolean =>
      line.indent > column && !this.actionsIn(line).some((action) => this.reachesBeyond(action, { from, to }));
    const firstLone = lone.find((line) => line.from < (firstText?.from ?? to) && isInside(line));
    const indent = Math.min(firstText?.indent ?? NEVER, firstLone?.indent ?? NEVER);
    for (const line of lone) {
      if (line.indent >= indent && isInside(line)) this.mask.letters(line.from + indent, line.to);
      else this.blank(line);
    }
    this.previous = undefined;
    return to;
  }

  /**
   * Masks the lone lines before `next`, and the actions that end the line before them. Only `next` shows whether these
   * are a value, or directives among the entries of a collection.
   */
  private maskLoneLines(next: LineShape | undefined): void {
    const { previous, lone } = this;
    const hasMembers = previous !== undefined && this.maskActionsBesideKey(previous, next);
    if (previous) maskInlineBlocks(previous, this.flat, this.blocks, this.mask, this.directives);
    const leastIndent = hasMembers || lone.length === 0 ? NEVER : this.leastTextIndent(next);
    let isText = true;
    for (const line of lone) {
      isText &&= line.indent >= leastIndent && this.writesScalar(line);
      if (!isText) this.blank(line);
    }
    this.lone = [];
  }

  /**
   * Tells whether `next` is a member of a collection that `line` starts. If so, the actions beside the key cannot be
   * its value, and are masked as directives. So is one that touches the colon and writes lines: `a:{{ include "b" .
   * }}`.
   */
  private maskActionsBesideKey(line: LineShape, next: LineShape | undefined): boolean {
    const { flat } = this;
    const end = line.valueStart + line.value.length;
    const actions = this.actionsIn({ from: line.valueStart, to: end });
    const tight = actions.find(({ from }) => !line.hasKey && flat[from - 1] === ":");
    const column = tight ? line.valueStart - line.from : line.column;
    if (column === undefined) return false;
    const isLevelList = next?.startsWithDash === true && next.indent === column && (line.hasKey || tight !== undefined);
    const hasMembers = next?.column !== undefined && !next.isMarker && (next.indent > column || isLevelList);
    const first = tight ?? actions[0];
    if (!first || actions.at(-1)?.to !== end) return hasMembers;
    const areDirectives = tight
      ? hasMembers || writesLines(this.text, tight)
      : hasMembers && first.from === line.valueStart;
    if (areDirectives) this.blankBesideKey({ from: first.from, to: end });
    return hasMembers;
  }

  /** Makes directives of the actions in `stretch`. An anchor or tag between them stays unmasked. */
  private blankBesideKey(stretch: Span): void {
    const actions = this.actionsIn(stretch);
    const between = actions.map((action, index) => this.flat.slice(action.to, actions[index + 1]?.from ?? action.to));
    const isProperty = /^\s*[&!]\S+\s*$/.test(between.join(" "));
    for (const { from, to } of isProperty ? actions : [stretch]) this.mask.spaces(from, to);
    for (const action of actions) this.directives.add(action);
  }

  /**
   * The least indentation at which the lone lines before `next` are placeholders, which they can be between brackets or
   * as lines of a plain scalar. `NEVER` if they are directives however they are indented.
   */
  private leastTextIndent(next: LineShape | undefined): number {
    const { previous, owner } = this;
    if (!previous) return !owner && !next && this.lone.length === 1 ? 0 : NEVER;
    if (/[[{,]/.test(previous.value.slice(-1))) return next && /^[\]},]/.test(next.value) ? 0 : NEVER;
    const isDelimited = isQuote(owner?.value[0]) || isOpeningBracket(owner?.value[0]);
    const endsInComment = skipSpaces(this.flat, previous.valueStart + previous.value.length) < previous.to;
    const column = owner?.column ?? -1;
    const isValueComplete = isDelimited || (endsInComment && previous.value !== "");
    return column < 0 || isValueComplete ? NEVER : column + 1;
  }

  /**
   * Whether a lone line seems to write a scalar rather than entries. If it is the whole text, any output counts as one.
   */
  private writesScalar(line: LineShape): boolean {
    const { text } = this;
    const actions = this.actionsIn(line);
    if (!actions.some((action) => this.blocks.writes(action))) return false;
    if (actions.some((action) => this.reachesBeyond(action, line))) return false;
    if (!this.previous) return true;
    return !text.startsWith("{{-", line.from + line.indent) && !actions.some((action) => writesLines(text, action));
  }
}

export const maskYamlTemplate = (text: string, blocks: Blocks): MaskedTemplate => new YamlMasker(text, blocks).run();
