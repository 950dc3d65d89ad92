import { Kind } from "../../nodes.js";
import type { OutlineParts } from "../../outline.js";
import type { Fault } from "../../source-text.js";
import { countBefore, lastBefore, type Span, startingIn } from "../../spans.js";
import { decodeBlockScalar, decodeFlowScalar } from "../decode.js";
import type { YamlDetails } from "../details.js";
import { type Envelope, YamlOutline } from "../outline.js";
import { TemplateStructure } from "../template/structure.js";
import type { Template } from "../template/template.js";

/** How a text was made standard. */
export interface Masking {
  /** The standard text that the nodes were read from. */
  readonly text: string;
  readonly template: Template | undefined;
  /** Whether the text is valid as it is, and only its bare placeholders were masked. */
  readonly isValid: boolean;
  /** The scalars and collections that have too little indentation, in order. */
  readonly underIndented: readonly Span[];
}

const BARE_OR_QUOTED_ACTION = /\{\{|\{%|<%/;

/** In a broken text, a quoted scalar may lack its end or have a bad escape. */
const DECODABLE = /^(?:"[^\\]*"|'.*')$/s;

/** The outline of a masked text, put over the real one. Scalars are decoded from the real text. */
export class LenientOutline extends YamlOutline {
  private readonly knownStructure: TemplateStructure | undefined;

  constructor(
    parts: OutlineParts,
    details: YamlDetails,
    envelope: Envelope,
    readonly masking: Masking,
  ) {
    super(parts, details, envelope);
    this.knownStructure = masking.template && new TemplateStructure(this, masking.template);
  }

  override get structure(): TemplateStructure | undefined {
    return this.knownStructure;
  }

  override over(parts: Partial<OutlineParts>): YamlOutline {
    return new LenientOutline({ ...this.parts, ...parts }, this.details, this.envelope, this.masking);
  }

  override isPlaceholder(node: number): boolean {
    const { template, isValid } = this.masking;
    if (!template || this.isCollection(node)) return false;
    if (isValid) return BARE_OR_QUOTED_ACTION.test(this.slice(node));
    return countBefore(template.actions, this.start(node)) < countBefore(template.actions, this.end(node));
  }

  override standardText(node: number): string {
    return this.masking.text.slice(this.start(node), this.end(node));
  }

  override isUnderIndented(node: number): boolean {
    const { underIndented } = this.masking;
    const last = lastBefore(underIndented, this.end(node));
    return last !== undefined && last.to > this.start(node);
  }

  override keyText(node: number): string {
    const kind = this.kind(node);
    // Tolerant reading took the value of a broken scalar from the masked text, so that value would show the mask.
    if (kind === Kind.Broken && this.standardText(node) !== this.slice(node))
      return this.slice(node).replace(/^["']/, "");
    const isDecoded = (kind >= Kind.DoubleQuoted && kind <= Kind.Plain) || kind === Kind.BlockScalar;
    if (!isDecoded || this.standardText(node) === this.slice(node)) return super.keyText(node);
    if (kind === Kind.BlockScalar) return this.blockText(node);
    if (kind !== Kind.Plain && this.faults.length > 0 && !DECODABLE.test(this.standardText(node)))
      return this.slice(node);
    const scalar = kind === Kind.Plain ? this.slice(node) : this.withActionsEscaped(node);
    return decodeFlowScalar(scalar, 0, scalar.length);
  }

  /** A key that is repeated in another branch of a template is no fault. */
  override duplicateKeys(): Fault[] {
    const { structure } = this;
    const faults = super.duplicateKeys();
    if (!structure || faults.length === 0) return faults;
    const rivalKeys = new Set<number>();
    for (let node = this.root; node < this.after(this.root); node++) {
      if (this.keyOf(node) >= 0 && structure.rivalsOf(node)) rivalKeys.add(this.start(this.keyOf(node)));
    }
    return faults.filter(({ offset }) => !rivalKeys.has(offset));
  }

  /**
   * The text of a quoted scalar with the quotes and backslashes in its actions escaped, so that decoding keeps them.
   */
  private withActionsEscaped(node: number): string {
    const { text } = this;
    const isDouble = this.kind(node) === Kind.DoubleQuoted;
    const parts: string[] = [];
    let at = this.start(node);
    for (const { from, to } of startingIn(this.masking.template?.actions ?? [], at, this.end(node))) {
      const action = text.slice(from, to);
      parts.push(text.slice(at, from), isDouble ? action.replace(/["\\]/g, "\\$&") : action.replaceAll("'", "''"));
      at = to;
    }
    return parts.join("") + text.slice(at, this.end(node));
  }

  /**
   * Decodes a block scalar. A line of an action may be indented less than the content around it, and is padded first.
   */
  private blockText(node: number): string {
    const { headerEnd = 0, indent = 0 } = this.blockScalarOf(node) ?? {};
    const body = this.text
      .slice(headerEnd, this.end(node))
      .replace(/(?<=[\r\n]) *(?=[^ \r\n])/g, (spaces) => spaces.padEnd(indent));
    return decodeBlockScalar(this.text.slice(this.start(node), headerEnd), body, indent);
  }
}
