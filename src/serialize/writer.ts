import { RAISE_MAX_DEPTH } from "../base/advice.js";
import { amend, OrdocError, withinEngineLimits } from "../base/errors.js";
import { type PathStep, showPath } from "../base/path.js";
import { originOf } from "../model/provenance/provenance.js";
import { noteOf, placeOf, type Style, withNote } from "../model/provenance/slots/note.js";
import { chosenStyleOf, spellingOf } from "../model/provenance/slots/tag-and-spelling.js";
import { cycleError } from "../model/values/conversion/to-value.js";
import { newSlot, type Slot } from "../model/values/slot.js";
import type { Container } from "../model/values/types.js";
import { spaces } from "../parse/lines.js";
import { NO_NODE } from "../parse/nodes.js";
import type { Outline } from "../parse/outline.js";
import { tooDeep } from "../parse/settings.js";
import type { Span } from "../parse/spans.js";
import { refuseIfKeysRepeat, refuseIfMembersBroken } from "./broken.js";
import { commentsOpeningRoot } from "./comments/around-root.js";
import { headerEdits } from "./comments/header.js";
import { NO_REMARKS, noteAsMember, type Remarks, remarksOf } from "./comments/owned.js";
import { misreadComments } from "./comments/syntax.js";
import { type FlowStyle, flowStyleOf, followsOneLineItem, type KeyStyle } from "./habits.js";
import { Mending } from "./mending.js";
import { Output } from "./output.js";
import type { PlanContext } from "./plan/choose-plan.js";
import { planBrackets, planChanged, planFilled } from "./plan/choose-plan.js";
import { type Frame, keyStyleIn, TOP } from "./plan/frame.js";
import { dropComments, type Gap } from "./plan/gap.js";
import { keptWithoutCell, withKeptComments } from "./plan/kept-comments.js";
import { layoutOf } from "./plan/layout.js";
import {
  isFrom,
  isUnread,
  keepsStructure,
  type Member,
  membersToWrite,
  plainMembers,
  toMember,
} from "./plan/members.js";
import { type LooseLines, looseLinesOf, withOpening } from "./plan/new-plan.js";
import type { Plan, Spacing } from "./plan/plan.js";
import { type MemberWriter, PlanWriter } from "./plan/write-plan.js";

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

/**
 * Compares the values with the outline and writes what differs. Subclasses know how a format spells things.
 * To write is to go over a value's old text and keep what still holds; to print is to make new text.
 */
export abstract class Writer<Source extends Outline = Outline> implements MemberWriter, PlanContext {
  readonly out: Output;
  protected readonly mending: Mending;
  protected readonly path: PathStep[] = [];
  private readonly ancestors = new Set<Container>();
  private readonly commentsFit = new Map<Outline, boolean>();
  private readonly keyStyles = new WeakMap<Frame, KeyStyle>();
  /** Inside a value with the chosen style "flow", the length of the path to the outermost such value. */
  private flowDepth: number | undefined;
  /** Whether the comments that open the host's root were kept as text, while the root itself is printed anew. */
  protected isTopKept = false;

  constructor(
    protected readonly host: Source,
    protected readonly printing?: PrintOptions,
  ) {
    this.out = new Output(host);
    this.mending = new Mending(this.out);
  }

  /** Writes a value whose old text is ahead of the cursor. */
  protected abstract writeValue(member: Member, frame: Frame): void;

  /** Writes a value in place of broken text, of which nothing may stay. */
  protected abstract writeOverBroken(member: Member, frame: Frame): void;

  protected abstract writeKey(member: Member, frame: Frame): void;

  /** Writes the value of a document that had none. */
  protected abstract writeFirstValue(member: Member): void;

  /** Prints a member that has no text here. `indent` is that of its line, if it starts one. */
  protected abstract print(member: Member, frame: Frame, indent: string | undefined, beside: readonly string[]): void;

  /** The column for the frame of the collection at `node`. */
  protected abstract columnOf(node: number): number;

  protected get outline(): Source {
    return this.out.outline as Source;
  }

  get style(): FlowStyle {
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
    // The header passes through `remarksOf`, where a template's writer checks and marks comments.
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

  wantsBlankLine({ note }: Member): boolean {
    return note.blankAbove === true && this.flowDepth === undefined && !this.printing;
  }

  blockSpacing(column: number): Spacing {
    return { eol: this.out.eol, indent: spaces(column), closeIndent: "", space: "" };
  }

  /** The text of a number that was given or parsed with a spelling. */
  protected spellingOf(member: Member): string | undefined {
    return this.printing?.keeps === "meaning" ? member.note.spelling : spellingOf(member);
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

  keyStyle(frame: Frame): KeyStyle {
    const style = this.keyStyles.get(frame) ?? keyStyleIn(frame, this.outline) ?? this.defaultKeyStyle(frame);
    this.keyStyles.set(frame, style);
    return style;
  }

  protected defaultKeyStyle(_frame: Frame): KeyStyle {
    return this.style.keys;
  }

  /** Writes a container that fits the layout at `node`. `open` replaces the gap before its first member. */
  protected writeCollection(value: Container, node: number, parent: Frame, open?: (gap: Gap) => Gap): void {
    const { outline, out } = this;
    const children = outline.children(node);
    const isFlow = !outline.isBlock(node);
    const frame: Frame = { isFlow, isMap: outline.isMap(node), column: this.columnOf(node), node, children, parent };
    this.enter(value);
    const members = membersToWrite(value, children);
    refuseIfKeysRepeat(outline, node, members);
    const needsPlan = open || keptWithoutCell(value, this.host.format).length > 0;
    const cuts = needsPlan ? undefined : this.cutsIn(members, frame);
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
    return frame.children.length > 0 ? planChanged(this, value, members, frame) : planFilled(this, members, frame);
  }

  protected isUntouched(value: Container, node: number): boolean {
    return isFrom(value, this.outline, node) && isUnread(value);
  }

  /**
   * If `value` was a document's root, how many of the comments that open it are in the output already and must not be
   * repeated. For an item they were written above its dash, and for the host's own root they were kept in place.
   */
  protected countTopWritten(value: Container, frame: Frame): number {
    const isItem = frame !== TOP && !frame.isMap;
    return isItem || (this.isTopKept && originOf(value)?.source === this.host) ? commentsOpeningRoot(value).length : 0;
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
    let indent: string | undefined;
    if (!isOneLine && chosen === "block") indent = given ?? this.out.lineIndent();
    else if (!isOneLine && !this.followsOneLineItem(isMap, parent)) indent = given;
    this.out.write(isMap ? "{" : "[");
    this.printCollection(value, { isFlow: true, column: parent.column, parent }, (members, loose) =>
      planBrackets(this, members, loose, { isMap, parent, indent }),
    );
    this.out.write(isMap ? "}" : "]");
  }

  protected followsOneLineItem(isMap: boolean, frame: Frame): boolean {
    return !frame.isMap && followsOneLineItem(this.outline, frame.children.at(-1), isMap);
  }

  private cutsIn(members: readonly Member[], frame: Frame): readonly Span[] | undefined {
    return keepsStructure(members, frame.children) ? NO_CUTS : this.deletionsIn(members, frame);
  }

  private openMember({ key, note }: Member, index: number): void {
    this.path.push(key ?? index);
    if (note.chosenStyle === "flow") this.flowDepth ??= this.path.length;
  }

  private closeMember(): void {
    if (this.flowDepth === this.path.length) this.flowDepth = undefined;
    this.path.pop();
  }

  private writeOrMend(member: Member, frame: Frame): void {
    if (this.mending.isNeededFor(member)) this.mend(member, frame);
    else this.writeValue(member, frame);
  }

  private mend(member: Member, frame: Frame): void {
    this.mending.replace(member.node, frame, () => this.writeOverBroken(member, frame));
  }

  private enter(value: Container): void {
    const { maxDepth } = this.host.settings;
    if (this.ancestors.has(value)) throw cycleError([]);
    if (this.ancestors.add(value).size > maxDepth)
      throw new OrdocError("MAX_DEPTH", tooDeep(maxDepth), { advice: RAISE_MAX_DEPTH });
  }
}
