import { originOf } from "../../../model/provenance/provenance.js";
import { placeOf } from "../../../model/provenance/slots/note.js";
import type { Container } from "../../../model/values/types.js";
import { NO_NODE } from "../../../parse/nodes.js";
import { barePlaceholdersIn } from "../../../parse/yaml/lenient/bare-placeholders.js";
import type { YamlOutline } from "../../../parse/yaml/outline.js";
import type { Template } from "../../../parse/yaml/template/template.js";
import type { Remarks } from "../../comments/owned.js";
import { mayWritePlaceholders, openerFor } from "../../guards/template-delimiters.js";
import { holdsDelimiter } from "../../guards/template-refusals.js";
import type { Frame } from "../../plan/frame.js";
import type { Member } from "../../plan/members.js";
import type { LooseLines } from "../../plan/new-plan.js";
import type { Plan } from "../../plan/plan.js";
import type { WriteTarget } from "../../yaml/anchors.js";
import type { Spot } from "../../yaml/scalar-printer.js";
import { YamlWriter } from "../../yaml/writer.js";

/** Refuses new strings, keys and comments that the template's engine would run, unless they were meant for it. */
export class DelimiterWriter extends YamlWriter {
  private readonly opener: RegExp;
  /**
   * Set once text is copied that has a `{{ … }}` which was read strictly. That is a map in the model and a placeholder
   * in the text, so the two cannot be compared.
   */
  protected copiesStrictPlaceholder = false;

  constructor(host: YamlOutline, template: Template) {
    super(host);
    this.opener = openerFor(template);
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
    if (key !== outline.keyText(outline.keyOf(node))) this.checkTexts([key]);
    super.writeKey(member, frame);
  }

  protected override print(member: Member, frame: Frame, indent: string | undefined, beside: readonly string[]): void {
    if (member.key !== undefined && this.placeholderKeyOf(member) === undefined) this.checkTexts([member.key]);
    super.print(member, frame, indent, beside);
  }

  protected override parsedKey(member: Member, frame: Frame): string | undefined {
    return this.placeholderKeyOf(member) ?? super.parsedKey(member, frame);
  }

  protected override printContent(target: WriteTarget, spot: Spot): boolean {
    const { value } = target.member;
    if (typeof value === "string" && target.alias === undefined) this.checkString(value, target);
    return super.printContent(target, spot);
  }

  protected checkString(value: string, { model }: WriteTarget): void {
    const [source, node = 0] = model ?? [];
    const isAsWritten = source !== undefined && mayWritePlaceholders(source) && source.holds(node, value);
    if (!isAsWritten) this.checkTexts([value]);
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

  /**
   * Text with delimiters that are not meant for the engine is printed anew, so that each string and comment is checked.
   */
  protected override canCopyText(source: YamlOutline, node: number): boolean {
    if (!mayWritePlaceholders(source)) return !this.opener.test(source.text) && super.canCopyText(source, node);
    if (!source.structure && barePlaceholdersIn(source).length > 0) this.copiesStrictPlaceholder = true;
    return super.canCopyText(source, node);
  }

  /** Whether a member was parsed from a text whose delimiters are meant for the engine. */
  private isTrusted(member: Member): boolean {
    const source = placeOf(member)?.source;
    return source !== undefined && mayWritePlaceholders(source);
  }

  /** The text that a key was parsed with, if it has delimiters that are meant for the engine. */
  protected placeholderKeyOf(member: Member): string | undefined {
    const place = this.opener.test(member.key ?? "") && this.isTrusted(member) ? placeOf(member) : undefined;
    const key = place?.source.keyOf(place.node) ?? NO_NODE;
    return key >= 0 && place?.source.keyText(key) === member.key ? place?.source.slice(key) : undefined;
  }

  protected checkGivenComments({ note: { above = [], beside = [] } }: Member): void {
    this.checkTexts([...above, ...beside]);
  }

  private checkTexts(texts: readonly string[]): void {
    for (const text of texts) {
      const delimiter = this.opener.exec(text)?.[0];
      if (delimiter) throw holdsDelimiter(text, delimiter);
    }
  }
}
