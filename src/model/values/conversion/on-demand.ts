/**
 * Conversion on demand, for `update`. Most of what that is given equals the text and can be compared with it directly,
 * so a plain object becomes an unread map, and is converted only when that map is first touched.
 */
import { withinEngineLimits } from "../../../base/errors.js";
import type { PathStep } from "../../../base/path.js";
import { isContentsProxy } from "../../collections/introspection.js";
import { recordOf } from "../arrays/array-record.js";
import { JsonHash } from "../json-hash.js";
import { JsonMap } from "../json-map.js";
import type { Filler } from "../keeper.js";
import { NO_NODE, type Slot } from "../slot.js";
import type { Container } from "../types.js";
import { Conversion, holdsOnlyValues } from "./to-value.js";

export type PlainObject = Readonly<Record<string, unknown>>;

/** Whether converting an object gives just its own entries: it has no class and no `toJSON`. */
export function isPlainObject(input: object): input is PlainObject {
  if (Object.getPrototypeOf(input) !== Object.prototype) return false;
  return typeof (input as PlainObject).toJSON !== "function" && !isContentsProxy(input);
}

class PendingConversion extends Conversion {
  protected override reused(container: Container): Container | undefined {
    const isReady = Array.isArray(container) && !recordOf(container) && holdsOnlyValues(container);
    return isReady ? container : super.reused(container);
  }

  protected override convertMap(input: object): JsonMap {
    if (!isPlainObject(input)) return super.convertMap(input);
    return JsonMap.unread(new PendingObject(input, [...this.path], [...this.ancestors]), NO_NODE, undefined);
  }
}

class PendingObject implements Filler {
  constructor(
    readonly object: PlainObject,
    private readonly path: readonly PathStep[],
    private readonly ancestors: readonly object[],
  ) {}

  fill(map: JsonMap): JsonHash {
    const hash = new JsonHash(map);
    new PendingConversion([...this.path], "lend", new Set(this.ancestors)).convertEntries(this.object, hash);
    return hash;
  }
}

/** The plain object behind a map that has not been converted yet. */
export function pendingIn(container: Container): PendingObject | undefined {
  return !Array.isArray(container) && container.filler instanceof PendingObject ? container.filler : undefined;
}

/**
 * Like `toSlot`, but on demand: a part that cannot be converted throws only when it is reached. The caller must not
 * store the result, since it still depends on `input`.
 */
export const toPendingSlot = (input: unknown, path: readonly PathStep[] = []): Slot =>
  withinEngineLimits(() => new PendingConversion([...path], "lend").convert(input));
