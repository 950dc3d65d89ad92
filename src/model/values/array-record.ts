/** Arrays are plain, so what a map keeps in its own fields is kept for them in a hidden record. */
import { HiddenField } from "./hidden-field.js";
import type { Keeper, ProvenanceHandle } from "./keeper.js";
import type { Slot } from "./slot.js";
import type { Container, JsonValue } from "./types.js";

/** A pushed object as a value, and the state of the object that this value shows. */
export interface PushedView {
  value: JsonValue;
  seen: JsonValue;
}

export interface ArrayRecord {
  ownProvenance: ProvenanceHandle | undefined;
  /** The values as parsed, until the first path edit. */
  parsed: readonly JsonValue[] | undefined;
  /** The items as of the last path edit. */
  items: Slot[] | undefined;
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
