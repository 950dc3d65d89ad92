import { BOM, breakAt, lineEnd, lineStart, skipSpaces, skipSpacesBack, spaces } from "../../parse/lines.js";
import { Kind } from "../../parse/nodes.js";
import type { YamlOutline } from "../../parse/yaml/outline.js";
import type { FormatSettings } from "../format-settings.js";
import type { Span, TextEdit } from "../text-edits.js";
import { Columns, type Extent, isScalarKind, type Level, OUTSIDE } from "./columns.js";

/** Goes through a stream line by line and gives each line its indentation. */
class YamlFormatter {
  readonly edits: TextEdit[] = [];
  /** The chain of members before the current line, outermost first. */
  private readonly levels: Level[] = [];
  /** The brackets that are open, each with the new indentation of its line. */
  private readonly brackets: [Extent, number][] = [];
  private scalar: Extent | undefined;
  private nextLevel = 0;
  private nextExtent = 0;
  private wasBlank = true;
  private lastTextEnd = 0;

  constructor(
    private readonly text: string,
    private readonly columns: Columns,
    private readonly settings: FormatSettings,
  ) {}

  run(): TextEdit[] {
    const { text } = this;
    const lastText = text.trimEnd().length;
    for (let start = Number(text.startsWith(BOM)); start < text.length; ) {
      const end = lineEnd(text, start);
      const next = end + breakAt(text, end).length;
      const first = skipSpaces(text, start);
      const scalar = this.scalar && start <= this.scalar.to && start > this.scalar.from ? this.scalar : undefined;
      const isBlank = first === end && !scalar;
      if (isBlank && (this.wasBlank || start >= lastText)) this.replace(start, next, "");
      else {
        if (scalar) this.continueScalar(scalar, start, first, end);
        const indent = scalar || isBlank ? 0 : this.indentOf(start, first);
        if (!scalar) this.replace(start, first, spaces(indent));
        this.pass(end, indent);
        const endsInScalar =
          this.scalar && end <= this.scalar.to && !(this.scalar.content && start <= this.scalar.from);
        // A line end after the last line of a block scalar would change its value in some readers.
        const staysOpen = endsInScalar && this.scalar?.content && next === end;
        const textEnd = endsInScalar || first === end ? end : skipSpacesBack(text, end);
        if (!staysOpen) this.replace(textEnd, next, this.settings.eol);
      }
      this.wasBlank = isBlank;
      if (first < end) this.lastTextEnd = end;
      start = next;
    }
    return this.edits;
  }

  /** Takes in the members and scalars that start before `end`. */
  private pass(end: number, indent: number): void {
    const { levels, extents } = this.columns;
    for (let level = levels[this.nextLevel]; level && level.from < end; level = levels[++this.nextLevel]) {
      while (this.levels.length > 0 && (this.levels.at(-1) as Level).to <= level.from) this.levels.pop();
      this.levels.push(level);
    }
    for (let extent = extents[this.nextExtent]; extent && extent.from < end; extent = extents[++this.nextExtent]) {
      if (isScalarKind(extent.kind)) this.scalar = extent.to > extent.from ? extent : this.scalar;
      else if (extent.kind !== Kind.Pair && extent.to > end)
        this.brackets.push([extent, Math.max(indent, extent.level.column)]);
    }
  }

  private continueScalar({ level, content }: Extent, start: number, first: number, end: number): void {
    const width = this.text.slice(start, first).search(/[^ ]|$/);
    const [old, now] = content ?? [level.oldColumn, level.column];
    const isEmpty = content ? start + width === end && width <= old : first === end;
    if (isEmpty) this.replace(start, end, "");
    else this.replace(start, start + width, spaces(width + now - old));
  }

  private indentOf(start: number, first: number): number {
    const step = this.settings.step.length;
    const upcoming = this.columns.levels[this.nextLevel];
    if (upcoming?.from === first) return upcoming.column;
    while (this.brackets.length > 0 && (this.brackets.at(-1) as [Extent, number])[0].to <= first) this.brackets.pop();
    const [bracket, outer = 0] = this.brackets.at(-1) ?? [];
    const old = first - start;
    if (bracket) {
      const mayStayLevel = outer > bracket.level.column || old <= bracket.level.oldColumn;
      return first === bracket.to - 1 && mayStayLevel ? outer : outer + step;
    }
    if (this.text[first] === "#") return this.commentIndent(old, upcoming);
    const level = this.levels.findLast(({ to }) => to > first) ?? OUTSIDE;
    if (level !== OUTSIDE) return old > level.oldColumn ? level.column + step : level.column;
    // Text at the top that starts like a marker must stay indented.
    return /^(?:---|\.\.\.|%)/.test(this.text.slice(first, first + 3)) ? old : 0;
  }

  /** A comment lines up with the member below it, or keeps its distance to the nearest member above. */
  private commentIndent(old: number, upcoming: Level | undefined): number {
    const above = upcoming?.oldColumn === old ? upcoming : this.levels.findLast(({ oldColumn }) => oldColumn <= old);
    const indent = above ? above.column + old - above.oldColumn : 0;
    const { content, level = OUTSIDE, to = 0 } = this.scalar ?? {};
    const followsBlock = content && this.lastTextEnd <= lineEnd(this.text, to) && indent >= content[1];
    return followsBlock ? Math.max(level.column, 0) : indent;
  }

  private replace(from: number, to: number, text: string): void {
    if (this.text.slice(from, to) !== text) this.edits.push({ offset: from, length: to - from, text });
  }
}

/** Indentation only makes sense for whole top-level members. */
function widen(range: Span, levels: readonly Level[], text: string): Span {
  const starts = levels.filter(({ isTop }) => isTop).map(({ from }) => lineStart(text, from));
  return {
    from: starts.findLast((start) => start <= range.from) ?? 0,
    to: starts.find((start) => start >= range.to) ?? text.length + 1,
  };
}

export function formatYaml(outlines: readonly YamlOutline[], settings: FormatSettings): TextEdit[] {
  const text = outlines[0]?.text.slice(0, outlines.at(-1)?.to) ?? "";
  const columns = new Columns(settings.step.length, settings.range !== undefined);
  for (const outline of outlines) columns.add(outline);
  const edits = [...new YamlFormatter(text, columns, settings).run(), ...columns.spacing].sort(
    (a, b) => a.offset - b.offset,
  );
  const range = settings.range && widen(settings.range, columns.levels, text);
  return range ? edits.filter(({ offset }) => offset >= range.from && offset < range.to) : edits;
}
