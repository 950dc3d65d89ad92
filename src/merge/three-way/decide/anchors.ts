/** Anchors and aliases are merged by name. Where the sides' changes do not fit, all uses are one conflict. */

import { addToList } from "../../../base/add-to-list.js";
import { pathAt } from "../../../document/positions.js";
import { referencesIn } from "../../../model/provenance/source-outline.js";
import type { Outline } from "../../../parse/outline.js";
import { type Conflict, mapThree, type Three } from "../conflict.js";
import { anchorAndTagOf, type ParsedValue, readValue } from "../read/data.js";
import type { InputMember } from "../read/entries.js";
import type { Row } from "./rows/row.js";

/** Each anchor and alias in a value, as `&name` or `*name`. */
function usesIn({ outline, node }: ParsedValue): string[] {
  if (!outline.hasAnchors) return [];
  return Array.from(referencesIn(outline, node, node), (reference) => {
    const anchor = outline.anchorOf(reference);
    return anchor === undefined ? outline.slice(reference) : `&${anchor}`;
  });
}

/**
 * For each name, the order of its anchors and aliases in each document. `&** &*` is two documents, the first with two
 * aliases.
 */
function usesByName(outlines: readonly Outline[]): Map<string, string> {
  const uses = new Map<string, string>();
  for (const outline of outlines) {
    const own = new Map<string, string[]>();
    for (const reference of usesIn({ outline, node: outline.root }))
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

/** The first value with an anchor of this name, and the index of its document. */
function findAnchor(outlines: readonly Outline[], name: string): (ParsedValue & { document: number }) | undefined {
  for (const [document, outline] of outlines.entries()) {
    const node = Array.from(outline.references).find((reference) => outline.anchorOf(reference) === name);
    if (node !== undefined) return { outline, node, document };
  }
  return undefined;
}

/**
 * The conflict over an anchor's name. Its path leads to the anchor, and its values are what the name stands for in each
 * version.
 */
function conflictOver(name: string, versions: Three<readonly Outline[]>): Conflict {
  const anchors = mapThree(versions, (outlines) => findAnchor(outlines, name));
  const first = anchors.base ?? anchors.ours ?? anchors.theirs;
  const path = (first && pathAt(first.outline, first.outline.start(first.node) - 1)) ?? [];
  const isStream = versions.ours.length > 1 || versions.theirs.length > 1;
  const values = mapThree(anchors, (anchor) => anchor && readValue(anchor));
  return { path, ...(isStream && first && { document: first.document }), ...values, part: "anchor" };
}

export class AnchorDisputes {
  private readonly conflicts = new Map<string, Conflict>();

  constructor(private readonly versions: Three<readonly Outline[]>) {}

  /** Puts a name in dispute, and tells whether that is new. */
  add(name: string): boolean {
    if (this.conflicts.has(name)) return false;
    this.conflicts.set(name, conflictOver(name, this.versions));
    return true;
  }

  /**
   * The conflict over a disputed name that the two sides use differently in a member. With `"own"`, only the member's
   * own anchor is looked at, and with `"all"` every anchor and alias in it.
   */
  conflictIn({ ours, theirs }: Row<InputMember>, scope: "own" | "all"): Conflict | undefined {
    if (this.conflicts.size === 0) return undefined;
    const references = [ours, theirs].map((member) => {
      if (!member) return [];
      return scope === "all" ? usesIn(member) : [`&${anchorAndTagOf(member).anchor ?? ""}`];
    });
    const isUsedDifferently = (name: string): boolean => {
      const [ourUses, theirUses] = references.map((all) => all.filter((one) => one.slice(1) === name).join());
      return ourUses !== theirUses;
    };
    return [...this.conflicts].find(([name]) => isUsedDifferently(name))?.[1];
  }
}
