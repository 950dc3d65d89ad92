import { OrdocError } from "../../../base/errors.js";
import { JSON_NUMBER } from "../../../model/values/scalars/numbers.js";
import { isContainer } from "../../../model/values/types.js";
import { unencodableIn } from "../../../parse/encoding.js";
import type { YamlOutline } from "../../../parse/yaml/outline.js";
import { NO_REMARKS, type Remarks } from "../../comments/owned.js";
import { literalText, quoteString } from "../../json/scalars.js";
import type { Member } from "../../plan/members.js";
import { escapesFor } from "../../spelling/escapes.js";
import { inFamilyOf } from "../../spelling/families.js";
import type { Model } from "../../spelling/model.js";
import type { WriteTarget } from "../../yaml/anchors.js";
import type { Spot } from "../../yaml/scalar-printer.js";
import { TemplateWriter } from "./template-writer.js";

/** Writes new values as JSON. What only YAML has, such as a tag, does not read back, and the review refuses it. */
export class JsonTemplateWriter extends TemplateWriter {
  /** As in any strict JSON, a value loses the comments that it was parsed with. */
  override remarksOf(member: Member): Remarks {
    this.checkGivenComments(member);
    return NO_REMARKS;
  }

  protected override checkGivenComments({ note: { above, beside } }: Member): void {
    if (!above?.length && !beside?.length) return;
    throw new OrdocError("COMMENT_NOT_ALLOWED", "This template renders JSON, which cannot hold a comment");
  }

  protected override isBlockCollection(): boolean {
    return false;
  }

  protected override formOf(): undefined {
    return undefined;
  }

  protected override canCopyText(source: YamlOutline, node: number): boolean {
    return source === this.host && super.canCopyText(source, node);
  }

  protected override parsedKey(member: Member): string {
    return this.placeholderKeyOf(member) ?? this.quoted(member.key ?? "");
  }

  protected override printContent(target: WriteTarget, spot: Spot): boolean {
    const { value } = target.member;
    const [source, node = 0] = target.model ?? [];
    if (isContainer(value) || (source?.isPlaceholder(node) && source.holds(node, value)))
      return super.printContent(target, spot);
    const old = source === this.host ? target.model : undefined;
    if (typeof value === "string") {
      this.checkString(value, target);
      this.out.write(this.quoted(value, old));
      return false;
    }
    const spelling = this.spellingOf(target.member);
    const text = spelling ?? (old && inFamilyOf(...old, value));
    this.out.write(text !== undefined && JSON_NUMBER.test(text) ? text : literalText(value, false));
    return false;
  }

  private quoted(text: string, old?: Model): string {
    return quoteString(text, '"', unencodableIn(this.host.source.encoding), escapesFor(text, this.host, old));
  }
}
