/** The parsed scalar that a new one is written like: the one it replaces, or else its siblings in a list. */
import { originOf } from "../../model/provenance/provenance.js";
import type { Held } from "../../model/values/slot.js";
import type { Outline } from "../../parse/outline.js";
import { isSymbol, perOutline, quoteOf } from "../habits.js";
import { isPlainTime } from "./families.js";

export type Model<Source extends Outline = Outline> = readonly [outline: Source, node: number];

/** What is special about how a string is written; undefined for an ordinary one without quotes. */
function mannerOf(outline: Outline, node: number): string | undefined {
  if (isPlainTime(outline, node)) return "time";
  return quoteOf(outline, node) ?? (isSymbol(outline.slice(node)) ? "symbol" : undefined);
}

/** The last item of a list, if all its items have the same quotes, or are all dates or all symbols. */
function readCommonItem(outline: Outline, list: number): number | undefined {
  const manners = new Set<string | undefined>();
  let last: number | undefined;
  for (const node of outline.children(list)) {
    const isScalar = !outline.isCollection(node) && outline.aliasTarget(node) === undefined;
    if (!isScalar || typeof outline.scalar(node) !== "string") return undefined;
    manners.add(mannerOf(outline, node));
    if (manners.size > 1 || manners.has(undefined)) return undefined;
    last = node;
  }
  return last;
}

const commonItems = /* @__PURE__ */ perOutline(() => new Map<number, number | undefined>());

/** The item that shows how all the parsed ones around a new item are written. */
export function siblingOf({ holder }: Held): Model | undefined {
  const origin = Array.isArray(holder) ? originOf(holder) : undefined;
  if (!origin) return undefined;
  const outline = origin.source as Outline;
  const known = commonItems(outline);
  if (!known.has(origin.node)) known.set(origin.node, readCommonItem(outline, origin.node));
  const node = known.get(origin.node);
  return node === undefined ? undefined : [outline, node];
}
