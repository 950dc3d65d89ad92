import { Link } from "../collections/linked-hash.js";
import type { JsonValue } from "../values/types.js";

/** An entry whose value is built when it is first read. Arrays are plain and cannot put that off themselves. */
export class DeferredLink extends Link<string, JsonValue> {
  /** Undefined once the value has been read or set. */
  declare build: (() => JsonValue) | undefined;
  declare built: JsonValue;

  constructor(key: string, build: () => JsonValue, node: number) {
    super(key, null, node);
    this.build = build;
  }
}

Object.defineProperty(DeferredLink.prototype, "value", {
  get(this: DeferredLink): JsonValue {
    if (this.build) this.value = this.build();
    return this.built;
  },
  set(this: DeferredLink, value: JsonValue): void {
    this.built = value;
    this.build = undefined;
  },
});

export const isDeferred = (link: object): boolean => link instanceof DeferredLink && link.build !== undefined;
