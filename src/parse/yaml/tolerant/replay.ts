import { Kind, NO_NODE } from "../../nodes.js";
import { keptChildren } from "../../repair/kept-children.js";
import type { PatchedText } from "../../repair/patched-text.js";
import type { Repair } from "../../repair/search.js";
import type { OutlineBuilder } from "../builder.js";
import { ABSENT, Extra, Flag } from "../details.js";
import type { YamlOutline } from "../outline.js";
import { Properties } from "../sink.js";

/** Tells a builder the nodes of a repaired document, each at its place in the original text. */
export class Replay {
  constructor(
    private readonly outline: YamlOutline,
    private readonly patched: PatchedText,
    private readonly repairs: readonly Repair[],
    private readonly builder: OutlineBuilder,
  ) {}

  run(): void {
    if (this.outline.root !== NO_NODE) this.node(this.outline.root);
  }

  private node(node: number): void {
    const { outline, patched, builder } = this;
    const kind = outline.kind(node);
    const end = patched.originalEnd(outline.end(node));
    const start = Math.min(patched.originalStart(outline.start(node)), end);
    this.head(node);
    if (outline.isCollection(node)) this.collection(node, start, end);
    else if (kind === Kind.Alias || kind === Kind.Broken) builder.alias(start, end);
    else this.scalar(node, start, end);
  }

  private head(node: number): void {
    const { outline, patched, builder } = this;
    const indicatorEnd = outline.indicatorEnd(node);
    if (indicatorEnd !== ABSENT) builder.indicator(this.memberStart(node), patched.originalEnd(indicatorEnd));
    const startOf = (extra: Extra): number => patched.originalStart(outline.details.extra(node, extra));
    const endOf = (extra: Extra): number => patched.originalEnd(outline.details.extra(node, extra));
    if (startOf(Extra.PropertiesStart) === ABSENT) return;
    const properties = new Properties(startOf(Extra.PropertiesStart));
    properties.setAnchor(startOf(Extra.AnchorStart), endOf(Extra.AnchorEnd));
    properties.setTag(startOf(Extra.TagStart), endOf(Extra.TagEnd));
    properties.end = endOf(Extra.PropertiesEnd);
    builder.properties(properties);
  }

  private memberStart(node: number): number {
    return this.patched.originalStart(this.outline.memberStart(node));
  }

  private collection(node: number, start: number, end: number): void {
    const { outline, builder } = this;
    builder.open(outline.kind(node), start, outline.isBlock(node) ? outline.column(node) : outline.outerColumn(node));
    for (const child of keptChildren(outline, node, this.patched, this.repairs, (key) => outline.keyText(key))) {
      builder.member(this.memberStart(child));
      if (outline.isMap(node)) this.node(outline.keyOf(child));
      this.node(child);
    }
    builder.close(end);
  }

  private scalar(node: number, start: number, end: number): void {
    const { outline, patched, builder } = this;
    const { details } = outline;
    const isChanged = patched.isChanged(outline.start(node), outline.end(node));
    const block = outline.blockScalarOf(node);
    // A block scalar whose header is the repair has none in the original.
    if (block && !patched.isChanged(outline.start(node), block.headerEnd))
      builder.blockScalar(start, end, patched.originalEnd(block.headerEnd), block.indent);
    else
      builder.scalar(isChanged ? Kind.Broken : outline.kind(node), start, end, details.has(node, Flag.NeedsDecoding));
    if (isChanged || details.strings.has(node)) builder.decoded(outline.keyText(node));
  }
}
