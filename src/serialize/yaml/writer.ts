import { canBeMerged } from "../../model/provenance/anchors/inheriting-hash.js";
import { originOf } from "../../model/provenance/provenance.js";
import { type Container, isContainer, isFilled } from "../../model/values/types.js";
import { lacksFirstLine } from "../../parse/broken/broken-values.js";
import { hasBreak, indentBefore, isBreak, lineEnd, skipSpaces, skipSpacesBack, spaces } from "../../parse/lines.js";
import { Kind, NO_NODE } from "../../parse/nodes.js";
import { refuseIfBroken } from "../broken.js";
import { replaceBeside } from "../comments/owned.js";
import { commentsIn, commentTextsIn, translateComments } from "../comments/syntax.js";
import { quoteOf } from "../habits.js";
import { indentOverBroken } from "../mending.js";
import { arrange } from "../plan/arrange.js";
import { type Frame, indentAt, TOP } from "../plan/frame.js";
import { type Cell, layoutOf } from "../plan/layout.js";
import { fitsLayout, isFrom, isScalarAt, keepsStructure, type Member, membersToWrite } from "../plan/members.js";
import { isRestyled } from "../spelling/styles.js";
import type { WriteTarget } from "./anchors.js";
import { blockStyleOf } from "./block-style.js";
import { YamlPrinter } from "./printer.js";
import type { Spot } from "./scalar-printer.js";
import { keyTag, keyText, MAX_IMPLICIT_KEY } from "./scalars.js";

/** The writer for YAML: writes keys and values over the text they had. */
export class YamlWriter extends YamlPrinter {
  /** The frame whose last member was a `? key` without a colon, which would take the next colon for its own. */
  private awaitingColon: Frame | undefined;

  protected writeValue(member: Member, frame: Frame): void {
    const { outline, out } = this;
    const { node } = member;
    const target = this.anchors.resolve(member);
    const beside = frame.isFlow ? undefined : member.note.beside;
    const isOnOneLine = !outline.isBlock(node) && outline.kind(node) !== Kind.BlockScalar;
    const mayStay = this.keepsProperties(target) && (beside === undefined || isOnOneLine);
    if (mayStay && this.keepValue(target, frame)) this.noteKept(node, frame);
    else {
      refuseIfBroken(outline, node);
      const followsTab = frame === TOP && indentBefore(outline.text, outline.start(node))?.includes("\t");
      const isSwap = mayStay && isOnOneLine && outline.kind(node) !== Kind.Empty && !followsTab;
      if (!isSwap || this.isBlockCollection(target, frame) || this.mayBeBlockScalar(target, frame)) {
        this.replaceValue(target, frame);
        return;
      }
      this.swapValue(target, frame);
    }
    if (beside === undefined) return;
    out.keepTo(outline.end(node));
    replaceBeside(out, (layoutOf(outline, frame.node).byNode.get(node) as Cell).to, translateComments(beside, "yaml"));
  }

  protected writeOverBroken(member: Member, frame: Frame): void {
    const { outline, out } = this;
    const { value, node } = member;
    const target = this.anchors.resolve(member);
    const replacesBrackets = outline.isCollection(node) && isContainer(value);
    if (!this.keepsProperties(target) || !replacesBrackets || lacksFirstLine(outline, node)) {
      this.replaceValue(target, frame);
      return;
    }
    // Brackets stay brackets.
    out.keepTo(outline.start(node));
    this.printContent(target, { frame, space: "", indent: indentOverBroken(outline, node, frame) });
    out.cursor = outline.end(node);
  }

  protected override keepDeferred(member: Member, frame: Frame): void {
    if (this.isRestyling) {
      this.writeValue({ ...member, value: member.slot.value, isDeferred: false }, frame);
      return;
    }
    this.keepNode(member.node);
    this.noteKept(member.node, frame);
  }

  /** Whether a value is to have the anchor and the tag that its old text has. */
  private keepsProperties({ member: { node }, anchor, tag }: WriteTarget): boolean {
    return anchor === this.outline.anchorOf(node) && tag === this.outline.tagOf(node);
  }

  private noteKept(node: number, frame: Frame): void {
    if (!frame.isFlow && this.outline.indicatorEnd(node) < 0) this.awaitingColon = frame;
  }

  protected writeKey(member: Member, frame: Frame): void {
    const { outline, out } = this;
    const old = outline.keyOf(member.node);
    const wouldChange = this.wouldMisreadKey(member, old, frame);
    this.awaitingColon = undefined;
    if (!wouldChange && this.anchors.keyHolds(member, outline, old)) {
      this.anchors.defineInKey(member, old, "kept");
      // The anchor may have another name by now.
      const anchor = outline.kind(old) === Kind.Alias ? originOf(member.holder)?.reader.anchorAt(old) : undefined;
      const alias = anchor && `*${anchor.name}`;
      if (alias && alias !== outline.slice(old)) out.replace(outline.start(old), outline.end(old), alias);
      else this.keepNode(old);
    } else this.replaceKey(member, old, frame);
  }

  /** Whether the text of the key at `old` would mean something else now, even if the key is the same. */
  private wouldMisreadKey({ key, value, node }: Member, old: number, frame: Frame): boolean {
    const { outline, out } = this;
    const kind = outline.kind(old);
    const looksLikeMerge = key === "<<" && kind === Kind.Plain && !outline.tagOf(old);
    if (looksLikeMerge && !outline.isMerge(node) && canBeMerged(value)) return true;
    if (kind !== Kind.Empty) return out.isRelocating && outline.isCollection(old) && hasBreak(outline.slice(old));
    const losesItsColon = this.awaitingColon === frame && outline.indicatorEnd(old) < 0 && outline.faults.length === 0;
    return out.isRelocating || losesItsColon;
  }

  private replaceKey(member: Member, old: number, frame: Frame): void {
    const { key = "", value, node } = member;
    const { outline, out } = this;
    const kind = outline.kind(old);
    const isExplicit = outline.indicatorEnd(old) >= 0;
    refuseIfBroken(outline, old);
    const isSimple = kind >= Kind.DoubleQuoted && kind <= Kind.Plain && outline.tagOf(old) === undefined;
    // A value may follow its colon without a space only after quotes or brackets.
    const needsQuotes = frame.isFlow && outline.indicatorEnd(node) === outline.outerStart(node) && kind !== Kind.Plain;
    const quote = quoteOf(outline, old) ?? (needsQuotes ? '"' : undefined);
    const text = keyTag(key, value) + keyText(key, { ...this.keyStyle(frame), quote }, this.stringContext(frame));
    const start = outline.memberStart(node);
    const afterIndicator = isExplicit ? outline.indicatorEnd(old) : start;
    const from = isSimple ? outline.start(old) : afterIndicator;
    if (isSimple) this.anchors.defineInKey(member, old, "renamed");
    const colon = skipSpaces(outline.text, outline.end(old));
    const lengthToColon = from - start + text.length + colon - outline.end(old);
    if (isExplicit || lengthToColon <= MAX_IMPLICIT_KEY) {
      out.replace(from, outline.end(old), !isSimple && isExplicit ? ` ${text}` : text);
    } else {
      out.replace(start, colon, this.explicitKey(outline.text.slice(start, from) + text, frame));
    }
  }

  protected writeFirstValue(member: Member): void {
    refuseIfBroken(this.host, NO_NODE);
    this.writeAtBodyEnd(this.anchors.resolve(member));
  }

  private writeAtBodyEnd(target: WriteTarget): void {
    const { host, out } = this;
    const fence = host.settings.frontMatter && !host.envelope.hasStartMarker ? `---${out.eol}` : "";
    out.keepTo(host.envelope.bodyEnd);
    if (out.currentLine() !== "") out.newLine("");
    out.write(fence);
    this.printValue(target, { frame: TOP, space: "" });
    out.newLine("");
    out.write(fence);
  }

  /** Writes a value into its old text if that can hold it, and tells whether it did. */
  private keepValue({ member, alias }: WriteTarget, frame: Frame): boolean {
    const { outline } = this;
    const { value, node } = member;
    if (alias !== undefined) return outline.kind(node) === Kind.Alias && outline.slice(node) === `*${alias}`;
    if (isRestyled(member, outline, node)) return false;
    if (!isContainer(value)) {
      if (!isScalarAt(member, outline, node)) return false;
    } else if (this.needsNewIndent(node, frame) || !fitsLayout(value, outline, node)) return false;
    else if (this.isRestyling || !this.isUntouched(value, node)) {
      if (!this.keepsShape(value, node, frame)) return false;
      this.writeCollection(value, node, frame);
      return true;
    }
    this.keepNode(node);
    return true;
  }

  /** Whether the text being copied comes from a file with other indentation. */
  private get isRestyling(): boolean {
    if (this.outline === this.host || this.printing) return false;
    const { step, dashStep } = blockStyleOf(this.outline);
    return step !== this.blockStyle.step || dashStep !== this.blockStyle.dashStep;
  }

  private needsNewIndent(node: number, frame: Frame): boolean {
    return frame.isMap && this.outline.isBlock(node) && this.isRestyling;
  }

  /**
   * Whether the collection at `node` can keep its style. A block cannot become empty, `[]` and `{}` become a block when
   * they are filled, and the pair in `[a: 1]` has room for just its one entry.
   */
  private keepsShape(value: Container, node: number, frame: Frame): boolean {
    const { outline } = this;
    if (outline.kind(node) === Kind.Pair) {
      const children = outline.children(node);
      return keepsStructure(membersToWrite(value, children), children);
    }
    if (outline.isBlock(node)) return isFilled(value) || (!Array.isArray(value) && value.hash.merges.length > 0);
    const isCommented = (): boolean => commentsIn(outline, outline.start(node), outline.end(node)).length > 0;
    return frame.isFlow || outline.hasChildren(node) || !isFilled(value) || isCommented();
  }

  /** Replaces one scalar or pair of brackets with another, and nothing else. */
  protected swapValue(target: WriteTarget, frame: Frame): void {
    const { outline, out } = this;
    const { node } = target.member;
    const touchesColon = outline.indicatorEnd(node) === outline.start(node) && frame.isMap;
    out.keepTo(outline.start(node));
    if (touchesColon && quoteOf(outline, outline.keyOf(node)) === undefined) out.write(" ");
    this.printContent(target, { frame, space: "", indent: frame.isFlow ? indentAt(outline, node, frame) : undefined });
    out.cursor = outline.end(node);
  }

  /** Rewrites everything after the indicator, and carries over the comments that are there. */
  protected replaceValue(target: WriteTarget, frame: Frame): void {
    const { outline, out } = this;
    const { value, node } = target.member;
    if (frame === TOP && outline.kind(node) === Kind.Empty && outline.outerStart(node) === outline.start(node)) {
      this.writeAtBodyEnd(target);
      return;
    }
    const spot = this.clearSpot(target.member, frame);
    const headFrom = out.cursor;
    this.printValue(target, spot);
    const isEmptied = outline.isBlock(node) && isContainer(value) && !isFilled(value) && target.alias === undefined;
    if (isEmptied) this.keepLooseComments(value, node, headFrom);
    out.cursor = Math.max(spot.end, headFrom);
  }

  /** Writes up to a value's indicator, and tells what stood after it, up to `end`. */
  protected clearSpot(member: Member, frame: Frame): Spot & { end: number } {
    const { outline, out } = this;
    const { value, node } = member;
    const isBlock = outline.isBlock(node);
    const space = this.writeIndicator(node, frame);
    const comments = commentTextsIn(outline, out.cursor, isBlock ? layoutOf(outline, node).start : outline.start(node));
    const beside = this.besideOf(member, frame, comments, out.cursor);
    const stays = isBlock && isContainer(value) && isFrom(value, outline, node) && !this.needsNewIndent(node, frame);
    const indent = frame.isFlow ? indentAt(outline, node, frame) : undefined;
    return { frame, space, indent, comments, ...beside, column: stays ? outline.column(node) : undefined };
  }

  /** Writes up to a value's indicator, adding one if there is none, and returns the space to follow it. */
  private writeIndicator(node: number, frame: Frame): string {
    const { outline, out } = this;
    const { text } = outline;
    const [indicatorEnd, start] = [outline.indicatorEnd(node), outline.outerStart(node)];
    const indent = frame === TOP ? indentBefore(text, start) : undefined;
    const needsNoIndicator = frame === TOP ? indent !== undefined : indicatorEnd < 0 && !frame.isMap;
    if (needsNoIndicator) {
      const isBare = outline.isBlock(node) && start === outline.start(node);
      const from = isBare ? (layoutOf(outline, node).cells[0] as Cell).from : start;
      this.isTopKept ||= isBare && frame === TOP;
      // Tabs may stand before brackets, but not before other values.
      out.replace(indent?.includes("\t") ? from - indent.length : from, from, "");
      return "";
    }
    if (indicatorEnd < 0) {
      out.keepTo(frame.isFlow ? start : lineEnd(text, start));
      const colon = [Kind.Empty, Kind.Alias].includes(outline.kind(outline.keyOf(node))) ? " :" : ":";
      out.write(frame.isFlow ? colon : `${out.eol}${spaces(frame.column)}:`);
      return " ";
    }
    out.keepTo(indicatorEnd);
    const space = text.slice(indicatorEnd, start);
    return /^ +$/.test(space) ? space : " ";
  }

  /**
   * The comment to write beside a value, and where the old value and its comment end. `comments` are those between the
   * indicator and the value; one that is to stand beside the value is taken out of that list.
   */
  private besideOf(
    member: Member,
    frame: Frame,
    comments: string[],
    headFrom: number,
  ): Pick<Spot, "beside" | "besideSpace"> & { end: number } {
    const { outline } = this;
    const { text } = outline;
    const { node, note } = member;
    if (frame.isFlow) return { end: outline.end(node) };
    const isBlock = outline.isBlock(node);
    const lineFrom = isBlock ? outline.headEnd(node) : (outline.blockScalarOf(node)?.headerEnd ?? outline.end(node));
    const lineTo = isBlock ? layoutOf(outline, node).start : lineEnd(text, lineFrom);
    const [old] = commentsIn(outline, Math.max(lineFrom, headFrom), lineTo);
    if (old && isBlock) comments.pop();
    const movesBeside = !old && !isBlock && comments.length === 1;
    const parsed = movesBeside ? comments.splice(0) : [];
    if (old) parsed.push(text.slice(old.from, old.to));
    const beside = note.beside ? translateComments(note.beside, "yaml") : parsed;
    const besideSpace =
      (old && !isBreak(text[old.from - 1]) && text.slice(skipSpacesBack(text, old.from), old.from)) || " ";
    return { beside, besideSpace, end: isBlock ? layoutOf(outline, node).end : Math.max(lineTo, outline.end(node)) };
  }

  /** Comments set apart inside a block collection outlive its last member. */
  private keepLooseComments(value: Container, node: number, written: number): void {
    const { outline, out } = this;
    const { closing } = arrange(
      [],
      outline,
      node,
      this.blockSpacing(outline.column(node)),
      originOf(value)?.keptComments,
    );
    const { start, gaps } = layoutOf(outline, node);
    // The comments above the first member are in the output already if the cursor had passed them.
    const header = written > start ? (gaps[0]?.lines.filter((line) => line.trim() !== "").length ?? 0) : 0;
    const comments = closing.lines.filter((line) => line.trim() !== "").slice(header);
    for (const line of comments) out.newLine(line.trimEnd());
  }
}
