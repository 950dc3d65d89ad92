import { JsonLink } from "../../values/json-hash.js";
import type { JsonMap } from "../../values/json-map.js";
import type { JsonValue } from "../../values/types.js";
import { provenanceOf } from "../provenance.js";

/** A parsed entry whose value is built when it is first read, so an edit does not pay for the entries beside it. */
export class DeferredLink extends JsonLink {
  /** The map that was parsed with this entry; undefined once the value has been read or set. */
  declare map: JsonMap | undefined;
  declare built: JsonValue;

  static {
    // A class cannot override a field with an accessor.
    Object.defineProperty(DeferredLink.prototype, "value", {
      get(this: DeferredLink): JsonValue {
        const { map } = this;
        const reader = map && provenanceOf(map)?.reader;
        if (map && reader) this.value = reader.deferredValue(this.node, map);
        return this.built;
      },
      set(this: DeferredLink, value: JsonValue): void {
        this.built = value;
        this.map = undefined;
      },
    });
  }

  constructor(key: string, node: number, map: JsonMap) {
    super(key, null, node, undefined);
    this.map = map;
  }

  override get isDeferred(): boolean {
    return this.map !== undefined;
  }
}
