import { advised, RAISE_MAX_ALIAS_EXPANSION, READ_AS_UTF16, TOLERATE_MISSING_ANCHOR } from "../../base/advice.js";
import { show } from "../../base/errors.js";
import { Kind, NO_NODE, NodeTable } from "../nodes.js";
import { tooDeepAt } from "../settings.js";
import type { Fault } from "../source-text.js";
import { ABSENT, DetailTable, Extra, NodeFlag } from "./details.js";
import { MAX_FAULTS, tooManyFaults } from "./limits.js";
import { type Envelope, YamlOutline } from "./outline.js";
import type { NodeSink, PropertySpans } from "./sink.js";
import type { Stream } from "./stream.js";

const NUL_IN_TEXT = /* @__PURE__ */ advised("YAML cannot hold the character U+0000", READ_AS_UTF16);
const NO_FAULTS: readonly Fault[] = [];
const MERGE_TAGS = ["!!merge", "!<tag:yaml.org,2002:merge>"];

/** An anchored node, with what each alias of it adds to the size and depth of the document. */
interface AnchoredNode {
  readonly node: number;
  /** The number of its nodes, with aliases expanded. `ABSENT` while the node is still open. */
  size: number;
  /** How many levels of collections it has. */
  height: number;
}

/** A collection that is being read, or the document around the root. */
class Parent {
  memberStart = ABSENT;
  /** In a map, the key whose value is due. */
  key = ABSENT;
  isKeyMerge = false;
  /** The greatest depth within, through aliases too. */
  deepest: number;

  constructor(
    readonly outer: Parent | undefined,
    readonly node: number,
    readonly isMap: boolean,
    readonly column: number,
    readonly depth: number,
    readonly anchor: AnchoredNode | undefined,
    readonly expansionBefore: number,
  ) {
    this.deepest = depth;
  }
}

/** Builds the outline of one document, for the scanner and the adapter alike. It resolves aliases and merges. */
export class OutlineBuilder implements NodeSink {
  private readonly table = new NodeTable();
  private readonly details = new DetailTable();
  private readonly faults: Fault[] = [];
  private anchors: Map<string, AnchoredNode> | undefined = undefined;
  private aliasExpansion: number;
  private parent = new Parent(undefined, NO_NODE, false, -1, 0, undefined, 0);
  /** The indicator, anchor and tag that were reported for the next node: where they start, and their parts. */
  private headStart = ABSENT;
  private indicatorEnd = ABSENT;
  private nextProperties: PropertySpans | undefined = undefined;
  /** The anchor of the node that was added last. */
  private lastAnchor: AnchoredNode | undefined = undefined;
  /** The end of the last node, or the start of a member that has none yet. */
  private reached = 0;

  constructor(private readonly stream: Stream) {
    this.aliasExpansion = stream.aliasExpansion;
  }

  member(start: number): void {
    this.parent.memberStart = start;
    this.reached = start;
  }

  indicator(start: number, end: number): void {
    if (this.headStart === ABSENT) this.headStart = start;
    this.indicatorEnd = end;
  }

  properties(properties: PropertySpans): void {
    if (this.headStart === ABSENT || properties.start < this.headStart) this.headStart = properties.start;
    this.nextProperties = properties;
  }

  scalar(kind: Kind, start: number, end: number, needsDecoding: boolean): void {
    const node = this.add(kind, start, end);
    if (needsDecoding) this.details.mark(node, NodeFlag.NeedsDecoding);
    const { parent } = this;
    const mayBeMergeKey = end - start === "<<".length && kind === Kind.Plain;
    if (mayBeMergeKey && parent.isMap && parent.key === ABSENT) {
      parent.isKeyMerge = this.stream.text.startsWith("<<", start) && this.hasNoTagButMerge(node);
    }
    this.complete(node, node, end);
  }

  blockScalar(start: number, end: number, headerEnd: number, indent: number): void {
    const node = this.table.count;
    this.scalar(Kind.BlockScalar, start, end, true);
    this.details.setExtra(node, Extra.HeaderEnd, headerEnd);
    this.details.setExtra(node, Extra.Indent, indent);
  }

  /** Gives the value of the last scalar, which is then not decoded on demand. */
  decoded(value: string): void {
    this.details.addString(this.table.count - 1, value);
  }

  empty(): void {
    const at = this.nextProperties?.end ?? (this.indicatorEnd === ABSENT ? this.reached : this.indicatorEnd);
    this.scalar(Kind.Empty, at, at, false);
  }

  alias(start: number, end: number): void {
    const { source, settings, text } = this.stream;
    this.nextProperties = undefined;
    const anchor = this.anchors?.get(text.slice(start + 1, end));
    if (anchor === undefined || anchor.size === ABSENT) {
      const shown = show(text.slice(start, end));
      const message = anchor
        ? `The alias ${shown} stands inside its own anchor, which makes an endless value`
        : `No anchor comes before the alias ${shown}; define it first, or put the text in quotes`;
      const advice = anchor || settings.tolerant ? undefined : TOLERATE_MISSING_ANCHOR;
      this.fault({ code: "INVALID_ALIAS", message, offset: start, end, advice });
      this.scalar(Kind.Broken, start, end, false);
      return;
    }
    this.aliasExpansion += anchor.size;
    if (this.aliasExpansion > settings.maxAliasExpansion) {
      const words = advised(`Aliases add more than ${settings.maxAliasExpansion} nodes`, RAISE_MAX_ALIAS_EXPANSION);
      throw source.error({ code: "MAX_ALIAS_EXPANSION", ...words, offset: start });
    }
    const depth = this.checkDepth(this.parent.depth + anchor.height, start);
    this.parent.deepest = Math.max(this.parent.deepest, depth);
    const node = this.add(Kind.Alias, start, end);
    this.details.setExtra(node, Extra.AliasTarget, anchor.node);
    this.complete(node, anchor.node, end);
  }

  open(kind: Kind, start: number, column: number): void {
    const depth = this.checkDepth(this.parent.depth + 1, start);
    const hasProperties = this.nextProperties !== undefined;
    const node = this.add(kind, start, start);
    const anchor = hasProperties ? this.lastAnchor : undefined;
    if (anchor) anchor.size = ABSENT;
    this.parent = new Parent(this.parent, node, kind <= Kind.Pair, column, depth, anchor, this.aliasExpansion);
    this.reached = start + 1;
  }

  close(end: number = this.reached): void {
    const { outer, node, anchor, depth, deepest, expansionBefore } = this.parent;
    this.table.finishCollection(node, end);
    if (anchor) {
      anchor.size = this.table.count - node + this.aliasExpansion - expansionBefore;
      anchor.height = deepest - depth + 1;
    }
    this.parent = outer as Parent;
    this.parent.deepest = Math.max(this.parent.deepest, deepest);
    this.complete(node, node, end);
  }

  /** Faults past the limit are not kept, since the read fails anyway. */
  fault(fault: Fault): void {
    if (this.faults.length <= MAX_FAULTS) this.faults.push(fault);
  }

  /** The faults in order, at most one for each offset. `found` are the caller's, which win over the builder's own. */
  listFaults(from: number, to: number, found: readonly Fault[]): readonly Fault[] {
    const nul = this.stream.text.slice(from, to).indexOf("\0");
    if (nul < 0 && found.length + this.faults.length === 0) return NO_FAULTS;
    const faults: Fault[] = nul < 0 ? [] : [{ code: "UNEXPECTED_TOKEN", ...NUL_IN_TEXT, offset: from + nul }];
    return faults
      .concat(found, this.faults)
      .sort((a, b) => a.offset - b.offset)
      .filter((fault, index, all) => fault.offset !== all[index - 1]?.offset);
  }

  /** The outline of the document from `from` to `to`. Throws its first fault, unless reading is tolerant. */
  finish(from: number, to: number, envelope: Envelope, found = NO_FAULTS, departures = NO_FAULTS): YamlOutline {
    const { stream } = this;
    const { source, settings } = stream;
    const faults = this.listFaults(from, to, found);
    const fatal = settings.tolerant ? faults.find(({ code }) => code === "MAX_DEPTH") : faults[0];
    if (fatal) throw source.error(fatal);
    const excess = faults[MAX_FAULTS - stream.faultCount];
    if (excess) throw source.error(tooManyFaults(excess.offset));
    stream.faultCount += faults.length;
    stream.aliasExpansion = this.aliasExpansion;
    const root = this.table.count > 0 ? 0 : NO_NODE;
    const nodes = this.table.finish();
    const parts = { source, settings, format: "yaml", nodes, root, from, to, faults, departures } as const;
    return new YamlOutline(parts, this.details.finish(this.anchors !== undefined), envelope);
  }

  private checkDepth(depth: number, offset: number): number {
    const { source, settings } = this.stream;
    if (depth <= settings.maxDepth) return depth;
    throw source.error(tooDeepAt(offset, settings.maxDepth));
  }

  private add(kind: Kind, start: number, end: number): number {
    const node = this.table.add(kind, start, end);
    const { key, memberStart, column } = this.parent;
    const ownStart = this.headStart === ABSENT ? start : this.headStart;
    this.details.add(this.indicatorEnd, key === ABSENT ? ownStart : memberStart, key, column);
    if (this.nextProperties !== undefined) this.addProperties(node, this.nextProperties);
    this.headStart = ABSENT;
    this.indicatorEnd = ABSENT;
    return node;
  }

  private addProperties(node: number, { start, end, anchorStart, anchorEnd, tagStart, tagEnd }: PropertySpans): void {
    const { details } = this;
    details.setExtra(node, Extra.PropertiesStart, start);
    details.setExtra(node, Extra.PropertiesEnd, end);
    details.setExtra(node, Extra.AnchorStart, anchorStart);
    details.setExtra(node, Extra.AnchorEnd, anchorEnd);
    details.setExtra(node, Extra.TagStart, tagStart);
    details.setExtra(node, Extra.TagEnd, tagEnd);
    this.nextProperties = undefined;
    this.lastAnchor = undefined;
    if (anchorStart === ABSENT) return;
    this.lastAnchor = { node, size: 1, height: 0 };
    this.anchors ??= new Map();
    this.anchors.set(this.stream.text.slice(anchorStart + 1, anchorEnd), this.lastAnchor);
  }

  /** Takes a whole node as a key, a value or an item. `target` is the node itself, or an alias's anchor. */
  private complete(node: number, target: number, end: number): void {
    const { parent } = this;
    this.reached = end;
    if (!parent.isMap) {
      if (parent.node !== NO_NODE && this.table.kindOf(target) > Kind.Pair)
        this.details.mark(parent.node, NodeFlag.HoldsNonMap);
    } else if (parent.key === ABSENT) parent.key = node;
    else {
      if (parent.isKeyMerge && this.canMerge(target)) this.details.addMerge(node);
      parent.key = ABSENT;
      parent.isKeyMerge = false;
    }
  }

  private hasNoTagButMerge(node: number): boolean {
    const start = this.details.extra(node, Extra.TagStart);
    return (
      start === ABSENT || MERGE_TAGS.includes(this.stream.text.slice(start, this.details.extra(node, Extra.TagEnd)))
    );
  }

  /** Whether the node is a map, or an array of nothing but maps. */
  private canMerge(node: number): boolean {
    return this.table.kindOf(node) <= Kind.BlockArray && !this.details.has(node, NodeFlag.HoldsNonMap);
  }
}
