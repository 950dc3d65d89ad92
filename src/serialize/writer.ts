import { RAISE_MAX_DEPTH } from "../base/advice.js";
import { amend, OrdocError, withinEngineLimits } from "../base/errors.js";
import { type PathStep, showPath } from "../base/path.js";
import { chosenStyleOf, spellingOf } from "../model/provenance/meaning.js";
import { noteOf, placeOf, type Style, withNote } from "../model/provenance/note.js";
import { originOf } from "../model/provenance/provenance.js";
import type { Origin } from "../model/provenance/source.js";
import { newSlot, type Slot } from "../model/values/slot.js";
import { cycleError } from "../model/values/to-value.js";
import { type Container, isContainer } from "../model/values/types.js";
import { hasBreak, indentBefore, spaces } from "../parse/lines.js";
import { Kind, NO_NODE } from "../parse/nodes.js";
import type { Outline } from "../parse/outline.js";
import { isReplaceable } from "../parse/repair/broken-values.js";
import { tooDeep } from "../parse/settings.js";
import { faultOf, lacksCommaAfter, refuseIfKeysRepeat, refuseIfMembersBroken } from "./broken.js";
import { headerEdits } from "./comments/header.js";
import { hasRemarks, NO_REMARKS, noteAsMember, type Remarks, remarksOf, topCommentsOf } from "./comments/owned.js";
import { misreadComments } from "./comments/syntax.js";
import {
  type FlowStyle,
  firstMemberIndent,
  flowStyleOf,
  followsOneLineItem,
  type KeyStyle,
  memberIndent,
} from "./flow-style.js";
import { Output } from "./output.js";
import { arrange } from "./plan/arrange.js";
import { FlowSpacing } from "./plan/flow-spacing.js";
import { type Frame, keyStyleIn, TOP } from "./plan/frame.js";
import { dropComments, type Gap } from "./plan/gap.js";
import { keptWithoutCell, withKeptComments } from "./plan/kept.js";
import { layoutOf } from "./plan/layout.js";
import {
  isFrom,
  isSameScalar,
  isUnread,
  keepsStructure,
  type Member,
  membersAt,
  plainMembers,
  toMember,
} from "./plan/members.js";
import {
  expand,
  hasLooseComments,
  keepInner,
  type LooseLines,
  looseLinesOf,
  planInline,
  planLines,
  withOpening,
} from "./plan/new-plan.js";
import type { Plan, Spacing } from "./plan/plan.js";
import { type MemberWriter, PlanWriter } from "./plan/write-plan.js";
import type { Span } from "./text-edits.js";

const NO_CUTS: readonly Span[] = [];

/** For printing a whole value into an empty document. */
export interface PrintOptions {
  /** One level of indentation; "" for one line without spaces. */
  readonly step: string;
  /**
   * What comes along from where values were parsed: what they mean in YAML (tags and plain scalars), also comments and
   * the spelling of numbers, or also the layout.
   */
  readonly keeps: "meaning" | "comments" | "layout";
}

/** Compares the model with the outline and writes what differs. Subclasses know how a format spells things. */
export abstract class Writer<Source extends Outline = Outline> implements MemberWriter {
  readonly out: Output;
  protected readonly path: PathStep[] = [];
  private readonly ancestors = new Set<Container>();
  private readonly commentsFit = new Map<Outline, boolean>();
  private readonly keyStyles = new WeakMap<Frame, KeyStyle>();
  /** The length of the path at the outermost value around the work that a program wants on one line. */
  private flowDepth: number | undefined;
  /** Whether the root is written anew below the comments at the top of the text. */
  protected isTopKept = false;
  /** The broken node whose text is being replaced. */
  private mending = NO_NODE;

  constructor(
    protected readonly host: Source,
    protected readonly printing?: PrintOptions,
  ) {
    this.out = new Output(host);
  }

  /** Writes a value whose old text is ahead of the cursor. */
  protected abstract writeValue(member: Member, frame: Frame): void;

  /** Writes a value in place of broken text, of which nothing may stay. */
  protected abstract writeOverBroken(member: Member, frame: Frame): void;

  protected abstract writeKey(member: Member, frame: Frame): void;

  /** Writes the value of a document that had none. */
  protected abstract writeFirstValue(member: Member): void;

  protected abstract print(member: Member, frame: Frame, indent: string | undefined, beside: readonly string[]): void;

  /** The column for the frame of the collection at `node`. */
  protected abstract columnOf(node: number): number;

  protected get outline(): Source {
    return this.out.outline as Source;
  }

  protected get style(): FlowStyle {
    const style = flowStyleOf(this.outline);
    const step = this.printing?.step;
    if (step === undefined) return style;
    return step === "" ? { ...style, step, space: "", keys: { ...style.keys, colon: ":" } } : { ...style, step };
  }

  writeDocument(root: Slot): Output {
    try {
      withinEngineLimits(() => {
        const member = { ...toMember(undefined, root, undefined), node: this.host.root, note: {} };
        if (chosenStyleOf(member) === "flow") this.flowDepth = 0;
        if (member.node !== NO_NODE) this.writeOrMend(member, TOP);
        else if (root.value !== null || this.printing) this.writeFirstValue(member);
      });
    } catch (error) {
      if (!(error instanceof OrdocError) || this.path.length === 0) throw error;
      const path = [...this.path, ...(error.path ?? [])];
      throw amend(error, { path }, `In ${showPath(this.path.slice(0, 20))}: ${error.reason}`);
    }
    const out = withinEngineLimits(() => this.out.finish());
    const { header } = noteOf(root);
    if (!header) return out;
    // A template has the same rules for the header as for any comment.
    const { above } = this.remarksOf(toMember(undefined, withNote(newSlot(null), { above: header }), undefined));
    out.correct(headerEdits(out.toString(), this.host, above, out.eol));
    return out;
  }

  writeMember(member: Member, index: number, frame: Frame): void {
    this.openMember(member, index);
    if (frame.isMap) this.writeKey(member, frame);
    if (member.isDeferred) this.keepDeferred(member, frame);
    else this.writeOrMend(member, frame);
    this.closeMember();
  }

  printMember(
    member: Member,
    index: number,
    frame: Frame,
    indent: string | undefined,
    beside: readonly string[],
  ): void {
    this.openMember(member, index);
    this.print(member, frame, indent, beside);
    this.closeMember();
  }

  remarksOf(member: Member): Remarks {
    const isBare = this.printing?.keeps === "meaning";
    return isBare ? NO_REMARKS : remarksOf(placeOf(member), noteAsMember(member, member.holder), this.host.format);
  }

  /** The text of a number that was given or parsed with a spelling. */
  protected spellingOf(member: Member): string | undefined {
    return this.printing?.keeps === "meaning" ? member.note.spelling : spellingOf(member);
  }

  /** Where a container was parsed, unless that is the broken text which is being replaced. */
  protected originToCopy(value: Container): Origin | undefined {
    const { host, mending } = this;
    const origin = originOf(value);
    if (mending === NO_NODE || origin?.source !== host) return origin;
    const isWithin = origin.node >= mending && origin.node < host.after(mending);
    return isWithin && faultOf(host, origin.node) ? undefined : origin;
  }

  /** Like `indentAt`. Broken brackets on one line stay on it. */
  protected indentOverBroken(node: number, frame: Frame): string | undefined {
    const { outline } = this;
    return outline.isCollection(node) && !hasBreak(outline.slice(node)) ? undefined : this.indentAt(node, frame);
  }

  /** Passes over a value that nobody has read. */
  protected keepDeferred(_member: Member, _frame: Frame): void {}

  /** The stretches to cut from a collection that needs no plan; undefined for one that does. */
  protected deletionsIn(_members: readonly Member[], _frame: Frame): Span[] | undefined {
    return undefined;
  }

  /** Whether the comments of `source` can be copied as they are. If not, its collections are printed anew. */
  protected canCopyComments(source: Outline): boolean {
    if (source === this.host) return true;
    const fit = this.commentsFit.get(source) ?? misreadComments(source, this.host.format).length === 0;
    this.commentsFit.set(source, fit);
    return fit;
  }

  protected keyStyle(frame: Frame): KeyStyle {
    const style = this.keyStyles.get(frame) ?? keyStyleIn(frame, this.outline) ?? this.defaultKeyStyle(frame);
    this.keyStyles.set(frame, style);
    return style;
  }

  protected defaultKeyStyle(_frame: Frame): KeyStyle {
    return this.style.keys;
  }

  /** Whether a container can be written into the text of the collection at `node`. */
  protected fitsLayout(value: Container, node: number): boolean {
    const { outline } = this;
    if (!outline.isCollection(node) || outline.isMap(node) === Array.isArray(value)) return false;
    return originOf(value) ? isFrom(value, outline, node) : outline.kind(node) !== Kind.Pair;
  }

  /** The indentation for a new value in place of `node`; undefined if it must stay on one line. */
  protected indentAt(node: number, frame: Frame): string | undefined {
    const { outline } = this;
    if (frame !== TOP) return frame.isFlow ? memberIndent(outline, node, frame.node) : undefined;
    const isBare = !outline.hasChildren(node) && !outline.settings.many;
    return hasBreak(isBare ? outline.skeleton : outline.slice(node))
      ? (indentBefore(outline.skeleton, outline.start(node)) ?? "")
      : undefined;
  }

  /** Writes a container that fits the layout at `node`. `open` replaces the gap before its first member. */
  protected writeCollection(value: Container, node: number, parent: Frame, open?: (gap: Gap) => Gap): void {
    const { outline, out } = this;
    const children = outline.children(node);
    const isFlow = !outline.isBlock(node);
    const frame: Frame = { isFlow, isMap: outline.isMap(node), column: this.columnOf(node), node, children, parent };
    this.enter(value);
    const members = membersAt(value, children);
    refuseIfKeysRepeat(outline, node, members);
    const needsPlan = open || keptWithoutCell(value, this.host.format).length > 0;
    const cuts = needsPlan ? undefined : keepsStructure(members, children) ? NO_CUTS : this.deletionsIn(members, frame);
    if (cuts) {
      let next = 0;
      for (let index = 0; index < members.length; index++) {
        const member = members[index] as Member;
        const cut = cuts[next];
        if (cut && cut.to <= outline.start(member.node)) out.cut(cuts[next++] as Span);
        this.writeMember(member, index, frame);
      }
      if (next < cuts.length) out.cut(cuts[next] as Span);
    } else {
      refuseIfMembersBroken(outline, node, members);
      const plan = withKeptComments(this.planFor(value, members, frame), value, this.host.format, isFlow);
      const { start, end } = layoutOf(outline, node);
      if (!open) out.keepTo(start);
      new PlanWriter(this, open ? withOpening(plan, open) : plan, frame).write();
      out.cursor = end;
    }
    this.ancestors.delete(value);
  }

  /** The plan for a parsed collection whose members have changed. */
  protected planFor(value: Container, members: Member[], frame: Frame): Plan {
    return frame.children.length > 0 ? this.replan(value, members, frame) : this.planFilling(members, frame);
  }

  protected isUntouched(value: Container, node: number): boolean {
    return isFrom(value, this.outline, node) && isUnread(value);
  }

  /**
   * How many comments from the top of a document are in the output before its root, `value`, is written in `frame`.
   * Those of an item stand above its dash, and the host's own stay where they are.
   */
  protected countTopWritten(value: Container, frame: Frame): number {
    const isItem = frame !== TOP && !frame.isMap;
    return isItem || (this.isTopKept && originOf(value)?.source === this.host) ? topCommentsOf(value).length : 0;
  }

  protected membersToPrint(value: Container): Member[] {
    return plainMembers(value);
  }

  /** Prints a container with a new layout, which `plan` chooses. */
  protected printCollection(
    value: Container,
    frame: Pick<Frame, "isFlow" | "column" | "parent">,
    plan: (members: Member[], loose: LooseLines) => Plan,
  ): void {
    this.enter(value);
    const members = this.membersToPrint(value);
    const [top = [], ...rest] =
      this.printing?.keeps === "meaning" ? [] : looseLinesOf(value, members, this.host.format);
    const loose = [dropComments(top, this.countTopWritten(value, frame.parent ?? TOP)), ...rest];
    new PlanWriter(this, withKeptComments(plan(members, loose), value, this.host.format, frame.isFlow), {
      ...frame,
      isMap: !Array.isArray(value),
      node: NO_NODE,
      children: [],
    }).write();
    this.ancestors.delete(value);
  }

  /** Prints a container in brackets: on lines below `given`, or on one line if that is undefined. */
  protected printFlow(value: Container, parent: Frame, given: string | undefined, chosen?: Style): void {
    const isMap = !Array.isArray(value);
    const isOneLine = this.flowDepth !== undefined || this.printing?.step === "";
    const usual = (): string | undefined => (this.followsOneLineItem(isMap, parent) ? undefined : given);
    const indent = isOneLine ? undefined : chosen === "block" ? (given ?? this.out.lineIndent()) : usual();
    this.out.write(isMap ? "{" : "[");
    this.printCollection(value, { isFlow: true, column: parent.column, parent }, (members, loose) =>
      this.planFlow(members, loose, isMap, parent, indent),
    );
    this.out.write(isMap ? "}" : "]");
  }

  protected followsOneLineItem(isMap: boolean, frame: Frame): boolean {
    return !frame.isMap && followsOneLineItem(this.outline, frame.children.at(-1), isMap);
  }

  protected blockSpacing(column: number): Spacing {
    return { eol: this.out.eol, indent: spaces(column), closeIndent: "", space: "" };
  }

  private openMember({ key, note }: Member, index: number): void {
    this.path.push(key ?? index);
    if (note.chosenStyle === "flow") this.flowDepth ??= this.path.length;
  }

  private closeMember(): void {
    if (this.flowDepth === this.path.length) this.flowDepth = undefined;
    this.path.pop();
  }

  private wantsBlankLine({ note }: Member): boolean {
    return note.blankAbove === true && this.flowDepth === undefined && !this.printing;
  }

  private writeOrMend(member: Member, frame: Frame): void {
    if (!this.mends(member)) {
      this.writeValue(member, frame);
      return;
    }
    this.mending = member.node;
    this.writeOverBroken(member, frame);
    this.mending = NO_NODE;
    this.out.mended.push(member.node);
    if (frame.isFlow && lacksCommaAfter(this.host, member.node, frame)) this.out.write(",");
  }

  /** Whether a member takes the place of a broken value, and is not just that value as it was guessed. */
  private mends(member: Member): boolean {
    const { host } = this;
    if (host.faults.length === 0 || this.out.isRelocating) return false;
    const { value, node, slot } = member;
    const fits = isContainer(value) ? this.fitsLayout(value, node) : isSameScalar(member, host, node);
    return (noteOf(slot).mends === true || !fits) && isReplaceable(host, node);
  }

  private enter(value: Container): void {
    const { maxDepth } = this.host.settings;
    if (this.ancestors.has(value)) throw cycleError([]);
    if (this.ancestors.add(value).size > maxDepth)
      throw new OrdocError("MAX_DEPTH", tooDeep(maxDepth), { advice: RAISE_MAX_DEPTH });
  }

  private planFlow(
    members: Member[],
    loose: LooseLines,
    isMap: boolean,
    parent: Frame,
    indent: string | undefined,
  ): Plan {
    const { style } = this;
    const isTight = parent.isFlow && parent.isMap && !this.keyStyle(parent).colon.endsWith(" ");
    const around = {
      eol: () => this.out.eol,
      step: () => style.step,
      outerIndent: () => indent ?? this.out.lineIndent(),
      memberIndent: () => undefined,
      space: () => (isTight ? "" : style.space),
    };
    const spacing = new FlowSpacing(around, parent.column);
    const needsLine = (member: Member): boolean => hasRemarks(this.remarksOf(member)) || this.wantsBlankLine(member);
    if (hasLooseComments(loose) || members.some(needsLine) || (indent !== undefined && members.length > 0))
      return planLines(members, spacing, loose, style.trailingComma);
    return planInline(members, spacing, isMap ? style.mapPadding : style.arrayPadding);
  }

  private planFilling(members: Member[], { node, isMap, parent = TOP }: Frame): Plan {
    const { outline } = this;
    const [inner] = layoutOf(outline, node).gaps as [Gap];
    const indent = inner.breaks ? outline.source.lineIndent(outline.start(node)) : this.indentAt(node, parent);
    return keepInner(this.planFlow(members, [], isMap, parent, indent), inner);
  }

  private replan(value: Container, members: Member[], frame: Frame): Plan {
    const { outline } = this;
    const { node, children, column, isMap } = frame;
    const kept = originOf(value)?.keptComments;
    if (!frame.isFlow) return arrange(members, outline, node, this.blockSpacing(column), kept);
    const around = {
      eol: () => this.out.eol,
      step: () => this.style.step,
      outerIndent: () => outline.source.lineIndent(outline.start(node)),
      memberIndent: () => firstMemberIndent(outline, children, node),
      space: () => (isMap ? (this.keyStyle(frame).colon.endsWith(" ") ? " " : "") : this.style.space),
    };
    const plan = arrange(members, outline, node, new FlowSpacing(around, column), kept);
    const needsLines = (member: Member): boolean =>
      this.wantsBlankLine(member) ||
      (member.node === NO_NODE
        ? hasRemarks(this.remarksOf(member))
        : this.host.format !== "json" && Boolean(member.note.above?.length || member.note.beside?.length));
    const isOneLine = !plan.closing.breaks && plan.placements.every(({ gap }) => !gap.breaks);
    return isOneLine && members.some(needsLines) ? expand(plan) : plan;
  }
}
