/**
 * `toObject` stamps each object and array that it makes with the identity of the container it was made from, and a
 * conversion passes the stamp on. A stamp is a number, so that an object keeps no document alive.
 */
import { HiddenField } from "../hidden-field.js";

class Stamped extends HiddenField {
  readonly #identity: number;

  constructor(target: object, identity: number) {
    super(target);
    this.#identity = identity;
  }

  static of(target: object): number | undefined {
    return #identity in target ? target.#identity : undefined;
  }
}

export const stampOf: (target: object) => number | undefined = Stamped.of;

export function stamp<Target extends object>(target: Target, identity: number | undefined): Target {
  if (identity !== undefined) new Stamped(target, identity);
  return target;
}
