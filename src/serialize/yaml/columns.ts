/** The new column of everything in a YAML document that indentation depends on. */

import { indentBefore, skipSpaces } from "../../parse/lines.js";
import { Kind, NO_NODE } from "../../parse/nodes.js";
import type { YamlOutline } from "../../parse/yaml/outline.js";
import type { Span, TextEdit } from "../text-edits.js";

/** A member of a block collection. */
export interface Level extends Span {
  readonly oldColumn: number;
  readonly column: number;
  readonly isTop: boolean;
}

/** A scalar, or a pair of brackets. */
export interface Extent extends Span {
  readonly kind: Kind;
  /** The member that it lies in. */
  readonly level: Level;
  /** For a block scalar, the old and new indentation of its content. */
  readonly content?: [number, number];
}

export const OUTSIDE: Level = { from: 0, to: Number.POSITIVE_INFINITY, oldColumn: -1, column: -1, isTop: false };

export class Columns {
  /** Both in source order. */
  readonly levels: Level[] = [];
  readonly extents: Extent[] = [];
  /** Leave one space after each indicator. */
  readonly spacing: TextEdit[] = [];

  constructor(
    private readonly step: number,
    private readonly keepsTopColumn: boolean,
  ) {}

  add(outline: YamlOutline): void {
    if (outline.root !== NO_NODE) this.visit(outline, outline.root, OUTSIDE);
  }

  private visit(outline: YamlOutline, node: number, level: Level): void {
    const { text } = outline;
    const indicatorEnd = outline.indicatorEnd(node);
    const width = outline.outerStart(node) - indicatorEnd;
    if (indicatorEnd >= 0 && width > 1 && skipSpaces(text, indicatorEnd) === indicatorEnd + width) {
      this.spacing.push({ offset: indicatorEnd, length: width, text: " " });
    }
    const isBlock = outline.isBlock(node);
    if (!isBlock) this.extents.push(this.extentOf(outline, node, level));
    if (!outline.isCollection(node)) return;
    const [oldColumn, column] = isBlock ? [outline.column(node), this.columnOf(outline, node, level)] : [];
    for (const child of outline.children(node)) {
      let inner = level;
      if (oldColumn !== undefined && column !== undefined) {
        inner = {
          from: outline.memberStart(child),
          to: outline.end(child),
          oldColumn,
          column,
          isTop: level === OUTSIDE,
        };
        this.levels.push(inner);
      }
      if (outline.isMap(node)) this.visit(outline, outline.keyOf(child), inner);
      this.visit(outline, child, inner);
    }
  }

  private columnOf(outline: YamlOutline, node: number, level: Level): number {
    const old = outline.column(node);
    if (level === OUTSIDE) return this.keepsTopColumn ? old : 0;
    if (indentBefore(outline.text, outline.start(node)) === undefined) return level.column + 2;
    return old === level.oldColumn ? level.column : level.column + this.step;
  }

  private extentOf(outline: YamlOutline, node: number, level: Level): Extent {
    const extent = { from: outline.start(node), to: outline.end(node), kind: outline.kind(node), level };
    const block = outline.blockScalarOf(node);
    if (!block) return extent;
    const isFixed =
      level === OUTSIDE ||
      /\d/.test(outline.text.slice(extent.from, block.headerEnd)) ||
      outline.keyText(node).trim() === "";
    return {
      ...extent,
      content: [block.indent, isFixed ? block.indent + level.column - level.oldColumn : level.column + this.step],
    };
  }
}

export const isScalarKind = (kind: Kind): boolean => kind > Kind.BlockArray;
