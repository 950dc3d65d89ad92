import { Line } from "../../broken/line.js";
import { indentBefore } from "../../lines.js";
import { NO_NODE } from "../../nodes.js";
import type { Outline } from "../../outline.js";

const MAX_LINES = 4;

/** The collections whose two brackets differ in indentation. They tell where a bracket is missing or spare. */
export class Misfits {
  /** Closed by a line that is less indented than the one that opens them, or never. */
  private readonly unclosed: number[] = [];
  /** Closed by a line that is further indented. */
  private readonly closedEarly: number[] = [];

  /** `outline` is the last of its text, and shares its table of nodes with the others. */
  constructor(private readonly outline: Outline) {
    const { source, text } = outline;
    const end = outline.root === NO_NODE ? 0 : outline.after(outline.root);
    for (let node = 0; node < end; node++) {
      if (!outline.isCollection(node)) continue;
      const closer = outline.end(node) - 1;
      const shift = source.lineIndent(closer).length - source.lineIndent(outline.start(node)).length;
      if (text[closer] !== (outline.isMap(node) ? "}" : "]") || shift < 0) this.unclosed.push(node);
      else if (shift > 0 && indentBefore(text, closer) !== undefined) this.closedEarly.push(node);
    }
  }

  get count(): number {
    return this.unclosed.length + this.closedEarly.length;
  }

  /** The first bracket before `to` that is left open although the next line is not indented below it. */
  firstLeftOpen(to: number, isSettled: (offset: number) => boolean): number | undefined {
    let passed = 0;
    for (const node of this.unclosed) {
      const start = this.outline.start(node);
      if (start < passed || start >= to || isSettled(start)) continue;
      const line = new Line(this.outline.text, start);
      if (line.indent > 0 && (line.next()?.indent ?? Number.POSITIVE_INFINITY) <= line.indent) return start;
      passed = line.to;
    }
    return undefined;
  }

  /** The likeliest lines up to `offset` whose opening bracket is not closed. */
  openersBefore(offset: number): Line[] {
    return this.firstLines(this.unclosed, (node) => this.outline.start(node), offset);
  }

  /** The likeliest lines up to `offset` whose closing bracket is one too many. */
  closersBefore(offset: number): Line[] {
    return this.firstLines(this.closedEarly, (node) => this.outline.end(node), offset);
  }

  /** One wrong bracket also spoils the collections around it, so those that end first are the likeliest. */
  private firstLines(nodes: readonly number[], bracketOf: (node: number) => number, offset: number): Line[] {
    const { outline } = this;
    return nodes
      .filter((node) => bracketOf(node) <= offset)
      .sort((a, b) => outline.end(a) - outline.end(b) || b - a)
      .slice(0, MAX_LINES)
      .map((node) => new Line(outline.text, bracketOf(node)));
  }
}
