import { Kind, NO_NODE } from "../../nodes.js";
import type { RepairedText } from "../../repair/repaired-text.js";
import type { OutlineBuilder } from "../builder.js";
import { ABSENT, Extra, NodeFlag } from "../details.js";
import type { YamlOutline } from "../outline.js";
import { PropertySpans } from "../sink.js";

/** Tells a builder the nodes of a repaired document, each at its place in the original text. */
export class Replay {
  constructor(
    private readonly outline: YamlOutline,
    private readonly repaired: RepairedText,
    private readonly builder: OutlineBuilder,
  ) {}

  run(): void {
    if (this.outline.root !== NO_NODE) this.node(this.outline.root);
  }

  private node(node: number): void {
    const { outline, repaired, builder } = this;
    const kind = outline.kind(node);
    const [start, end] = repaired.originalSpan(outline.start(node), outline.end(node));
    this.head(node);
    if (outline.isCollection(node)) this.collection(node, start, end);
    // The only broken nodes of a repaired text are invalid aliases, which the builder will find invalid again.
    else if (kind === Kind.Alias || kind === Kind.Broken) builder.alias(start, end);
    else this.scalar(node, start, end);
  }

  private head(node: number): void {
    const { outline, repaired, builder } = this;
    const indicatorEnd = outline.indicatorEnd(node);
    if (indicatorEnd !== ABSENT) builder.indicator(this.memberStart(node), repaired.originalEnd(indicatorEnd));
    const startOf = (extra: Extra): number => repaired.originalStart(outline.details.extra(node, extra));
    const endOf = (extra: Extra): number => repaired.originalEnd(outline.details.extra(node, extra));
    if (startOf(Extra.PropertiesStart) === ABSENT) return;
    const properties = new PropertySpans(startOf(Extra.PropertiesStart));
    properties.setAnchor(startOf(Extra.AnchorStart), endOf(Extra.AnchorEnd));
    properties.setTag(startOf(Extra.TagStart), endOf(Extra.TagEnd));
    properties.end = endOf(Extra.PropertiesEnd);
    builder.properties(properties);
  }

  private memberStart(node: number): number {
    return this.repaired.originalStart(this.outline.memberStart(node));
  }

  private collection(node: number, start: number, end: number): void {
    const { outline, builder } = this;
    builder.open(outline.kind(node), start, outline.isBlock(node) ? outline.column(node) : outline.outerColumn(node));
    for (const child of this.repaired.keptChildren(outline, node, (key) => outline.keyText(key))) {
      builder.member(this.memberStart(child));
      if (outline.isMap(node)) this.node(outline.keyOf(child));
      this.node(child);
    }
    builder.close(end);
  }

  private scalar(node: number, start: number, end: number): void {
    const { outline, repaired, builder } = this;
    const { details } = outline;
    const isChanged = repaired.isChanged(outline.start(node), outline.end(node));
    const block = outline.blockScalarOf(node);
    // If a repair has added the header, the original has no block scalar here, only broken text.
    if (block && !repaired.isChanged(outline.start(node), block.headerEnd))
      builder.blockScalar(start, end, repaired.originalEnd(block.headerEnd), block.indent);
    else
      builder.scalar(
        isChanged ? Kind.Broken : outline.kind(node),
        start,
        end,
        details.has(node, NodeFlag.NeedsDecoding),
      );
    if (isChanged || details.strings.has(node)) builder.decoded(outline.keyText(node));
  }
}
