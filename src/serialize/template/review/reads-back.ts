/** Whether a template's new text reads back as the values that were written. */
import { valueAt } from "../../../model/values/sites.js";
import { equalScalars, isContainer, isFilled, isMap, type JsonValue } from "../../../model/values/types.js";

/** What a collection is read as if only directives fill it: null, or the action that stands where its value would. */
const isUnwritten = (value: JsonValue | undefined): boolean =>
  value === null || (typeof value === "string" && /^(?:\{[{%]|<%)/.test(value));

/**
 * Whether `found`, which was read from a template's new text, is what the document holds. Keys may have another order,
 * since a new one is written where that is safe.
 */
export function readsAs(found: JsonValue | undefined, held: JsonValue): boolean {
  if (!isContainer(held)) return equalScalars(found, held);
  if (!isContainer(found)) return !isFilled(held) && isUnwritten(found);
  if (isMap(found) !== isMap(held)) return false;
  const steps = [...held.keys()];
  if (steps.length !== [...found.keys()].length) return false;
  for (const step of steps) if (!readsAs(valueAt(found, [step]), valueAt(held, [step]) ?? null)) return false;
  return true;
}

/**
 * `readsAs` for the values of several documents. Empty ones are left out, since one that only directives fill may be
 * read as no document.
 */
export function documentsReadAs(found: readonly JsonValue[], held: readonly JsonValue[]): boolean {
  const hasContent = (value: JsonValue): boolean => (isContainer(value) ? isFilled(value) : !isUnwritten(value));
  return readsAs(found.filter(hasContent), held.filter(hasContent));
}
