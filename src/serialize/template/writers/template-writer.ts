import type { PathStep } from "../../../base/path.js";
import { originOf, provenanceOf } from "../../../model/provenance/provenance.js";
import type { Slot } from "../../../model/values/slot.js";
import { type Container, isContainer, isFilled } from "../../../model/values/types.js";
import { lineEnd } from "../../../parse/lines.js";
import { Kind, NO_NODE } from "../../../parse/nodes.js";
import type { YamlOutline } from "../../../parse/yaml/outline.js";
import { findActions } from "../../../parse/yaml/template/actions.js";
import { statedIndent } from "../../../parse/yaml/template/roles.js";
import type { TemplateStructure } from "../../../parse/yaml/template/structure.js";
import {
  crossesDirective,
  disturbsDirective,
  partsFromIndent,
  refuseIfInBranches,
} from "../../guards/template-refusals.js";
import type { Frame } from "../../plan/frame.js";
import type { Gap } from "../../plan/gap.js";
import { layoutOf } from "../../plan/layout.js";
import { isFrom, isUnchanged, type Member, plainMembers } from "../../plan/members.js";
import { planLines } from "../../plan/new-plan.js";
import type { Plan } from "../../plan/plan.js";
import type { WriteTarget } from "../../yaml/anchors.js";
import type { Spot } from "../../yaml/scalar-printer.js";
import type { StringForm, StringPlace } from "../../yaml/strings.js";
import type { Caution } from "../caution.js";
import { actionAbove, columnBelow } from "../entries-below-action.js";
import { isUnplaced, Placing } from "../placing/placing.js";
import { OriginTracker } from "../review/origin-tracker.js";
import type { CarriedValue, WriterReport } from "../review/review.js";
import { DelimiterWriter } from "./delimiter-writer.js";

/** A new key that was written at another place than its map has it. */
export interface RelocatedKey {
  readonly member: Member;
  /** The key that it was written before. */
  readonly next: string | undefined;
}

/** Whether an array was given whole in place of an old one, whose layout it has taken over. */
const isNewArray = (value: Container): boolean =>
  Array.isArray(value) && provenanceOf(value)?.isTakenOver !== undefined;

/** The YAML writer with the rules of a template. Every change passes it, whether made by path or to a live value. */
export class TemplateWriter extends DelimiterWriter {
  readonly relocatedKeys: RelocatedKey[] = [];
  private readonly tracker: OriginTracker;
  private readonly carried: CarriedValue[] = [];
  /** For a new item that takes the place of a deleted one, the node of that one. */
  private readonly replaced = new Map<Member, number>();
  private readonly filledOrEmptied: CarriedValue[] = [];

  constructor(
    host: YamlOutline,
    private readonly structure: TemplateStructure,
    private readonly caution: Caution,
  ) {
    super(host, structure.template);
    this.tracker = new OriginTracker(host);
  }

  /** What the review needs to know, once `root` is written. */
  reportOn(root: Slot): WriterReport {
    const { out, tracker, carried, filledOrEmptied } = this;
    return {
      out,
      tracker,
      carried,
      filledOrEmptied,
      value: this.copiesStrictPlaceholder ? undefined : root.value,
    };
  }

  override writeMember(member: Member, index: number, frame: Frame): void {
    this.tracker.enter(this.outline === this.host ? member.node : undefined);
    super.writeMember(member, index, frame);
    this.tracker.leave();
  }

  protected override writeKey(member: Member, frame: Frame): void {
    const { outline } = this;
    if (member.key !== outline.keyText(outline.keyOf(member.node))) refuseIfInBranches(outline, member.node);
    super.writeKey(member, frame);
  }

  protected override print(member: Member, frame: Frame, indent: string | undefined, beside: readonly string[]): void {
    this.tracker.enter(this.replaced.get(member));
    super.print(member, frame, indent, beside);
    this.tracker.leave();
  }

  protected override swapValue(target: WriteTarget, frame: Frame): void {
    refuseIfInBranches(this.outline, target.member.node);
    if (!this.writeAmongDirectives(target, frame)) super.swapValue(target, frame);
  }

  protected override replaceValue(target: WriteTarget, frame: Frame): void {
    refuseIfInBranches(this.outline, target.member.node);
    if (!this.writeAmongDirectives(target, frame)) super.replaceValue(target, frame);
  }

  protected override formOf(value: string, place: StringPlace): StringForm | undefined {
    return this.caution.quotesLines && !place.chosen ? undefined : super.formOf(value, place);
  }

  /** If a directive writes more of a value, its new members get the indentation of that directive's output. */
  protected override clearSpot(member: Member, frame: Frame): Spot & { end: number } {
    const { structure } = this.outline;
    const spot = super.clearSpot(member, frame);
    const continuation = structure?.continuationOf(member.node);
    const column = continuation && structure?.indentOf(continuation);
    const leastColumn = frame.column + (Array.isArray(member.value) ? 0 : 1);
    return column !== undefined && column >= leastColumn ? { ...spot, column: spot.column ?? column } : spot;
  }

  protected override printValue(target: WriteTarget, spot: Spot): void {
    const { value } = target.member;
    const head = isContainer(value) ? actionAbove(this.host, value) : undefined;
    if (head !== undefined) throw disturbsDirective(this.host, this.host.start(head));
    this.noteCarried(target.member, spot.frame);
    super.printValue(target, spot);
  }

  /** Which item of a new array stands for an old one is a guess, and no guess may put an item into a condition. */
  protected override writeCollection(value: Container, node: number, parent: Frame, open?: (gap: Gap) => Gap): void {
    const { host, structure } = this;
    for (const item of this.outline === host && isNewArray(value) ? plainMembers(value) : []) {
      const block = item.node === NO_NODE ? undefined : structure.innerBlockAt(node, host.memberStart(item.node));
      if (block && !isUnchanged(item, host, item.node)) throw disturbsDirective(host, block.from);
    }
    super.writeCollection(value, node, parent, open);
  }

  protected override planFor(value: Container, members: Member[], frame: Frame): Plan {
    const { host, structure } = this;
    if (this.outline !== host) return super.planFor(value, members, frame);
    this.checkMembers(members, frame);
    if (members.length === 0 && frame.node === host.root && !frame.isFlow) {
      // The lines of the root start the text, so no line break goes before them.
      const plan = super.planFor(value, members, frame);
      return { ...plan, closing: { ...plan.closing, eol: layoutOf(host, frame.node).gaps[0]?.eol ?? "" } };
    }
    if (frame.children.length === 0 || !members.some(isUnplaced)) return super.planFor(value, members, frame);
    const placing = new Placing(host, structure, frame, this.caution);
    const replaced = this.noteReplacedEnd(value, members, frame);
    const ordered = placing.ordered(members, replaced);
    if (ordered.some((member, index) => member !== members[index])) {
      for (const [index, member] of ordered.entries())
        if (isUnplaced(member)) this.relocatedKeys.push({ member, next: ordered[index + 1]?.key });
    }
    return placing.withLinesShifted(super.planFor(value, ordered, frame));
  }

  /**
   * If a whole new array ends in new items where the old one had others, they take the place of those, and are not
   * appended behind the directives that follow. Returns the node of the first item that is gone.
   */
  private noteReplacedEnd(value: Container, members: readonly Member[], { children }: Frame): number | undefined {
    const last = members.at(-1) as Member;
    if (!isNewArray(value) || last.node !== NO_NODE) return undefined;
    const lastKept = members.reduce((latest, { node }) => Math.max(latest, node), NO_NODE);
    const gone = children.find((child) => child > lastKept);
    if (gone !== undefined) this.replaced.set(last, gone);
    return gone;
  }

  /**
   * Writes a collection that directives fill too, if it gains its first member of its own or loses its last. The
   * directives stay where they are, and an emptied collection gets no `{}` or `[]`. Returns false, having written
   * nothing, for any other value.
   */
  private writeAmongDirectives({ member, alias, anchor, tag }: WriteTarget, frame: Frame): boolean {
    const { host, structure } = this;
    const { value, node, note } = member;
    if (this.outline !== host || !isContainer(value) || frame.isFlow) return false;
    const keepsProperties = alias === undefined && anchor === host.anchorOf(node) && tag === host.tagOf(node);
    if (!keepsProperties || note.beside) return false;
    const path = [...this.path];
    if (actionAbove(host, value) === node) {
      if (isFilled(value)) this.filledOrEmptied.push({ node, path });
      this.writeBelow(value, node, frame, columnBelow(host, node) ?? 0);
      return true;
    }
    if (host.isBlock(node)) {
      const isEmptied = !isFilled(value) && isFrom(value, host, node) && provenanceOf(value)?.isTakenOver === undefined;
      if (!isEmptied || structure.writersIn(node).length === 0) return false;
      this.filledOrEmptied.push({ node, path });
      this.writeCollection(value, node, frame);
      return true;
    }
    const writer = host.kind(node) === Kind.Empty ? structure.continuationOf(node) : undefined;
    const isFilledList = Array.isArray(value) && isFilled(value);
    if (!writer || !isFilledList || actionAbove(host, value) !== undefined) return false;
    if (structure.branchAt(structure.reachOf(node)) !== structure.branchAt(host.memberStart(node))) return false;
    this.noteCarried(member, frame);
    this.writeBelow(value, node, frame, structure.indentOf(writer) ?? frame.column + this.blockStyle.dashStep);
    return true;
  }

  /**
   * Writes the members of `value` below the key at `node`. New items go after those that the directives write, and new
   * keys before them, where no trimming can reach them.
   */
  private writeBelow(value: Container, node: number, frame: Frame, column: number): void {
    const { host, structure } = this;
    if (!isFilled(value)) return;
    this.out.keepTo(lineEnd(host.text, Array.isArray(value) ? structure.reachOf(node) : host.end(node)));
    const leastColumn = frame.column + (Array.isArray(value) && frame.isMap ? 0 : 1);
    const spacing = this.blockSpacing(column >= leastColumn ? column : frame.column + this.blockStyle.step);
    this.printCollection(value, { isFlow: false, column: spacing.indent.length, parent: frame }, (members, loose) =>
      planLines(members, spacing, loose),
    );
  }

  /** Refuses to change the members where several branches have their path, and to move one past a directive. */
  private checkMembers(members: readonly Member[], { node, children }: Frame): void {
    const { host } = this;
    const untouched = new Set(members.filter(({ note }) => !note.above && !note.beside).map((member) => member.node));
    for (const child of children) if (!untouched.has(child)) refuseIfInBranches(host, child);
    let previous = NO_NODE;
    for (const member of members) {
      if (member.node === NO_NODE || member.node < previous) refuseIfInBranches(host, node);
      if (member.node === NO_NODE) continue;
      const start = host.memberStart(member.node);
      const isPassed =
        member.node < previous && this.structure.template.directivesIn(start, host.end(previous)).length > 0;
      if (isPassed) throw crossesDirective(host, start);
      previous = member.node;
    }
  }

  /**
   * Notes a value that comes from another place in this text, for the review. It is refused if it goes to another
   * column and has an action with a fixed indentation, such as `nindent 4`.
   */
  private noteCarried({ value, node, note }: Member, frame: Frame): void {
    const { host } = this;
    const origin = (isContainer(value) ? originOf(value) : undefined) ?? note.from;
    const path: PathStep[] = [...this.path];
    if (origin?.source !== host || origin.node === node) return;
    this.carried.push({ node: origin.node, path });
    if (frame.column === host.outerColumn(origin.node)) return;
    const text = host.slice(origin.node);
    const fixed = findActions(text).find((action) => statedIndent(text, action) !== undefined);
    if (fixed) throw partsFromIndent(host, host.start(origin.node) + fixed.from);
  }
}
