/** An anchor and its aliases are merged by their names. Where the sides' changes do not fit, all uses are one conflict. */

import { addToList } from "../../../base/add-to-list.js";
import { firstIndexWhere } from "../../../base/search.js";
import type { Outline } from "../../../parse/outline.js";
import type { Three } from "../conflict.js";
import type { Parsed } from "../read/data.js";

/** Each anchor and alias in a value, as `&name` or `*name`. */
export function referencesIn({ outline, node }: Parsed): string[] {
  const { references } = outline;
  if (references.length === 0) return [];
  const indexOf = (first: number): number =>
    firstIndexWhere(references.length, (index) => (references[index] as number) >= first);
  const start = indexOf(node);
  return Array.from({ length: indexOf(outline.after(node)) - start }, (_, index) => {
    const reference = references[start + index] as number;
    const anchor = outline.anchorOf(reference);
    return anchor === undefined ? outline.slice(reference) : `&${anchor}`;
  });
}

/** For each name, its uses in each document that has any, such as `&** &*`. */
function usesByName(outlines: readonly Outline[]): Map<string, string> {
  const uses = new Map<string, string>();
  for (const outline of outlines) {
    const own = new Map<string, string[]>();
    for (const reference of referencesIn({ outline, node: outline.root }))
      addToList(own, reference.slice(1), reference.charAt(0));
    for (const [name, signs] of own) uses.set(name, `${uses.get(name) ?? ""} ${signs.join("")}`);
  }
  return uses;
}

/** The names that a document of the result defines twice, so that one side's alias may mean the other's anchor now. */
export function ambiguousNames(versions: Three<readonly Outline[]>, result: readonly Outline[]): string[] {
  const repeated = [...usesByName(result)].filter(([, uses]) => /&\**&/.test(uses));
  if (repeated.length === 0) return [];
  const [ours, theirs] = [usesByName(versions.ours), usesByName(versions.theirs)];
  return repeated.filter(([name, uses]) => uses !== ours.get(name) && uses !== theirs.get(name)).map(([name]) => name);
}
