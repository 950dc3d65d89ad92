/** A path edit changes one place, so it stores a copy of any value that already has a place. */
import { cloneValue } from "../model/clone.js";
import { originOf, recordOf } from "../model/origin.js";
import type { PathStep } from "../model/path.js";
import { contains } from "../model/slots.js";
import { toValue } from "../model/to-value.js";
import { type Container, isContainer, type JsonValue, type RawNumber } from "../model/values.js";
import type { Outline } from "../parse/outline.js";

const released = new WeakSet<Container>();

/** Marks a deleted value as free to be stored again as it is. */
export function release(value: JsonValue): void {
  if (isContainer(value)) released.add(value);
}

/** Converts `input` for a place inside `around` in the document parsed from `home`. Without `home`, all is copied. */
export function claim(
  input: unknown,
  steps: readonly PathStep[],
  home: Outline | undefined,
  around: Container | undefined,
): JsonValue | RawNumber {
  return toValue(input, steps, (container) => {
    const source = originOf(container)?.source;
    if (home && (source ?? home) === home && !home.hasAnchors && released.delete(container)) return container;
    if (Array.isArray(container) && !recordOf(container)) return undefined;
    if (home && !source && !Array.isArray(container) && !container.isHeld) return container;
    const copy = cloneValue(container, home);
    // An alias inside its own anchor would be a cycle.
    return around && contains(copy, around) ? cloneValue(container) : copy;
  });
}
