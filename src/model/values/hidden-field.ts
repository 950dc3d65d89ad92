/** A subclass adds its private fields to `target`. They are invisible like a WeakMap entry, at the cost of a property. */
export class HiddenField {
  constructor(target: object) {
    // biome-ignore lint/correctness/noConstructorReturn: this is what makes the subclass work on `target`
    return target;
  }
}
