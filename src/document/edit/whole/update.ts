import type { Steps } from "../../../base/path.js";
import { settledItems } from "../../../model/provenance/editing/changes.js";
import { type UpdateRules, updateValue } from "../../../model/provenance/succession/update-succession.js";
import { toPendingSlot } from "../../../model/values/conversion/on-demand.js";
import { eachBuiltContainer } from "../../../model/values/deep-operations.js";
import { type Held, type Site, unheld } from "../../../model/values/slot.js";
import type { Container } from "../../../model/values/types.js";
import type { Tree } from "../../tree.js";
import { checkAliases, type UpdateOptions } from "../options.js";

/** Makes the value at `site`, to which `steps` lead, equal to `given`. */
export function updateAt(tree: Tree, steps: Steps, site: Site, given: Held, rules: Partial<UpdateRules> = {}): void {
  const check: UpdateRules["check"] = (slot, path) => tree.check(slot, [...steps, ...path]);
  updateValue(site, given, tree.root, { countsOrder: false, follows: false, ...rules, check });
}

export function updateTree(tree: Tree, input: unknown, options: UpdateOptions): void {
  checkAliases(options);
  // A map that was pushed into a second array must be known to be in two places before one of them changes.
  const settle = (container: Container): unknown =>
    Array.isArray(container) && settledItems(container, undefined, tree.root.journal);
  eachBuiltContainer(tree.root.value, settle);
  updateAt(tree, [], tree.root.site, unheld(toPendingSlot(input)), { follows: options.aliases === "follow" });
}
