/** A template's document as the checks of its rendering look at it, before or after an edit. */
import { firstIndexWhere } from "../../../base/search.js";
import { NO_NODE } from "../../../parse/nodes.js";
import { startingIn } from "../../../parse/spans.js";
import type { YamlOutline } from "../../../parse/yaml/outline.js";
import type { Action } from "../../../parse/yaml/template/roles.js";
import type { TemplateStructure } from "../../../parse/yaml/template/structure.js";
import type { Template } from "../../../parse/yaml/template/template.js";
import type { TrimOptions } from "../../../parse/yaml/template/trimming.js";
import { type Seam, seamsOf } from "./seams.js";

/** Something that a rendering would get wrong, at an offset of the new text. */
export interface Hazard {
  readonly offset: number;
  readonly message: string;
}

/** For a value node of the new text, the one that its entry had before the edit; undefined for a new entry. */
export type Origins = (node: number) => number | undefined;

export class TemplateView {
  readonly template: Template;
  readonly text: string;
  /** The directives of the whole text, and the actions beside the keys of the `filledOrEmptied` values. */
  readonly directives: readonly Action[];
  private readonly knownChildren = new Map<number, number[]>();
  private readonly knownSeams = new Map<TrimOptions, Seam[]>();

  /**
   * An action beside a key is a directive only while entries follow it. `filledOrEmptied` are the nodes of the values
   * that have gained their first entry or lost their last. Their actions count as directives both before and after the
   * edit, so that the two lists can be compared.
   */
  constructor(
    readonly outline: YamlOutline,
    readonly structure: TemplateStructure,
    readonly filledOrEmptied: readonly number[] = [],
  ) {
    this.template = structure.template;
    this.text = this.template.text;
    const { actions, directives } = this.template;
    const scalars = filledOrEmptied.filter((node) => outline.isPlaceholder(node));
    const beside = scalars.flatMap((node) => startingIn(actions, outline.start(node), outline.end(node)));
    this.directives = [...new Set([...directives, ...beside])].sort((a, b) => a.from - b.from);
  }

  /** The seams in this document and at its end. */
  seams(options: TrimOptions): Seam[] {
    const { from, to } = this.outline;
    const seams =
      this.knownSeams.get(options) ?? seamsOf(this.template, options).filter(({ at }) => at >= from && at <= to);
    this.knownSeams.set(options, seams);
    return seams;
  }

  children(node: number): readonly number[] {
    const children = this.knownChildren.get(node) ?? (node === NO_NODE ? [] : this.outline.children(node));
    this.knownChildren.set(node, children);
    return children;
  }

  /** How many members of `node` start before `offset`. */
  membersBefore(node: number, offset: number): number {
    const children = this.children(node);
    return firstIndexWhere(children.length, (index) => this.outline.memberStart(children[index] as number) >= offset);
  }

  /** The values that are open at `offset`: the root, its last member that starts before there, and so on. */
  openAt(offset: number): number[] {
    const open: number[] = [];
    let node: number | undefined = this.outline.root;
    for (; node !== undefined; node = this.children(node)[this.membersBefore(node, offset) - 1]) open.push(node);
    return open;
  }

  startsMember(offset: number): boolean {
    return this.openAt(offset + 1)
      .slice(1)
      .some((node) => this.outline.memberStart(node) === offset);
  }

  /** The scalar value that has the character at `offset`. */
  scalarAt(offset: number): number | undefined {
    const { outline } = this;
    const node = this.openAt(offset + 1).at(-1) ?? NO_NODE;
    if (node === NO_NODE || outline.isCollection(node)) return undefined;
    return outline.start(node) <= offset && offset < outline.end(node) ? node : undefined;
  }

  /** The innermost collection with `offset` between its brackets. */
  bracketsAround(offset: number): number | undefined {
    const { outline } = this;
    const isAround = (node: number): boolean => outline.start(node) < offset && offset < outline.end(node);
    return this.openAt(offset).findLast(
      (node) => node !== NO_NODE && outline.isCollection(node) && !outline.isBlock(node) && isAround(node),
    );
  }
}

/** A hazard that counts only if the text before the edit had none with this `signature`. */
export interface SignedHazard extends Hazard {
  readonly signature: string;
}

/**
 * The hazards of `after` that `before` did not have. An old one is no reason to refuse an edit, since the template may
 * rely on what ordoc cannot know, such as two conditions that exclude each other.
 */
export function newHazards(before: readonly SignedHazard[], after: readonly SignedHazard[]): Hazard[] {
  const known = new Set(before.map(({ signature }) => signature));
  return after.filter(({ signature }) => !known.has(signature));
}
