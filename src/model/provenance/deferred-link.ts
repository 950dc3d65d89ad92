import { JsonLink } from "../values/json-hash.js";
import type { JsonValue } from "../values/types.js";

/** An entry whose value is built when it is first read. Arrays are plain and cannot put that off themselves. */
export class DeferredLink extends JsonLink {
  /** Undefined once the value has been read or set. */
  declare build: (() => JsonValue) | undefined;
  declare built: JsonValue;

  static {
    // A class cannot override a field with an accessor.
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
  }

  constructor(key: string, build: () => JsonValue, node: number) {
    super(key, null, node, undefined);
    this.build = build;
  }

  override get isDeferred(): boolean {
    return this.build !== undefined;
  }
}
