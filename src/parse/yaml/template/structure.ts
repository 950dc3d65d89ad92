/** How the entries of one document lie among the directives of its template. */
import { addToList } from "../../../base/add-to-list.js";
import type { PathStep } from "../../../base/path.js";
import { indentBefore, lineEnd } from "../../lines.js";
import { Kind, NO_NODE } from "../../nodes.js";
import { covers, type Span } from "../../spans.js";
import type { YamlOutline } from "../outline.js";
import type { Block, BlockBranch } from "./blocks.js";
import { type Action, opensLoop, statedIndent } from "./roles.js";
import type { Template } from "./template.js";

export class TemplateStructure {
  private knownRootExtent: Span | undefined;
  private knownRivals: Map<number, readonly number[]> | undefined;

  constructor(
    private readonly outline: YamlOutline,
    readonly template: Template,
  ) {}

  /**
   * The outermost condition or loop around `offset` that lies within the collection at `node`, and ends by `limit`.
   * Text at `offset` is then not rendered exactly once whenever the collection is.
   */
  innerBlockAt(node: number, offset: number, limit: number = Number.POSITIVE_INFINITY): Block | undefined {
    const { outline } = this;
    const { from, to } = node === outline.root ? this.rootExtent() : this.openingOf(node);
    let block: Block | undefined;
    for (let branch = this.branchAt(offset); branch; branch = branch.outer) {
      if (branch.block.to > limit) break;
      const isAround = covers(branch, from) && covers(branch, to);
      if (!isAround || (node === outline.root && this.repeatsMembers(branch.block))) block = branch.block;
    }
    return block;
  }

  /** Whether a new entry after the member at `node` would be rendered whenever its map is. */
  isUnconditional(node: number, map: number): boolean {
    const { outline } = this;
    const start = outline.memberStart(node);
    if (this.innerBlockAt(map, start)) return false;
    return !outline.isBlock(map) || this.branchAt(start) === this.branchAt(lineEnd(outline.text, this.reachOf(node)));
  }

  /**
   * Where a member of a block collection ends, with the directives that write more of its value and those that close
   * a block that began in it. Here `labels` reaches to the end of the fourth line:
   *
   *     labels:
   *       {{- if .Values.more }}
   *       {{- toYaml .Values.more | nindent 2 }}
   *       {{- end }}
   *     {{- if .Values.spec }}
   *     spec: {}
   */
  reachOf(node: number): number {
    const { blocks } = this.template;
    const start = this.outline.memberStart(node);
    let reach = this.outline.end(node);
    let hasOutput = false;
    for (const directive of this.directivesAfter(node)) {
      const block = blocks.blockOf(directive);
      if (block && block.from < start) break;
      if (block?.closer === directive && block.from < reach) reach = directive.to;
      if (!blocks.writes(directive)) continue;
      if (this.continues(node, directive, hasOutput)) reach = directive.to;
      else if (this.branchAt(reach) === this.branchAt(start)) break;
      hasOutput = true;
    }
    return reach;
  }

  /** The first directive after the member at `node` that writes more of its value. */
  continuationOf(node: number): Action | undefined {
    const { outline, template } = this;
    if (node === outline.root) return undefined;
    return template.directivesIn(outline.end(node), this.reachOf(node)).find((each) => template.blocks.writes(each));
  }

  /** The directives that write in the block collection at `node`, before, between or after its members. */
  writersIn(node: number): Action[] {
    const { outline, template } = this;
    const from = node === outline.root ? outline.from : outline.headEnd(node);
    return template.directivesIn(from, this.endOf(node)).filter((each) => template.blocks.writes(each));
  }

  /** Where a block collection ends, with the directives that write more members or close a block around some. */
  endOf(node: number): number {
    const { outline } = this;
    const limit = this.nextStart(node);
    const closed = (offset: number): number => this.innerBlockAt(node, offset, limit)?.to ?? offset;
    const last = outline.children(node).at(-1) ?? node;
    const reach = node === outline.root ? closed(this.reachOfRoot()) : this.reachOf(node);
    const end = Math.max(reach, closed(outline.memberStart(last)));
    return end > outline.end(node) ? lineEnd(outline.text, end) : outline.end(node);
  }

  /** The column of the lines that a directive writes, as far as it shows. */
  indentOf(directive: Action): number | undefined {
    const { text } = this.outline;
    return statedIndent(text, directive) ?? indentBefore(text, directive.from)?.length;
  }

  /** If several branches have a value at the path of `node`, an offset in each of those branches. */
  rivalsOf(node: number): readonly number[] | undefined {
    const { outline, template } = this;
    this.knownRivals ??= this.findRivals();
    const rivals = this.knownRivals.get(node);
    if (rivals) return rivals;
    const offset = outline.isBlock(node) ? outline.start(node) : outline.memberStart(node);
    return template.partlyHiddenBlockAt(offset)?.heads.map(({ from }) => from);
  }

  branchAt(offset: number): BlockBranch | undefined {
    return this.template.blocks.branchAt(offset);
  }

  /** Whether a block is a loop within one document. One with a marker in it repeats whole documents. */
  private repeatsMembers({ from, to, heads: [opener] }: Block): boolean {
    const { text } = this.outline;
    return opener !== undefined && opensLoop(text, opener) && !/^---/m.test(text.slice(from, to));
  }

  /** The end of the last directive that writes after the root. No key follows that could claim such a directive. */
  private reachOfRoot(): number {
    const { outline, template } = this;
    const writers = this.directivesAfter(outline.root).filter((directive) => template.blocks.writes(directive));
    const start = outline.start(outline.root);
    const around = this.branchAt(this.innerBlockAt(outline.root, start)?.from ?? start);
    return writers.findLast(({ from }) => !around || covers(around, from))?.to ?? start;
  }

  /**
   * Where the root stands. It has no key or dash to mark that, so it reaches from its first member to its last,
   * counting those that directives write. Beside a Kubernetes resource a call counts only if it states an indentation
   * of 0, since charts also use calls to check or set their values.
   */
  private rootExtent(): Span {
    if (this.knownRootExtent) return this.knownRootExtent;
    const { outline, template } = this;
    const { root, text } = outline;
    const isResource = outline.members(root).some(([key]) => key === "kind");
    const writesMembers = (directive: Action): boolean =>
      template.blocks.writes(directive) && (!isResource || statedIndent(text, directive) === 0);
    const writers = template
      .directivesIn(Math.max(outline.from, outline.headEnd(root)), outline.to)
      .filter(writesMembers);
    const from = Math.min(outline.start(root), writers[0]?.from ?? outline.to);
    this.knownRootExtent = { from, to: Math.max(outline.start(outline.after(root) - 1), writers.at(-1)?.from ?? from) };
    return this.knownRootExtent;
  }

  /** Where a collection other than the root begins: after its key or dash, or at its bracket. */
  private openingOf(node: number): Span {
    const offset = this.outline.isBlock(node) ? this.outline.headEnd(node) : this.outline.start(node);
    return { from: offset, to: offset };
  }

  private nextStart(node: number): number {
    const { outline } = this;
    const next = outline.after(node);
    return next < outline.after(outline.root) ? outline.memberStart(next) : outline.envelope.bodyEnd;
  }

  private directivesAfter(node: number): Action[] {
    return this.template.directivesIn(this.outline.end(node), this.nextStart(node));
  }

  /** Whether `directive` writes more of the value at `node`, judged by its indentation. */
  private continues(node: number, directive: Action, followsOutput: boolean): boolean {
    const { outline } = this;
    const column = outline.outerColumn(node);
    const indent = this.indentOf(directive) ?? Number.POSITIVE_INFINITY;
    const isLevelList = outline.kind(node) === Kind.BlockArray && outline.column(node) === column;
    if (indent > column || (indent === column && isLevelList)) return true;
    // A key without a value gets it from the first directive that writes, unless that states a column further left.
    const last = outline.after(node) - 1;
    const isWaiting = outline.kind(last) === Kind.Empty || outline.blockScalarOf(last)?.headerEnd === outline.end(last);
    const stated = statedIndent(outline.text, directive) ?? Number.POSITIVE_INFINITY;
    return isWaiting && !followsOutput && stated >= outline.outerColumn(last);
  }

  private findRivals(): Map<number, readonly number[]> {
    const { outline } = this;
    const rivals = new Map<number, readonly number[]>();
    // The nodes of a group all have the same path. The loop adds the groups of their members as it goes.
    const groups = outline.root === NO_NODE ? [] : [[outline.root]];
    for (const group of groups) {
      const starts = group.map((node) => outline.memberStart(node));
      const branches = new Set(starts.map((start) => this.branchAt(start)));
      if (branches.size > 1) for (const node of group) rivals.set(node, starts);
      const byStep = new Map<PathStep, number[]>();
      for (const [step, child] of group.flatMap((node) => outline.members(node))) {
        if (!outline.isMerge(child)) addToList(byStep, step, child);
      }
      for (const inner of byStep.values()) groups.push(inner);
    }
    return rivals;
  }
}
