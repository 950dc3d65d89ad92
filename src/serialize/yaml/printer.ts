import { styleOf } from "../../model/provenance/meaning.js";
import { type Container, isContainer, isFilled, isMap, type JsonScalar } from "../../model/values/types.js";
import { unencodableIn } from "../../parse/encoding.js";
import { hasBreak, lineEnd, spaces } from "../../parse/lines.js";
import { Kind } from "../../parse/nodes.js";
import { YamlOutline } from "../../parse/yaml/outline.js";
import { refuseIfBroken } from "../broken.js";
import { writeBeside } from "../comments/owned.js";
import { commentText } from "../comments/syntax.js";
import { flowStyleOf, isSymbol, type KeyStyle, quoteOf } from "../flow-style.js";
import type { Reindent } from "../output.js";
import { type Frame, TOP } from "../plan/frame.js";
import { type Gap, hasText, inlineGap, lineGap } from "../plan/gap.js";
import { type Member, membersWithMerges, plainMembers } from "../plan/members.js";
import { planLines, withOpening } from "../plan/new-plan.js";
import { disturbsDirective } from "../template/refusals.js";
import { Writer } from "../writer.js";
import { Anchors, type Target } from "./anchors.js";
import { guardNewBlock, guardParsedBlock, lastWrittenNode } from "./block-guard.js";
import { type BlockStyle, blockStyleOf, spaceAfterDash } from "./block-style.js";
import { canCopyScalar, plainKeyOf, readsAlike } from "./copying.js";
import { inFamilyOf } from "./families.js";
import {
  type BlockText,
  blockText,
  inlineString,
  keyTag,
  keyText,
  literalText,
  MAX_IMPLICIT_KEY,
  type StringContext,
  yamlNumber,
} from "./scalars.js";

/** What surrounds a value that is printed after its `-`, `:` or `---`. */
export interface Spot {
  readonly frame: Frame;
  /** Between the indicator and a value on the same line. */
  readonly space: string;
  /** The indentation of its line, where collections in brackets may spread over several. */
  readonly indent?: string | undefined;
  /** Comments that stood between the indicator and the old value. */
  readonly comments?: readonly string[];
  readonly beside?: readonly string[];
  readonly besideSpace?: string;
  /** The column of a block collection that stays where it is. */
  readonly column?: number | undefined;
}

interface BlockPlacement {
  readonly column: number;
  /** Replaces the gap before the first member. */
  readonly open: (gap: Gap) => Gap;
}

const propertiesOf = ({ anchor, tag = "" }: Target): string =>
  anchor === undefined ? tag : `&${anchor} ${tag}`.trim();

const shiftBy =
  (shift: number): Reindent =>
  (indent) =>
    shift >= 0 ? spaces(shift) + indent : indent.replace(/^ +/, (leading) => leading.slice(-shift));

/** Prints YAML values where no text of theirs stands: new ones, and parsed ones that come from elsewhere. */
export abstract class YamlPrinter extends Writer<YamlOutline> {
  protected readonly anchors = new Anchors(this.host, this.printing?.keeps !== "meaning");

  /** Copies the rest of a node whose value is unchanged. */
  protected keepNode(node: number): void {
    const { outline, out } = this;
    const last = lastWrittenNode(outline, node);
    if (outline.kind(last) !== Kind.BlockScalar) return;
    out.keepTo(outline.end(last));
    guardParsedBlock(out, outline, last);
  }

  protected get blockStyle(): BlockStyle {
    const step = this.printing?.step.length;
    return step ? { step, dashStep: step } : blockStyleOf(this.host);
  }

  protected columnOf(node: number): number {
    return this.outline.isBlock(node) ? this.outline.column(node) : this.outline.outerColumn(node);
  }

  protected override defaultKeyStyle(frame: Frame): KeyStyle {
    if (frame.isFlow) return this.style.keys;
    const parent = this.out.isRelocating ? undefined : frame.parent;
    const bareSymbols = parent !== undefined && this.keyStyle(parent).bareSymbols === true;
    return { colon: ": ", quote: undefined, bareSymbols };
  }

  protected stringContext({ isFlow }: Frame): StringContext {
    return {
      isFlow,
      usualQuote: () => flowStyleOf(this.host).quote,
      unencodable: unencodableIn(this.host.source.encoding),
    };
  }

  protected override isUntouched(value: Container, node: number): boolean {
    return super.isUntouched(value, node) && this.anchors.passOver(value);
  }

  protected override membersToPrint(value: Container): Member[] {
    if (this.printing || !isMap(value) || value.hash.merges.length === 0) return plainMembers(value);
    return membersWithMerges(value).map((member) => ({ ...member, value: member.slot.value, isDeferred: false }));
  }

  protected print(member: Member, frame: Frame, indent: string | undefined, beside: readonly string[]): void {
    const space = this.printIndicator(member, frame);
    this.printValue(this.anchors.resolve(member), frame.isFlow ? { frame, space, indent } : { frame, space, beside });
  }

  /** Prints a member's key and colon, or its dash, and returns the space to follow. */
  private printIndicator(member: Member, frame: Frame): string {
    if (member.key === undefined) {
      if (frame.isFlow) return "";
      this.out.write("-");
      return spaceAfterDash(this.outline, frame.children.at(-1));
    }
    const { colon, ...style } = this.keyStyle(frame);
    const key =
      this.parsedKey(member, frame) ??
      keyTag(member.key, member.value) + keyText(member.key, style, this.stringContext(frame));
    this.out.write(key.length > MAX_IMPLICIT_KEY ? `${this.explicitKey(key, frame)}:` : `${key}:`);
    return colon === ":" && /["']$/.test(key) ? "" : " ";
  }

  /** The text of a key that must stay as it was parsed. */
  protected parsedKey(member: Member, frame: Frame): string | undefined {
    return plainKeyOf(this.host, member, frame);
  }

  /** A key after `?`, up to where its colon goes. */
  protected explicitKey(key: string, frame: Frame): string {
    return `? ${key}${frame.isFlow ? "" : this.out.eol + spaces(frame.column)}`;
  }

  /** Whether a value will take lines of its own below its indicator. */
  protected isBlockCollection({ member: { value }, alias }: Target, frame: Frame): boolean {
    if (alias !== undefined || frame.isFlow || !isContainer(value) || !isFilled(value)) return false;
    const { source, node } = this.copyableOrigin(value) ?? {};
    if (source && node !== undefined && source.hasChildren(node)) return source.isBlock(node);
    return !this.followsOneLineItem(!Array.isArray(value), frame);
  }

  protected printValue(target: Target, spot: Spot): void {
    if (this.isBlockCollection(target, spot.frame)) {
      this.printBlock(target.member.value as Container, spot.frame, this.openBlock(target, spot));
    } else if (!this.openInline(target, spot) || !this.printContent(target, spot)) {
      writeBeside(this.out, spot.beside ?? [], spot.besideSpace);
    }
  }

  /** Writes what comes before a value that is not a block collection. Returns false if the value has no text. */
  private openInline(target: Target, { frame, space, comments = [] }: Spot): boolean {
    const { out } = this;
    const inner = spaces(frame.column + (frame === TOP ? 1 : this.blockStyle.step));
    comments.forEach((comment, index) => {
      out.write(`${index === 0 ? space || " " : ""}${comment}${out.eol}${inner}`);
    });
    const properties = propertiesOf(target);
    const lead = (comments.length > 0 ? "" : space) + properties;
    const [source, node = 0] = target.model ?? [];
    // No text is null without a tag, and the empty string under one.
    const wasEmpty = source?.kind(node) === Kind.Empty && source.holds(node, target.member.value);
    const readsAsBefore = (target.tag === undefined) === (source?.tagOf(node) === undefined);
    const isEmpty = wasEmpty && readsAsBefore && !frame.isFlow && frame !== TOP;
    out.write(isEmpty ? lead.trimEnd() : properties ? `${lead} ` : lead);
    return !isEmpty;
  }

  /** Prints an alias, a scalar or brackets. Returns true for a block scalar, which writes its own comment. */
  protected printContent(target: Target, spot: Spot): boolean {
    const { value } = target.member;
    if (target.alias !== undefined) this.out.write(`*${target.alias}`);
    else if (isContainer(value)) this.printBrackets(value, spot);
    else return this.printScalar(value, target, spot);
    return false;
  }

  /** Whether a string will be a block scalar. */
  protected blockTextOf({ member: { value }, model }: Target, frame: Frame): BlockText | undefined {
    if (typeof value !== "string" || frame.isFlow) return undefined;
    const [source, node = 0] = model ?? [];
    const wasBlock = source?.kind(node) === Kind.BlockScalar;
    if (!wasBlock && (!value.includes("\n") || value.endsWith("\n\n") || source?.kind(node) === Kind.DoubleQuoted))
      return undefined;
    const step = frame === TOP ? undefined : this.contentStep(model);
    if (!wasBlock && /^\n*[ \t]/.test(value)) return undefined;
    return blockText(
      value,
      wasBlock && source.text[source.start(node)] === ">",
      step,
      this.stringContext(frame).unencodable,
    );
  }

  private contentStep(model: Target["model"]): number {
    const [source, node = 0] = model ?? [];
    const block = source?.blockScalarOf(node);
    const hasContent = source && block && source.keyText(node).trim() !== "";
    return (hasContent && block.indent - Math.max(source.outerColumn(node), 0)) || this.blockStyle.step;
  }

  private canCopyFrom(source: unknown): source is YamlOutline {
    const keepsLayout = (this.printing?.keeps ?? "layout") === "layout";
    return keepsLayout && readsAlike(this.host, source) && source.sharesTagHandles(this.host);
  }

  private copyableOrigin(value: Container): { source: YamlOutline; node: number } | undefined {
    const origin = this.originToCopy(value);
    if (!origin || !this.canCopyFrom(origin.source) || origin.source.kind(origin.node) === Kind.Pair) return undefined;
    refuseIfBroken(origin.source, origin.node);
    if (!this.canCopyText(origin.source, origin.node)) return undefined;
    return { source: origin.source, node: origin.node };
  }

  /** Whether the collection at `node` may be copied as text. If not, it is printed anew. */
  protected canCopyText(source: YamlOutline, node: number): boolean {
    if (source === this.host) return source.isBlock(node) || !source.isUnderIndented(node);
    const [directive] = source.structure?.template.directivesIn(source.headEnd(node), source.end(node)) ?? [];
    if (directive && !this.printing) throw disturbsDirective(source, directive.from);
    return !directive && !source.isUnderIndented(node) && this.canCopyComments(source);
  }

  /** Writes what comes before a block collection, and decides where its members go. */
  private openBlock(target: Target, spot: Spot): BlockPlacement {
    const { out } = this;
    const { frame, space } = spot;
    const properties = propertiesOf(target);
    const comments = [...(spot.comments ?? []), ...(spot.beside ?? [])];
    if (properties) out.write(space + properties);
    comments.forEach((comment, index) => {
      if (index === 0) out.write((spot.besideSpace ?? " ") + comment);
      else out.newLine(spaces(frame.column + 1) + comment);
    });
    const sharesLine = !frame.isMap && !properties && comments.length === 0 && (frame !== TOP || space === "");
    const here = frame === TOP ? (sharesLine ? out.currentLine().length : 0) : frame.column + 1 + space.length;
    const { step, dashStep } = this.blockStyle;
    const column =
      spot.column ?? (frame.isMap ? frame.column + (Array.isArray(target.member.value) ? dashStep : step) : here);
    const open = (gap: Gap): Gap => {
      if (frame === TOP && sharesLine && column === 0) return lineGap("", gap.lead, gap.lines);
      return sharesLine && column === here && !hasText(gap) ? inlineGap(space) : lineGap(out.eol, gap.lead, gap.lines);
    };
    return { column, open };
  }

  private printBlock(value: Container, frame: Frame, { column, open }: BlockPlacement): void {
    const origin = this.copyableOrigin(value);
    if (origin?.source.isBlock(origin.node)) {
      this.out.enter(origin.source, 0, shiftBy(column - origin.source.column(origin.node)));
      this.writeCollection(value, origin.node, frame, open);
      this.out.leave();
      return;
    }
    this.printCollection(value, { isFlow: false, column, parent: frame }, (members, loose) =>
      withOpening(planLines(members, this.blockSpacing(column), loose), open),
    );
  }

  private printBrackets(value: Container, { frame, indent }: Spot): void {
    const { source, node } = this.copyableOrigin(value) ?? {};
    const isCopyable = source && node !== undefined && !source.isBlock(node);
    if (!isCopyable || (frame.isFlow && hasBreak(source.slice(node)))) {
      this.printFlow(value, frame, indent);
      return;
    }
    this.out.enter(source, source.start(node), shiftBy(frame.column - source.outerColumn(node)));
    if (!this.isUntouched(value, node)) this.writeCollection(value, node, { ...TOP, column: source.outerColumn(node) });
    this.out.keepTo(source.end(node));
    this.out.leave();
  }

  private printScalar(value: JsonScalar, target: Target, spot: Spot): boolean {
    const { frame } = spot;
    const [source, node = 0] = target.model ?? [];
    if (source && canCopyScalar(this.host, target, source, node, frame)) return this.copyScalar(source, node, spot);
    const replaced = source === this.outline && source.kind(node) === Kind.Plain ? source.slice(node) : "";
    if (typeof value !== "string") {
      const relative = this.host.schema === "1.2" ? undefined : inFamilyOf(replaced, value);
      this.out.write(this.numberSpelling(target.member) ?? relative ?? literalText(value));
      return false;
    }
    if (isSymbol(replaced) && isSymbol(value) && !frame.isFlow) {
      this.out.write(value);
      return false;
    }
    const inline = (): string => inlineString(value, source && quoteOf(source, node), this.stringContext(frame));
    const block = this.blockTextOf(target, frame);
    if (block) this.printBlockScalar(block, target, spot, inline);
    else this.out.write(inline());
    return block !== undefined;
  }

  /** A spelling that was given, or parsed from YAML, stays. Any other, and any in YAML 1.1, must read as a number there. */
  private numberSpelling(member: Member): string | undefined {
    const spelling = this.spellingOf(member);
    const isFinal = member.note.spelling !== undefined || styleOf(member)?.source instanceof YamlOutline;
    return spelling === undefined || (isFinal && this.host.schema === "1.2") ? spelling : yamlNumber(spelling);
  }

  private copyScalar(source: YamlOutline, node: number, spot: Spot): boolean {
    const { out } = this;
    const block = source.blockScalarOf(node);
    out.enter(source, source.start(node), shiftBy(spot.frame.column - source.outerColumn(node)));
    if (block) out.replace(block.headerEnd, lineEnd(source.text, block.headerEnd), this.headerComment(spot));
    out.keepTo(source.end(node));
    if (block) guardParsedBlock(out, source, node);
    out.leave();
    return block !== undefined;
  }

  /** A block scalar's header has room for one line of comment. */
  private headerComment({ beside: [first, ...rest] = [], besideSpace = " " }: Spot): string {
    return first === undefined ? "" : besideSpace + [first, ...rest.map(commentText)].join(" ");
  }

  private printBlockScalar({ header, lines }: BlockText, { model }: Target, spot: Spot, inline: () => string): void {
    const { out } = this;
    const indent = Math.max(spot.frame.column, 0) + this.contentStep(model);
    const [start, comment] = [out.mark(), this.headerComment(spot)];
    out.write(header + comment + lines.map((line) => out.eol + (line && spaces(indent) + line)).join(""));
    const replacesBlock = model?.[0].kind(model[1]) === Kind.BlockScalar;
    guardNewBlock(
      out,
      start,
      { indent, keepsBlankLines: header.includes("+"), replacesBlock },
      () => inline() + comment,
    );
  }
}
