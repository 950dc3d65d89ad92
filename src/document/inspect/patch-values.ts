/** What the operations from `diff` know of their values beyond plain JSON: the spelling of numbers, and tags. */
import { spelledValue } from "../../model/provenance/slots/tag-and-spelling.js";
import { unheld } from "../../model/values/slot.js";
import type { JsonValue } from "../../model/values/types.js";
import type { Document } from "../document.js";
import { exactValues, type PatchOperation } from "../edit/whole/patch.js";
import { valueHasTags } from "./tags.js";

/** A copy of an operation for printing, in which `1.10` stays `1.10`. */
export function withExactNumbers(operation: object): object {
  const slot = exactValues.get(operation);
  return slot ? { ...operation, value: spelledValue(unheld(slot)) } : operation;
}

/** Whether an operation brings a YAML tag, or replaces a value of `before` that has one. JSON can show neither. */
export function involvesTag(operation: PatchOperation<JsonValue>, before: Document): boolean {
  const slot = exactValues.get(operation);
  if (!slot) return false;
  return valueHasTags(unheld(slot)) || (operation.op === "replace" && before.tag(operation.path) !== undefined);
}
