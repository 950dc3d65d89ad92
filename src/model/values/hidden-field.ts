/**
 * A base class whose constructor returns `target`, so that a subclass adds its private fields to that object. They are
 * as invisible as an entry in a `WeakMap`, and as cheap as a property.
 */
export class HiddenField {
  constructor(target: object) {
    // biome-ignore lint/correctness/noConstructorReturn: this is what makes the subclass work on `target`
    return target;
  }
}
