import type { PathStep } from "../../../base/path.js";
import { nonFiniteError } from "../../values/conversion/to-value.js";
import { eachBuiltContainer, isSealed } from "../../values/deep-operations.js";
import { sitesIn } from "../../values/sites.js";
import { type Held, type Slot, unheld } from "../../values/slot.js";
import { type Container, isContainer } from "../../values/types.js";
import { originOf } from "../provenance.js";
import { spellingOf } from "../slots/tag-and-spelling.js";

/** Refuses `NaN` and `Infinity`, unless `isAllowed`. A number like `1e999` has a spelling that JSON can hold. */
export function refuseNonFinite(incoming: Slot, path: readonly PathStep[], isAllowed: () => boolean): void {
  const check = (held: Held): void => {
    const { value } = held.slot;
    if (typeof value !== "number" || Number.isFinite(value) || spellingOf(held) !== undefined) return;
    if (!isAllowed()) throw nonFiniteError(value, path);
  };
  const checkMembers = (container: Container): void => {
    if (isSealed(container) && originOf(container)?.source.holdsNonFinite === false) return;
    for (const site of sitesIn(container)) check(site);
  };
  if (isContainer(incoming.value)) eachBuiltContainer(incoming.value, checkMembers);
  else check(unheld(incoming));
}
