import type { PathStep } from "../../base/path.js";
import { cloneValue } from "../../model/provenance/clone.js";
import { originOf, recordOf } from "../../model/provenance/origin.js";
import { contains } from "../../model/values/slots.js";
import { toValue } from "../../model/values/to-value.js";
import type { Container, JsonValue, RawNumber } from "../../model/values/types.js";
import type { Tree } from "../tree.js";

/**
 * Converts `input` for a place inside `around` in `home`. A path edit changes one place, so a value that already has
 * a place is copied. Without `home`, everything is.
 */
export function claim(
  input: unknown,
  steps: readonly PathStep[],
  home: Tree | undefined,
  around: Container | undefined,
): JsonValue | RawNumber {
  return toValue(input, steps, (container) => {
    // A deleted value with an anchor may live on in its aliases.
    if (home && !home.outline.hasAnchors && home.released.delete(container)) return container;
    if (Array.isArray(container) && !recordOf(container)) return undefined;
    if (home && !Array.isArray(container) && !originOf(container) && !container.isHeld) return container;
    const copy = cloneValue(container, home?.outline);
    // An alias inside its own anchor would be a cycle.
    return around && contains(copy, around) ? cloneValue(container) : copy;
  });
}
