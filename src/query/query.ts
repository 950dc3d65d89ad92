/** A parsed query, and how it selects values. */
import { withinEngineLimits } from "../base/errors.js";
import { type PathStep, toIndex } from "../base/path.js";
import { isContainer, type JsonValue } from "../model/values/types.js";
import { childOf, childrenOf, type Found, pathOf, startAt } from "./found.js";

/** What all parts of a query share during one search. */
export interface QueryContext {
  readonly root: Found;
  /** The results of the queries inside filters that start at the root, which are the same for every candidate. */
  readonly known: Map<Query, Found[]>;
}

/** The expression of a filter, as a function of the value that `@` stands for. */
export type FilterTest = (candidate: Found, context: QueryContext) => boolean;

export interface Slice {
  readonly kind: "slice";
  readonly start: number | undefined;
  readonly end: number | undefined;
  readonly stride: number;
}

export type Selector =
  | { readonly kind: "name"; readonly name: string }
  | { readonly kind: "index"; readonly index: number }
  /** A step as paths have it: a key in a map, and an index in an array. */
  | { readonly kind: "step"; readonly step: PathStep }
  | { readonly kind: "wildcard" }
  | Slice
  | { readonly kind: "filter"; readonly test: FilterTest };

export interface Segment {
  /** Whether it starts with `..`, and so applies at every depth. */
  readonly isDeep: boolean;
  readonly selectors: readonly Selector[];
}

function sliceIndexes({ start, end, stride }: Slice, length: number): number[] {
  const lowest = stride > 0 ? 0 : -1;
  const clamp = (index: number): number =>
    Math.min(Math.max(index < 0 ? index + length : index, lowest), length + lowest);
  const indexes: number[] = [];
  if (stride > 0) {
    for (let index = clamp(start ?? 0); index < clamp(end ?? length); index += stride) indexes.push(index);
  } else if (stride < 0) {
    const stop = end === undefined ? -1 : clamp(end);
    for (let index = clamp(start ?? length); index > stop; index += stride) indexes.push(index);
  }
  return indexes;
}

/** The children of `parent` that a selector asks for; undefined for one that is missing. */
export function applySelector(selector: Selector, parent: Found, context: QueryContext): (Found | undefined)[] {
  const length = Array.isArray(parent.value) ? parent.value.length : 0;
  switch (selector.kind) {
    case "name":
      return [childOf(parent, selector.name)];
    case "index":
      return [childOf(parent, selector.index < 0 ? selector.index + length : selector.index)];
    case "step":
      return [childOf(parent, Array.isArray(parent.value) ? toIndex(selector.step) : String(selector.step))];
    case "wildcard":
      return childrenOf(parent);
    case "slice":
      return sliceIndexes(selector, length).map((index) => childOf(parent, index));
    case "filter":
      return childrenOf(parent).filter((child) => selector.test(child, context));
  }
}

function applySegment({ isDeep, selectors }: Segment, parents: readonly Found[], context: QueryContext): Found[] {
  const results: Found[] = [];
  const applyAt = (parent: Found): void => {
    if (!isContainer(parent.value)) return;
    for (const selector of selectors) {
      for (const child of applySelector(selector, parent, context)) if (child) results.push(child);
    }
    if (isDeep) for (const child of childrenOf(parent)) applyAt(child);
  };
  for (const parent of parents) applyAt(parent);
  return results;
}

export const contextFor = (root: JsonValue): QueryContext => ({ root: startAt(root), known: new Map() });

export class Query {
  constructor(readonly segments: readonly Segment[]) {}

  /** Whether it can never match more than one value. */
  get isSingular(): boolean {
    const isSingle = ({ kind }: Selector): boolean => kind === "name" || kind === "index";
    return this.segments.every(
      ({ isDeep, selectors }) => !isDeep && selectors.length === 1 && selectors.every(isSingle),
    );
  }

  /** The query without its last segment. */
  get parent(): Query {
    return new Query(this.segments.slice(0, -1));
  }

  findIn(root: JsonValue): Found[] {
    const context = contextFor(root);
    return withinEngineLimits(() => this.findFrom(context.root, context));
  }

  pathsIn(root: JsonValue): PathStep[][] {
    return this.findIn(root).map(pathOf);
  }

  findFrom(start: Found, context: QueryContext): Found[] {
    let results = [start];
    for (const segment of this.segments) results = applySegment(segment, results, context);
    return results;
  }
}
