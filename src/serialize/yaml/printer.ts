import { type Container, isContainer, isFilled, isMap } from "../../model/values/types.js";
import { hasBreak, spaces } from "../../parse/lines.js";
import { Kind } from "../../parse/nodes.js";
import type { YamlOutline } from "../../parse/yaml/outline.js";
import { refuseIfBroken } from "../broken.js";
import { writeBeside } from "../comments/owned.js";
import { disturbsDirective } from "../guards/template-refusals.js";
import type { KeyStyle } from "../habits.js";
import { type Frame, TOP } from "../plan/frame.js";
import { dropComments, type Gap, holdsText, inlineGap, lineGap } from "../plan/gap.js";
import { type Member, membersWithMerges, plainMembers } from "../plan/members.js";
import { planLines, withOpening } from "../plan/new-plan.js";
import { takesBlockStyle } from "../spelling/styles.js";
import { Anchors, type WriteTarget } from "./anchors.js";
import { guardParsedBlock, lastWrittenNode } from "./block-guard.js";
import { spaceAfterDash } from "./block-style.js";
import { hadQuotedKey, plainKeyOf, quotedKeyOf, readsAlike } from "./copying.js";
import { ScalarPrinter, type Spot, shiftBy } from "./scalar-printer.js";
import { keyTag, keyText, MAX_IMPLICIT_KEY } from "./scalars.js";

interface BlockPlacement {
  readonly column: number;
  /** Replaces the gap before the first member. */
  readonly open: (gap: Gap) => Gap;
}

const anchorAndTag = ({ anchor, tag = "" }: WriteTarget): string =>
  anchor === undefined ? tag : `&${anchor} ${tag}`.trim();

/** Prints the YAML values that have no old text at their place: new ones, and parsed ones that come from elsewhere. */
export abstract class YamlPrinter extends ScalarPrinter {
  protected readonly anchors = new Anchors(this.host, this.printing?.keeps !== "meaning");

  /** Copies the rest of a node whose value is unchanged. */
  protected keepNode(node: number): void {
    const { outline, out } = this;
    const last = lastWrittenNode(outline, node);
    if (outline.kind(last) !== Kind.BlockScalar) return;
    out.keepTo(outline.end(last));
    guardParsedBlock(out, outline, last);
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
    if (style.bareIntegers && hadQuotedKey(member)) style.bareIntegers = false;
    const key =
      this.parsedKey(member, frame) ??
      keyTag(member.key, member.value) + keyText(member.key, style, this.stringContext(frame));
    this.out.write(key.length > MAX_IMPLICIT_KEY ? `${this.explicitKey(key, frame)}:` : `${key}:`);
    return colon === ":" && /["']$/.test(key) ? "" : " ";
  }

  /** The text of a key that must stay as it was parsed. */
  protected parsedKey(member: Member, frame: Frame): string | undefined {
    return plainKeyOf(this.host, member, frame) ?? (this.printing ? undefined : quotedKeyOf(member));
  }

  /** A key after `?`, up to where its colon goes. */
  protected explicitKey(key: string, frame: Frame): string {
    return `? ${key}${frame.isFlow ? "" : this.out.eol + spaces(frame.column)}`;
  }

  /** Whether a value will take lines of its own below its indicator. */
  protected isBlockCollection({ member, alias }: WriteTarget, frame: Frame): boolean {
    const { value } = member;
    if (alias !== undefined || frame.isFlow) return false;
    if (!isContainer(value) || !isFilled(value)) return false;
    const followsBrackets = (): boolean => this.followsOneLineItem(!Array.isArray(value), frame);
    return takesBlockStyle(member, () => this.copyableOrigin(value), followsBrackets);
  }

  protected printValue(target: WriteTarget, spot: Spot): void {
    if (this.isBlockCollection(target, spot.frame)) {
      this.printBlock(target.member.value as Container, spot.frame, this.openBlock(target, spot));
    } else if (!this.openInline(target, spot) || !this.printContent(target, spot)) {
      writeBeside(this.out, spot.beside ?? [], spot.besideSpace);
    }
  }

  /** Writes what comes before a value that is not a block collection. Returns false if the value has no text. */
  private openInline(target: WriteTarget, { frame, space, comments = [] }: Spot): boolean {
    const { out } = this;
    const inner = spaces(frame.column + (frame === TOP ? 1 : this.blockStyle.step));
    comments.forEach((comment, index) => {
      out.write(`${index === 0 ? space || " " : ""}${comment}${out.eol}${inner}`);
    });
    const properties = anchorAndTag(target);
    const lead = (comments.length > 0 ? "" : space) + properties;
    const [source, node = 0] = target.model ?? [];
    // An empty value reads as null without a tag and as "" with one, so it stays empty only if that does not change.
    const wasEmpty = source?.kind(node) === Kind.Empty && source.holds(node, target.member.value);
    const readsAsBefore = (target.tag === undefined) === (source?.tagOf(node) === undefined);
    const isEmpty = wasEmpty && readsAsBefore && !frame.isFlow && frame !== TOP;
    if (isEmpty) out.write(lead.trimEnd());
    else out.write(properties ? `${lead} ` : lead);
    return !isEmpty;
  }

  /** Prints an alias, a scalar or brackets. Returns true for a block scalar, which writes its own comment. */
  protected printContent(target: WriteTarget, spot: Spot): boolean {
    const { value } = target.member;
    if (target.alias !== undefined) this.out.write(`*${target.alias}`);
    else if (isContainer(value)) this.printBrackets(value, spot);
    else return this.printScalar(value, target, spot);
    return false;
  }

  private canCopyFrom(source: unknown): source is YamlOutline {
    const keepsLayout = (this.printing?.keeps ?? "layout") === "layout";
    return keepsLayout && readsAlike(this.host, source) && source.sharesTagHandles(this.host);
  }

  private copyableOrigin(value: Container): { source: YamlOutline; node: number } | undefined {
    const origin = this.mending.originToCopy(value);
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
  private openBlock(target: WriteTarget, spot: Spot): BlockPlacement {
    const { out } = this;
    const { frame, space } = spot;
    const properties = anchorAndTag(target);
    const comments = [...(spot.comments ?? []), ...(spot.beside ?? [])];
    if (properties) out.write(space + properties);
    comments.forEach((comment, index) => {
      if (index === 0) out.write((out.currentLine(1) === "" ? "" : (spot.besideSpace ?? " ")) + comment);
      else out.newLine(spaces(frame.column + 1) + comment);
    });
    const sharesLine = !frame.isMap && !properties && comments.length === 0 && (frame !== TOP || space === "");
    const rootColumn = frame === TOP && sharesLine ? out.currentLine().length : 0;
    const here = frame === TOP ? rootColumn : frame.column + 1 + space.length;
    const { step, dashStep } = this.blockStyle;
    const belowKey = frame.column + (Array.isArray(target.member.value) ? dashStep : step);
    const column = spot.column ?? (frame.isMap ? belowKey : here);
    const open = (gap: Gap): Gap => {
      if (frame === TOP && sharesLine && column === 0) return lineGap("", gap.lead, gap.lines);
      return sharesLine && column === here && !holdsText(gap)
        ? inlineGap(space)
        : lineGap(out.eol, gap.lead, gap.lines);
    };
    return { column, open };
  }

  private printBlock(value: Container, frame: Frame, { column, open }: BlockPlacement): void {
    const origin = this.copyableOrigin(value);
    if (origin?.source.isBlock(origin.node)) {
      this.out.enter(origin.source, 0, shiftBy(column - origin.source.column(origin.node)));
      const written = this.countTopWritten(value, frame);
      this.writeCollection(value, origin.node, frame, (gap) =>
        open({ ...gap, lines: dropComments(gap.lines, written) }),
      );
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
}
