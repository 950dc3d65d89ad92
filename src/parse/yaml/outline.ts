import type { Source } from "../../model/provenance/source.js";
import type { JsonScalar } from "../../model/values/types.js";
import { Kind } from "../nodes.js";
import { Outline, type OutlineParts } from "../outline.js";
import { resolvePlain, resolveTagged } from "./schema.js";

/** A node's anchor and tag, and the stretch of text they take. */
export interface Properties {
  anchor?: string;
  tag?: string;
  /** The tag with its handle expanded. */
  tagName?: string;
  start: number;
  end: number;
}

export interface BlockScalar {
  /** After `|` or `>` and their indicators. */
  readonly headerEnd: number;
  /** The indentation of the content. */
  readonly indent: number;
}

/** What YAML has beyond kinds and offsets. Arrays are indexed by node. */
export class YamlDetails {
  /** After the `-`, `:`, `?` or `---` that introduces a node, or -1. */
  readonly indicatorEnds: number[] = [];
  readonly memberStarts: number[] = [];
  readonly keys: number[] = [];
  /** The column of the block collection around a node; -1 at the top. */
  readonly outerColumns: number[] = [];
  readonly properties = new Map<number, Properties>();
  readonly blockScalars = new Map<number, BlockScalar>();
  /** The text of scalars that need more than a slice. */
  readonly strings = new Map<number, string>();
  readonly aliasTargets = new Map<number, number>();
  readonly merges = new Set<number>();
  readonly references: number[] = [];
  readonly anchorNames = new Set<string>();
}

/** What surrounds a document's content. */
export interface Envelope {
  readonly isVersion11: boolean;
  readonly tagHandles: ReadonlyMap<string, string>;
  readonly hasDirectives: boolean;
  readonly hasStartMarker: boolean;
  readonly hasEndMarker: boolean;
  /** Where content goes in a document that has none: at its `...`, or its end. */
  readonly bodyEnd: number;
}

export class YamlOutline extends Outline {
  constructor(
    parts: OutlineParts,
    readonly details: YamlDetails,
    readonly envelope: Envelope,
  ) {
    super(parts);
  }

  override get hasAnchors(): boolean {
    return this.details.anchorNames.size > 0;
  }

  scalar(node: number): JsonScalar {
    const kind = this.kind(node);
    const text = this.keyText(node);
    const tag = this.details.properties.get(node)?.tagName;
    if (tag !== undefined) return resolveTagged(text, tag, this.envelope.isVersion11);
    if (kind === Kind.Broken) return text || null;
    return kind === Kind.Plain || kind === Kind.Empty ? resolvePlain(text, this.envelope.isVersion11) : text;
  }

  keyText(key: number): string {
    const target = this.aliasTarget(key) ?? key;
    const node = this.isCollection(target) ? key : target;
    const kind = this.kind(node);
    const quote = Number(kind === Kind.DoubleQuoted || kind === Kind.SingleQuoted);
    return this.details.strings.get(node) ?? this.text.slice(this.start(node) + quote, this.end(node) - quote);
  }

  override keyOf(node: number): number {
    return this.details.keys[node] as number;
  }

  override memberStart(node: number): number {
    return this.details.memberStarts[node] as number;
  }

  override sharesTagHandles(other: Source): boolean {
    const otherCount = other instanceof YamlOutline ? other.envelope.tagHandles.size : 0;
    return other === this || this.envelope.tagHandles.size + otherCount === 0;
  }

  override tagPrefix(handle: string): string | undefined {
    return this.envelope.tagHandles.get(handle);
  }

  indicatorEnd(node: number): number {
    return this.details.indicatorEnds[node] as number;
  }

  outerColumn(node: number): number {
    return this.details.outerColumns[node] as number;
  }

  /** The column of a block collection's members. */
  column(node: number): number {
    return this.outerColumn(node + 1);
  }

  /** Where a node starts with its anchor and tag. */
  outerStart(node: number): number {
    return this.details.properties.get(node)?.start ?? this.start(node);
  }

  override headEnd(node: number): number {
    return this.details.properties.get(node)?.end ?? this.indicatorEnd(node);
  }

  override aliasTarget(node: number): number | undefined {
    return this.kind(node) === Kind.Alias ? this.details.aliasTargets.get(node) : undefined;
  }

  override anchorOf(node: number): string | undefined {
    return this.details.properties.get(node)?.anchor;
  }

  override tagOf(node: number): string | undefined {
    return this.details.properties.get(node)?.tag;
  }

  override tagNameOf(node: number): string | undefined {
    return this.details.properties.get(node)?.tagName;
  }

  blockScalarOf(node: number): BlockScalar | undefined {
    return this.details.blockScalars.get(node);
  }

  override get anchorNames(): ReadonlySet<string> {
    return this.details.anchorNames;
  }

  override get references(): ArrayLike<number> {
    return this.details.references;
  }

  override isMerge(node: number): boolean {
    return this.details.merges.has(node);
  }
}
