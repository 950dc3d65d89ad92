import { originOf } from "../../model/provenance/provenance.js";
import { chosenStyleOf, styleOf, writtenAt } from "../../model/provenance/slots/tag-and-spelling.js";
import { type Container, isContainer, type JsonScalar } from "../../model/values/types.js";
import { unencodableIn } from "../../parse/encoding.js";
import { faultIn } from "../../parse/json/check.js";
import { hasBreak, skipSpaces } from "../../parse/lines.js";
import { Kind, NO_NODE } from "../../parse/nodes.js";
import type { Outline } from "../../parse/outline.js";
import { FORMATS } from "../../parse/settings.js";
import type { Span } from "../../parse/spans.js";
import { refuseIfBroken } from "../broken.js";
import { flowStyleOf, type Quote, quoteOf } from "../habits.js";
import { indentOverBroken } from "../mending.js";
import type { Reindent } from "../output.js";
import { type Frame, indentAt, TOP } from "../plan/frame.js";
import { fitsLayout, isScalarAt, type Member } from "../plan/members.js";
import { escapesFor } from "../spelling/escapes.js";
import { inFamilyOf } from "../spelling/families.js";
import { type Model, siblingOf } from "../spelling/model.js";
import { isRestyled, quoteFor } from "../spelling/styles.js";
import { Writer } from "../writer.js";
import { findDeletions } from "./deletions.js";
import { canBeBareKey, literalText, quoteString } from "./scalars.js";

/** Moves lines from under `from` to under `to`, and trades one indentation step for another. */
function rebase(from: string, to: string, fromStep: string, toStep: string): Reindent {
  return (indent) => {
    let [rest, result] = [indent.startsWith(from) ? indent.slice(from.length) : "", to];
    for (; fromStep !== "" && rest.startsWith(fromStep); rest = rest.slice(fromStep.length)) result += toStep;
    return result + rest;
  };
}

/** Whether the node's text has anything that only lenient reading accepts. */
function holdsDeparture(source: Outline, node: number): boolean {
  const isJson = source.format !== "yaml";
  return isJson && source.departures.length > 0 && faultIn(source.slice(node), "jsonc") !== undefined;
}

/** The writer for JSON, JSONC and JSON5. */
export class JsonWriter extends Writer {
  protected writeValue(member: Member, frame: Frame): void {
    const { outline, out } = this;
    const { value, node } = member;
    const keepsStyle = !isRestyled(member, outline, node);
    const isKept = !isContainer(value) ? isScalarAt(member, outline, node) : this.isUntouched(value, node);
    if (isKept && keepsStyle) return;
    if (isContainer(value) && keepsStyle && fitsLayout(value, outline, node)) {
      this.writeCollection(value, node, frame);
      return;
    }
    refuseIfBroken(outline, node);
    out.keepTo(outline.start(node));
    this.printInPlace(member, frame, isContainer(value) ? indentAt(outline, node, frame) : undefined);
  }

  protected writeOverBroken(member: Member, frame: Frame): void {
    const { outline, out } = this;
    const { node } = member;
    const isMissing = outline.start(node) === outline.end(node);
    out.keepTo(isMissing ? skipSpaces(outline.text, outline.start(node)) : outline.start(node));
    if (isMissing && outline.text[out.cursor - 1] === ":") out.write(this.keyStyle(frame).colon.split(":")[1] ?? "");
    this.printInPlace(member, frame, indentOverBroken(outline, node, frame));
  }

  /** Prints a value at the cursor, and passes over its old text. */
  private printInPlace(member: Member, frame: Frame, indent: string | undefined): void {
    const { outline, out } = this;
    const { value, node } = member;
    if (isContainer(value)) this.printContainer(value, member, frame, indent);
    else out.write(this.parsedText(member) ?? this.scalarText(value, member, [outline, node]));
    out.cursor = Math.max(out.cursor, outline.end(node));
  }

  protected writeKey({ key = "", node }: Member): void {
    const { outline } = this;
    const old = outline.keyOf(node);
    if (key === outline.keyText(old)) return;
    refuseIfBroken(outline, old);
    this.out.replace(outline.start(old), outline.end(old), this.keyText(key, quoteOf(outline, old), [outline, old]));
  }

  protected writeFirstValue(member: Member): void {
    const { out, host } = this;
    refuseIfBroken(host, NO_NODE);
    out.keepTo(host.to);
    if (out.currentLine().trim() !== "") out.newLine("");
    this.print(member, TOP, host.settings.many && !this.printing ? undefined : "");
    out.newLine("");
  }

  protected print(member: Member, frame: Frame, indent: string | undefined): void {
    const { key, value } = member;
    if (key !== undefined) {
      const { quote, colon } = this.keyStyle(frame);
      this.out.write((this.parsedKey(member) ?? this.keyText(key, quote)) + colon);
    }
    if (isContainer(value)) this.printContainer(value, member, frame, indent);
    else this.out.write(this.parsedText(member) ?? this.scalarText(value, member, this.modelOf(member)));
  }

  protected override deletionsIn(members: readonly Member[], frame: Frame): Span[] | undefined {
    return findDeletions(members, frame, this.outline);
  }

  protected columnOf(): number {
    return -1;
  }

  /** Whether the node's text is valid here. JSONC can hold the text of JSON, and JSON5 that of both. */
  private canCopyFrom(source: Outline, node: number): boolean {
    if (this.printing || holdsDeparture(source, node)) return false;
    return FORMATS.indexOf(source.format) <= FORMATS.indexOf(this.host.format);
  }

  private parsedText(member: Member): string | undefined {
    const written = writtenAt(member);
    const source = written?.source as Outline;
    if (!written || !this.canCopyFrom(source, written.node) || source.kind(written.node) === Kind.Broken)
      return undefined;
    return isRestyled(member, source, written.node) ? undefined : source.slice(written.node);
  }

  /** The text of a key in a map of this document that is printed anew. */
  private parsedKey(member: Member): string | undefined {
    const { host } = this;
    const key = member.node !== NO_NODE && originOf(member.holder)?.source === host ? host.keyOf(member.node) : NO_NODE;
    return key !== NO_NODE && host.keyText(key) === member.key ? host.slice(key) : undefined;
  }

  /** The scalar that a printed one has replaced, or for a new string its sibling. */
  private modelOf(member: Member): Model | undefined {
    const own = styleOf(member);
    const model = own ? ([own.source as Outline, own.node] as const) : undefined;
    const found = model ?? (typeof member.value === "string" ? siblingOf(member) : undefined);
    return found && this.canCopyFrom(...found) ? found : undefined;
  }

  private printContainer(value: Container, member: Member, frame: Frame, indent: string | undefined): void {
    const origin = this.mending.originToCopy(value);
    const source = origin?.source as Outline;
    if (origin) refuseIfBroken(source, origin.node);
    const spansLines = origin && hasBreak(source.slice(origin.node));
    const keepsStyle = origin && !isRestyled(member, source, origin.node);
    const canCopy = keepsStyle && this.canCopyFrom(source, origin.node) && this.canCopyComments(source);
    if (!canCopy || (spansLines && indent === undefined)) {
      this.printFlow(value, frame, indent, chosenStyleOf(member));
      return;
    }
    const { node } = origin;
    const base = spansLines ? source.source.lineIndent(source.start(node)) : "";
    const reindent = rebase(base, indent ?? "", flowStyleOf(source).step, this.style.step);
    this.out.enter(source, source.start(node), reindent);
    if (!this.isUntouched(value, node)) this.writeCollection(value, node, TOP);
    this.out.keepTo(source.end(node));
    this.out.leave();
  }

  private scalarText(value: JsonScalar, member: Member, model: Model | undefined): string {
    if (typeof value === "string")
      return this.quoted(value, quoteFor(chosenStyleOf(member)) ?? (model && quoteOf(...model)), model);
    return (
      this.spellingOf(member) ?? (model && inFamilyOf(...model, value)) ?? literalText(value, this.host.holdsNonFinite)
    );
  }

  private keyText(key: string, quote: Quote | undefined, model?: Model): string {
    return quote === undefined && canBeBareKey(key) ? key : this.quoted(key, quote, model);
  }

  private quoted(text: string, quote: Quote | undefined, model: Model | undefined): string {
    const { host } = this;
    const usual = this.outline.format === "json5" ? this.style.quote : '"';
    return quoteString(text, quote ?? usual, unencodableIn(host.source.encoding), escapesFor(text, host, model));
  }
}
