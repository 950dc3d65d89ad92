/** Arrays are plain, so what a map keeps in its own fields is kept for them in a hidden record. */
import { HiddenField } from "../hidden-field.js";
import type { Keeper, ProvenanceHandle } from "../keeper.js";
import type { Slot } from "../slot.js";
import type { Container, JsonValue } from "../types.js";

/** What stands for a plain object that was pushed into an array; see `pushed-objects.ts`. */
export interface PushedView {
  /** The live value that callers get in place of the object. */
  value: JsonValue;
  /** The object as it was when `value` was last brought up to date. */
  seen: JsonValue;
}

export interface ArrayRecord {
  ownProvenance: ProvenanceHandle | undefined;
  /** The values as they were parsed, from which `items` are made on demand. The first path edit drops them. */
  parsed: readonly JsonValue[] | undefined;
  /** The known items: the array's slots as they were parsed, or as the last path edit left them. */
  items: Slot[] | undefined;
  /** By the pushed object. */
  views?: WeakMap<object, PushedView>;
}

class Recorded extends HiddenField {
  readonly #record: ArrayRecord;

  constructor(array: readonly JsonValue[], record: ArrayRecord) {
    super(array);
    this.#record = record;
  }

  static of(array: object): ArrayRecord | undefined {
    return #record in array ? array.#record : undefined;
  }
}

export const recordOf: (array: readonly JsonValue[]) => ArrayRecord | undefined = Recorded.of;

export function attachRecord(array: readonly JsonValue[], record: ArrayRecord): ArrayRecord {
  new Recorded(array, record);
  return record;
}

export function ensureRecord(array: readonly JsonValue[]): ArrayRecord {
  return recordOf(array) ?? attachRecord(array, { ownProvenance: undefined, parsed: undefined, items: undefined });
}

/** A new array of these items. */
export function arrayOf(items: Slot[]): JsonValue[] {
  const array = items.map((item) => item.value);
  attachRecord(array, { ownProvenance: undefined, parsed: undefined, items });
  return array;
}

export function keeperOf(container: Container): Keeper | undefined {
  return Array.isArray(container) ? recordOf(container)?.ownProvenance?.keeper : container.keeper;
}
