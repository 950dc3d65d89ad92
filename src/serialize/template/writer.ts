import type { PathStep } from "../../base/path.js";
import { placeOf } from "../../model/provenance/note.js";
import { originOf, provenanceOf } from "../../model/provenance/provenance.js";
import type { Slot } from "../../model/values/slot.js";
import { type Container, isContainer } from "../../model/values/types.js";
import { Kind, NO_NODE } from "../../parse/nodes.js";
import { findActions } from "../../parse/yaml/lenient/actions.js";
import { barePlaceholdersIn } from "../../parse/yaml/lenient/bare.js";
import { statedIndent } from "../../parse/yaml/lenient/roles.js";
import type { TemplateStructure } from "../../parse/yaml/lenient/structure.js";
import type { YamlOutline } from "../../parse/yaml/outline.js";
import type { Remarks } from "../comments/owned.js";
import type { Output } from "../output.js";
import type { Frame } from "../plan/frame.js";
import type { Gap } from "../plan/gap.js";
import { isUnchanged, type Member, plainMembers } from "../plan/members.js";
import type { LooseLines } from "../plan/new-plan.js";
import type { Plan } from "../plan/plan.js";
import type { Target } from "../yaml/anchors.js";
import type { Spot } from "../yaml/scalar-printer.js";
import { YamlWriter } from "../yaml/writer.js";
import { mayWritePlaceholders, openerFor } from "./delimiters.js";
import { withNewKeysOutside, withNewMembersOutside } from "./placement.js";
import {
  crossesDirective,
  disturbsDirective,
  holdsDelimiter,
  partsFromIndent,
  refuseIfInBranches,
} from "./refusals.js";
import { type Carried, review } from "./review.js";

/** The YAML writer with the rules of a template. Every change passes it, whether made by path or to a live value. */
export class TemplateWriter extends YamlWriter {
  private readonly opener: RegExp;
  private readonly carried: Carried[] = [];
  /** A `{{ … }}` that was read strictly is a map in the model, and a placeholder in the text. */
  private copiesStrictPlaceholder = false;

  constructor(
    host: YamlOutline,
    private readonly structure: TemplateStructure,
  ) {
    super(host);
    this.opener = openerFor(structure.template);
  }

  override writeDocument(root: Slot): Output {
    const out = super.writeDocument(root);
    const value = this.copiesStrictPlaceholder ? undefined : root.value;
    review(this.host, this.structure.template, out, value, this.carried);
    return out;
  }

  override writeMember(member: Member, index: number, frame: Frame): void {
    this.checkGivenComments(member);
    super.writeMember(member, index, frame);
  }

  override remarksOf(member: Member): Remarks {
    const remarks = super.remarksOf(member);
    this.checkGivenComments(member);
    if (!this.isTrusted(member)) this.checkTexts([...remarks.above, ...remarks.beside, ...remarks.below]);
    return remarks;
  }

  protected override writeKey(member: Member, frame: Frame): void {
    const { outline } = this;
    const { key = "", node } = member;
    if (key !== outline.keyText(outline.keyOf(node))) {
      refuseIfInBranches(outline, node);
      this.checkTexts([key]);
    }
    super.writeKey(member, frame);
  }

  protected override print(member: Member, frame: Frame, indent: string | undefined, beside: readonly string[]): void {
    if (member.key !== undefined && this.placeholderKeyOf(member) === undefined) this.checkTexts([member.key]);
    super.print(member, frame, indent, beside);
  }

  protected override parsedKey(member: Member, frame: Frame): string | undefined {
    return this.placeholderKeyOf(member) ?? super.parsedKey(member, frame);
  }

  protected override swapValue(target: Target, frame: Frame): void {
    const { outline } = this;
    const { node } = target.member;
    refuseIfInBranches(outline, node);
    const continuation = outline.isPlaceholder(node) ? outline.structure?.continuationOf(node) : undefined;
    if (continuation) throw disturbsDirective(outline, continuation.from);
    super.swapValue(target, frame);
  }

  /** Directives that write more of a value can go on only with the block collection it is or becomes. */
  protected override replaceValue(target: Target, frame: Frame): void {
    const { outline } = this;
    const { node, value } = target.member;
    refuseIfInBranches(outline, node);
    const continuation = outline.structure?.writerIn(node) ?? outline.structure?.continuationOf(node);
    const keepsKind = outline.isBlock(node) && outline.isMap(node) !== Array.isArray(value);
    const canGoOn = this.isBlockCollection(target, frame) && (keepsKind || outline.kind(node) === Kind.Empty);
    if (continuation && !canGoOn) throw disturbsDirective(outline, continuation.from);
    super.replaceValue(target, frame);
  }

  /** A collection that directives go on with gets their indentation. */
  protected override clearSpot(member: Member, frame: Frame): Spot & { end: number } {
    const { structure } = this.outline;
    const spot = super.clearSpot(member, frame);
    const continuation = structure?.continuationOf(member.node);
    const column = continuation && structure?.indentOf(continuation);
    const leastColumn = frame.column + (Array.isArray(member.value) ? 0 : 1);
    return column !== undefined && column >= leastColumn ? { ...spot, column: spot.column ?? column } : spot;
  }

  protected override printValue(target: Target, spot: Spot): void {
    this.noteCarried(target.member, spot.frame);
    super.printValue(target, spot);
  }

  protected override printContent(target: Target, spot: Spot): boolean {
    const { value } = target.member;
    const [source, node = 0] = target.model ?? [];
    const isAsWritten = source !== undefined && mayWritePlaceholders(source) && source.holds(node, value);
    if (typeof value === "string" && target.alias === undefined && !isAsWritten) this.checkTexts([value]);
    return super.printContent(target, spot);
  }

  protected override printCollection(
    value: Container,
    frame: Pick<Frame, "isFlow" | "column" | "parent">,
    plan: (members: Member[], loose: LooseLines) => Plan,
  ): void {
    const source = originOf(value)?.source;
    super.printCollection(value, frame, (members, loose) => {
      if (!source || !mayWritePlaceholders(source)) this.checkTexts(loose.flat());
      return plan(members, loose);
    });
  }

  /** Text with delimiters that are not meant is printed anew, so that each of its strings and comments is checked. */
  protected override canCopyText(source: YamlOutline, node: number): boolean {
    if (!mayWritePlaceholders(source)) return !this.opener.test(source.text) && super.canCopyText(source, node);
    if (!source.structure && barePlaceholdersIn(source).length > 0) this.copiesStrictPlaceholder = true;
    return super.canCopyText(source, node);
  }

  /** Which item of a new array stands for an old one is a guess, and no guess may put an item into a condition. */
  protected override writeCollection(value: Container, node: number, parent: Frame, open?: (gap: Gap) => Gap): void {
    const { host, structure } = this;
    const isNewArray = this.outline === host && Array.isArray(value) && provenanceOf(value)?.isTakenOver !== undefined;
    for (const item of isNewArray ? plainMembers(value) : []) {
      const block = item.node === NO_NODE ? undefined : structure.innerBlockAt(node, host.memberStart(item.node));
      if (block && !isUnchanged(item, host, item.node)) throw disturbsDirective(host, block.from);
    }
    super.writeCollection(value, node, parent, open);
  }

  protected override planFor(value: Container, members: Member[], frame: Frame): Plan {
    const { host, structure } = this;
    if (this.outline !== host) return super.planFor(value, members, frame);
    this.checkMembers(members, frame);
    const ordered = frame.isMap ? withNewKeysOutside(members, frame.node, structure) : members;
    const plan = super.planFor(value, ordered, frame);
    return frame.children.length > 0 ? withNewMembersOutside(plan, frame, host, structure) : plan;
  }

  private checkMembers(members: readonly Member[], { node, children }: Frame): void {
    const { host } = this;
    const untouched = new Set(members.filter(({ note }) => !note.above && !note.beside).map((member) => member.node));
    for (const child of children) if (!untouched.has(child)) refuseIfInBranches(host, child);
    let previous = NO_NODE;
    for (const member of members) {
      if (member.node === NO_NODE || member.node < previous) refuseIfInBranches(host, node);
      if (member.node === NO_NODE) continue;
      const start = host.memberStart(member.node);
      const isPassed = member.node < previous && this.hasDirectives(start, host.end(previous));
      if (isPassed) throw crossesDirective(host, start);
      previous = member.node;
    }
  }

  private hasDirectives(from: number, to: number): boolean {
    const { template } = this.structure;
    return template.directivesBefore(from) < template.directivesBefore(to);
  }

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

  private isTrusted(member: Member): boolean {
    const source = placeOf(member)?.source;
    return source !== undefined && mayWritePlaceholders(source);
  }

  /** The text of a key with delimiters, if it was parsed with them where they are meant. */
  private placeholderKeyOf(member: Member): string | undefined {
    const place = this.opener.test(member.key ?? "") && this.isTrusted(member) ? placeOf(member) : undefined;
    const key = place?.source.keyOf(place.node) ?? NO_NODE;
    return key >= 0 && place?.source.keyText(key) === member.key ? place?.source.slice(key) : undefined;
  }

  private checkGivenComments({ note: { above = [], beside = [] } }: Member): void {
    this.checkTexts([...above, ...beside]);
  }

  private checkTexts(texts: readonly string[]): void {
    for (const text of texts) {
      const delimiter = this.opener.exec(text)?.[0];
      if (delimiter) throw holdsDelimiter(text, delimiter);
    }
  }
}
