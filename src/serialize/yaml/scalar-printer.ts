import { chosenStyleOf, styleOf } from "../../model/provenance/slots/tag-and-spelling.js";
import { equalScalars, type JsonScalar } from "../../model/values/types.js";
import { lineEnd, spaces } from "../../parse/lines.js";
import { Kind } from "../../parse/nodes.js";
import { YamlOutline } from "../../parse/yaml/outline.js";
import { resolvePlain } from "../../parse/yaml/schema.js";
import { commentText } from "../comments/syntax.js";
import { isSymbol, quoteOf } from "../habits.js";
import { NO_ESCAPES } from "../json/scalars.js";
import type { Reindent } from "../output.js";
import type { Frame } from "../plan/frame.js";
import type { Member } from "../plan/members.js";
import { escapesFor } from "../spelling/escapes.js";
import { inFamilyOf } from "../spelling/families.js";
import { type Model, siblingOf } from "../spelling/model.js";
import { Writer } from "../writer.js";
import type { WriteTarget } from "./anchors.js";
import { guardNewBlock, guardParsedBlock } from "./block-guard.js";
import { type BlockStyle, blockStyleOf } from "./block-style.js";
import { canCopyScalar, readsAlike } from "./copying.js";
import { literalText, type StringContext, stringContextIn, yamlNumber } from "./scalars.js";
import { formOf, oneLine, type StringForm, type StringPlace } from "./strings.js";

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

interface LaidOutString {
  readonly target: WriteTarget;
  readonly place: StringPlace;
  readonly form: StringForm | undefined;
}

export const shiftBy =
  (shift: number): Reindent =>
  (indent) =>
    shift >= 0 ? spaces(shift) + indent : indent.replace(/^ +/, (leading) => leading.slice(-shift));

/** Prints YAML scalars: a parsed one as it was written, and a new one like the one it replaces. */
export abstract class ScalarPrinter extends Writer<YamlOutline> {
  /** The writer asks for a string's form before it prints the string, and wrapping it twice would be slow. */
  private lastLaidOut: LaidOutString | undefined;

  protected get blockStyle(): BlockStyle {
    const step = this.printing?.step.length;
    return step ? { step, dashStep: step } : blockStyleOf(this.host);
  }

  protected stringContext({ isFlow }: Frame, target?: WriteTarget): StringContext {
    const chosen = target && chosenStyleOf(target.member);
    // Only double quotes have escapes, so any other chosen style overrules the file's habit of escaping.
    const hasHabits = chosen === undefined || chosen === "double";
    return stringContextIn(this.host, isFlow, (text) =>
      hasHabits ? escapesFor(text, this.host, this.printing ? undefined : target?.model) : NO_ESCAPES,
    );
  }

  /** Returns true for a block scalar, which writes its own comment. */
  protected printScalar(value: JsonScalar, target: WriteTarget, spot: Spot): boolean {
    const { out } = this;
    const { frame } = spot;
    const [source, node = 0] = target.model ?? [];
    if (source && canCopyScalar(this.host, target, source, node, frame)) return this.copyScalar(source, node, spot);
    const familyText = this.familyTextOf(value, target, frame);
    if (familyText !== undefined || typeof value !== "string") {
      out.write(familyText ?? this.numberSpelling(target.member) ?? literalText(value as Exclude<JsonScalar, string>));
      return false;
    }
    const { place, form } = this.layOut(value, target, frame);
    if (form?.header !== undefined) this.printBlockScalar(form, target, spot, () => oneLine(value, place));
    else out.write(form ? form.lines[0] + this.indented(form.lines.slice(1), form.indent) : oneLine(value, place));
    return form?.header !== undefined;
  }

  /** A new scalar in the family of its model, unless it has a spelling, a style or a tag that says otherwise. */
  private familyTextOf(value: JsonScalar, target: WriteTarget, frame: Frame): string | undefined {
    const { member, tag } = target;
    const [source, node = 0] = target.model ?? this.siblingFor(target) ?? [];
    if (!source || !readsAlike(this.host, source)) return undefined;
    if (tag !== undefined && tag !== source.tagOf(node)) return undefined;
    // An ordinary parsed spelling does not count, since the `1` of a JSON text may stand for an integer or a float.
    const isSpelled =
      member.note.spelling !== undefined || (this.spellingOf(member) ?? String(value)) !== String(value);
    if (isSpelled || (chosenStyleOf(member) ?? "plain") !== "plain") return undefined;
    const text = inFamilyOf(source, node, value);
    if (text === undefined || (frame.isFlow && isSymbol(text))) return undefined;
    return equalScalars(resolvePlain(text, this.host.schema), value) ? text : undefined;
  }

  /** Each of the lines after a line break. */
  private indented(lines: readonly string[], indent: number): string {
    return lines.map((line) => this.out.eol + (line && spaces(indent) + line)).join("");
  }

  /** In YAML 1.2, a spelling that was given or parsed from YAML stays. Any other is made a number for 1.1 too. */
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

  private printBlockScalar(form: StringForm, { member, model }: WriteTarget, spot: Spot, inline: () => string): void {
    const { out } = this;
    const { header = "", lines, indent } = form;
    const [start, comment] = [out.mark(), this.headerComment(spot)];
    out.write(header + comment + this.indented(lines, indent));
    const block = { indent, outerColumn: Math.max(spot.frame.column, 0), keepsBlankLines: header.includes("+") };
    const isWanted = chosenStyleOf(member) !== undefined || (model?.[0].holds(model[1], member.value) ?? false);
    const replacesBlock = model?.[0].kind(model[1]) === Kind.BlockScalar;
    guardNewBlock(out, start, { ...block, replacesBlock }, isWanted ? undefined : () => inline() + comment);
  }

  /** Whether a value will be a block scalar, or may be copied as one. */
  protected mayBeBlockScalar(target: WriteTarget, frame: Frame): boolean {
    const { member, model } = target;
    if (model?.[0].kind(model[1]) === Kind.BlockScalar) return true;
    const { value } = member;
    return typeof value === "string" && this.layOut(value, target, frame).form?.header !== undefined;
  }

  protected formOf(value: string, place: StringPlace): StringForm | undefined {
    return formOf(value, place);
  }

  /** The item that a new string among parsed ones is written like. */
  private siblingFor({ member, model }: WriteTarget): Model | undefined {
    const sibling = model || this.printing || typeof member.value !== "string" ? undefined : siblingOf(member);
    return sibling?.[0].format === "yaml" ? sibling : undefined;
  }

  private layOut(value: string, target: WriteTarget, frame: Frame): LaidOutString {
    if (this.lastLaidOut?.target === target) return this.lastLaidOut;
    const sibling = this.siblingFor(target);
    const place: StringPlace = {
      frame,
      context: this.stringContext(frame, target),
      step: () => this.blockStyle.step,
      model: target.model,
      quote: sibling && quoteOf(...sibling),
      chosen: chosenStyleOf(target.member),
    };
    this.lastLaidOut = { target, place, form: this.formOf(value, place) };
    return this.lastLaidOut;
  }
}
