/** The places among a collection's members and directives where a new member may go, the most natural first. */
import { lineEnd } from "../../../parse/lines.js";
import { lastBefore } from "../../../parse/spans.js";
import type { YamlOutline } from "../../../parse/yaml/outline.js";
import type { Action } from "../../../parse/yaml/template/roles.js";
import type { TemplateStructure } from "../../../parse/yaml/template/structure.js";
import { type Cell, type Layout, layoutOf } from "../../plan/layout.js";

/** The start of a gap, or the end of a line in it that has a directive. */
export interface InsertionPoint {
  /** Gap `n` lies before the parsed member `n`. */
  readonly gap: number;
  readonly offset: number;
}

export class InsertionPoints {
  private readonly layout: Layout;
  private readonly all: readonly InsertionPoint[];

  constructor(
    private readonly outline: YamlOutline,
    private readonly structure: TemplateStructure,
    private readonly node: number,
  ) {
    this.layout = layoutOf(outline, node);
    this.all = this.layout.gaps.flatMap((_, gap) => this.placesIn(gap));
  }

  /** A key goes after the nearest member before it that is always there, or else first, or else wherever it can. */
  forKey(previous: Cell | undefined): InsertionPoint[] {
    const outside = this.outsideBlocks();
    const gap = previous ? previous.index + 1 : 0;
    const afterMembers = outside.filter(
      (each) => each.gap > 0 && each.gap <= gap && each.offset === this.startOf(each.gap),
    );
    const block = this.structure.innerBlockAt(this.node, (this.layout.cells[0] as Cell).start);
    const first = this.before(outside, ({ from }) => from === block?.from);
    return [...new Set([...afterMembers.reverse(), ...first, ...outside.toReversed()])];
  }

  /**
   * An item stays between its neighbours. A new first item goes before those that directives write, and a last one
   * after them.
   */
  forItem(previous: Cell | undefined, next: Cell | undefined): InsertionPoint[] {
    const { structure, node } = this;
    const writes = (directive: Action): boolean => structure.template.blocks.writes(directive);
    if (next && !previous)
      return this.before(this.outsideBlocks(), (directive) => writes(directive) || this.isInInnerBlock(directive.to));
    const from = previous?.to ?? this.layout.start;
    if (next) {
      const between = this.all.filter(({ offset }) => offset >= from && offset < next.start);
      const left = between.filter(({ offset }) => !structure.innerBlockAt(node, offset, next.start));
      return left.filter(
        ({ offset }) => structure.branchAt(offset) === structure.branchAt((left[0] as InsertionPoint).offset),
      );
    }
    const lastWriter = structure.template.directivesIn(from, this.layout.end).findLast(writes);
    const last = this.outsideBlocks().filter(({ offset }) => offset >= (lastWriter?.to ?? from));
    return previous ? last : last.reverse();
  }

  private startOf(gap: number): number {
    return this.layout.cells[gap - 1]?.to ?? this.layout.start;
  }

  private placesIn(gap: number): InsertionPoint[] {
    const { cells, end } = this.layout;
    const from = this.startOf(gap);
    const to = cells[gap]?.from ?? end;
    const directives = this.structure.template.directivesIn(from, to);
    // A line may end within a later directive.
    const lineEnds = directives
      .map((each) => lineEnd(this.outline.text, each.to))
      .filter((offset) => offset <= to && (lastBefore(directives, offset) as Action).to <= offset);
    const offsets = new Set([from, ...lineEnds]);
    return [...offsets].map((offset) => ({ gap, offset }));
  }

  private isInInnerBlock(offset: number): boolean {
    return this.structure.innerBlockAt(this.node, offset) !== undefined;
  }

  /** The places that are rendered exactly when the collection is. */
  private outsideBlocks(): InsertionPoint[] {
    const { structure, node } = this;
    const outerBranch = ({ start }: Cell) => structure.branchAt(structure.innerBlockAt(node, start)?.from ?? start);
    const branches = new Set(this.layout.cells.map(outerBranch));
    return this.all.filter(({ offset }) => branches.has(structure.branchAt(offset)));
  }

  /** Those of `places` before the first member and the first directive that passes `test`, in reverse order. */
  private before(places: readonly InsertionPoint[], test: (directive: Action) => boolean): InsertionPoint[] {
    const leading = places.filter(({ gap }) => gap === 0);
    const limit = (this.layout.cells[0] as Cell).start;
    const directive = this.structure.template.directivesIn(leading[0]?.offset ?? limit, limit).find(test);
    return leading.filter(({ offset }) => offset <= (directive?.from ?? limit)).reverse();
  }
}
