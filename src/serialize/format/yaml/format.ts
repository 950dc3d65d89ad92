/** Lays YAML out anew: `Columns` finds the new columns from the outline, and `LineFormatter` then indents each line. */
import { lineEnd, lineStart } from "../../../parse/lines.js";
import type { Span } from "../../../parse/spans.js";
import type { YamlOutline } from "../../../parse/yaml/outline.js";
import type { TextEdit } from "../../text-edits.js";
import type { FormatSettings } from "../settings.js";
import { SpanSet } from "../span-set.js";
import { Columns } from "./columns.js";
import { LineFormatter } from "./lines.js";
import type { IndentLevel } from "./parts.js";

/** Indenting only a part of a top-level member would change its structure. */
function widenToTopMembers(range: Span, levels: readonly IndentLevel[], text: string): Span {
  const starts = levels.filter(({ isTop }) => isTop).map(({ from }) => lineStart(text, from));
  return {
    from: starts.findLast((start) => start <= range.from) ?? 0,
    to: starts.find((start) => start >= range.to && start > range.from) ?? text.length + 1,
  };
}

export function formatYaml(outlines: readonly YamlOutline[], settings: FormatSettings): TextEdit[] {
  const text = outlines[0]?.text.slice(0, outlines.at(-1)?.to) ?? "";
  const broken = new SpanSet(
    settings.broken.map(({ from, to }) => ({ from: lineStart(text, from), to: lineEnd(text, to) })),
  );
  const columns = new Columns(text, settings, broken);
  for (const outline of outlines) columns.add(outline);
  new LineFormatter(text, columns, settings).run();
  const { from, to } = settings.range
    ? widenToTopMembers(settings.range, columns.levels, text)
    : { from: 0, to: Infinity };
  return columns.gaps.edits
    .filter(
      ({ offset, length }) => offset >= from && offset < to && !broken.overlaps(offset, offset + Math.max(length, 1)),
    )
    .sort((a, b) => a.offset - b.offset || a.length - b.length);
}
