import { CORE_TAG } from "../../model/provenance/provenance.js";
import type { SourceOutline } from "../../model/provenance/source-outline.js";
import type { JsonScalar } from "../../model/values/types.js";
import { Kind } from "../nodes.js";
import { Outline, type OutlineParts } from "../outline.js";
import { decodeBlockScalar, decodeFlowScalar } from "./decode.js";
import { ABSENT, Detail, Extra, NodeFlag, type YamlDetails } from "./details.js";
import { resolvePlain, resolveTagged, type ScalarSchema } from "./schema.js";

export interface BlockScalar {
  /** After `|` or `>` and their indicators. */
  readonly headerEnd: number;
  /** The indentation of the content. */
  readonly indent: number;
}

/** What surrounds a document's content. */
export interface Envelope {
  readonly isVersion11: boolean;
  readonly tagHandles: ReadonlyMap<string, string>;
  readonly hasDirectives: boolean;
  readonly hasStartMarker: boolean;
  /** Where content goes in a document that has none: at its `...`, or its end. */
  readonly bodyEnd: number;
}

export class YamlOutline extends Outline {
  private knownReferences: readonly number[] | undefined;
  private knownAnchorNames: ReadonlySet<string> | undefined;

  constructor(
    parts: OutlineParts,
    readonly details: YamlDetails,
    readonly envelope: Envelope,
  ) {
    super(parts);
  }

  override get hasAnchors(): boolean {
    return this.details.hasAnchors;
  }

  override get textEnd(): number {
    return this.settings.frontMatter ? this.text.length : this.to;
  }

  get schema(): ScalarSchema {
    const { yamlVersion } = this.settings;
    if (yamlVersion !== undefined) return yamlVersion === "1.1" ? "pyyaml" : "1.2";
    return this.envelope.isVersion11 ? "1.1" : "1.2";
  }

  /** The same nodes over another text, which has them at the same offsets. */
  over(parts: Partial<OutlineParts>): YamlOutline {
    return new YamlOutline({ ...this.parts, ...parts }, this.details, this.envelope);
  }

  scalar(node: number): JsonScalar {
    const kind = this.kind(node);
    const text = this.keyText(node);
    const tag = this.tagNameOf(node);
    if (tag !== undefined) return resolveTagged(text, tag, this.schema);
    if (kind === Kind.Broken) return text || null;
    return kind === Kind.Plain || kind === Kind.Empty ? resolvePlain(text, this.schema) : text;
  }

  keyText(key: number): string {
    const kind = this.kind(key);
    if (kind === Kind.Alias) {
      const target = this.details.extra(key, Extra.AliasTarget);
      return this.isCollection(target) ? this.slice(key) : this.keyText(target);
    }
    if (this.details.has(key, NodeFlag.NeedsDecoding)) return this.details.strings.get(key) ?? this.decode(key);
    const quote = kind === Kind.DoubleQuoted || kind === Kind.SingleQuoted ? 1 : 0;
    return this.text.slice(this.start(key) + quote, this.end(key) - quote);
  }

  override keyOf(node: number): number {
    return this.details.get(node, Detail.Key);
  }

  override memberStart(node: number): number {
    return this.details.get(node, Detail.MemberStart);
  }

  override sharesTagHandles(other: SourceOutline): boolean {
    const otherCount = other instanceof YamlOutline ? other.envelope.tagHandles.size : 0;
    return other === this || this.envelope.tagHandles.size + otherCount === 0;
  }

  override tagPrefix(handle: string): string | undefined {
    return this.envelope.tagHandles.get(handle);
  }

  /** A node's text as the scanner saw it. In a template, that is the masked text, with letters for each placeholder. */
  standardText(node: number): string {
    return this.slice(node);
  }

  /** Whether lines of the node have less indentation than the standard asks for. */
  isUnderIndented(_node: number): boolean {
    return false;
  }

  indicatorEnd(node: number): number {
    return this.details.get(node, Detail.IndicatorEnd);
  }

  outerColumn(node: number): number {
    return this.details.get(node, Detail.OuterColumn);
  }

  /** The column of a block collection's members. */
  column(node: number): number {
    return this.outerColumn(node + 1);
  }

  /** Where a node starts with its anchor and tag. */
  outerStart(node: number): number {
    const start = this.details.extra(node, Extra.PropertiesStart);
    return start === ABSENT ? this.start(node) : start;
  }

  override headEnd(node: number): number {
    const end = this.details.extra(node, Extra.PropertiesEnd);
    return end === ABSENT ? this.indicatorEnd(node) : end;
  }

  override aliasTarget(node: number): number | undefined {
    return this.kind(node) === Kind.Alias ? this.details.extra(node, Extra.AliasTarget) : undefined;
  }

  override anchorOf(node: number): string | undefined {
    const start = this.details.extra(node, Extra.AnchorStart);
    return start === ABSENT ? undefined : this.text.slice(start + 1, this.details.extra(node, Extra.AnchorEnd));
  }

  override tagOf(node: number): string | undefined {
    const start = this.details.extra(node, Extra.TagStart);
    return start === ABSENT ? undefined : this.text.slice(start, this.details.extra(node, Extra.TagEnd));
  }

  override tagNameOf(node: number): string | undefined {
    const tag = this.tagOf(node);
    if (tag === undefined || tag === "!") return tag;
    if (tag.startsWith("!<")) return tag.slice(2, -1);
    const handle = tag.slice(0, tag.lastIndexOf("!") + 1);
    const prefix = this.envelope.tagHandles.get(handle) ?? (handle === "!!" ? CORE_TAG : handle);
    return prefix + tag.slice(handle.length);
  }

  blockScalarOf(node: number): BlockScalar | undefined {
    if (this.kind(node) !== Kind.BlockScalar) return undefined;
    return { headerEnd: this.details.extra(node, Extra.HeaderEnd), indent: this.details.extra(node, Extra.Indent) };
  }

  override get anchorNames(): ReadonlySet<string> {
    if (this.knownAnchorNames) return this.knownAnchorNames;
    const names = new Set<string>();
    for (const node of this.references) {
      const name = this.anchorOf(node);
      if (name !== undefined) names.add(name);
    }
    this.knownAnchorNames = names;
    return names;
  }

  override get references(): readonly number[] {
    if (this.knownReferences) return this.knownReferences;
    const references: number[] = [];
    const end = this.hasAnchors ? this.after(this.root) : 0;
    for (let node = 0; node < end; node++) {
      if (this.kind(node) === Kind.Alias || this.details.extra(node, Extra.AnchorStart) !== ABSENT)
        references.push(node);
    }
    this.knownReferences = references;
    return references;
  }

  override isMerge(node: number): boolean {
    return this.details.merges.size > 0 && this.details.merges.has(node);
  }

  private decode(node: number): string {
    const block = this.blockScalarOf(node);
    if (!block) return decodeFlowScalar(this.text, this.start(node), this.end(node));
    const header = this.text.slice(this.start(node), block.headerEnd);
    return decodeBlockScalar(header, this.text.slice(block.headerEnd, this.end(node)), block.indent);
  }
}
