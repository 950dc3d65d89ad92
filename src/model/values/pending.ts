/** Most of what `update` is given equals the text. So a plain object is converted only when its map is first touched. */
import { withinEngineLimits } from "../../base/errors.js";
import type { PathStep } from "../../base/path.js";
import { isStandIn } from "../collections/introspection.js";
import { recordOf } from "./array-record.js";
import { JsonHash } from "./json-hash.js";
import { JsonMap } from "./json-map.js";
import type { Filler } from "./keeper.js";
import { NO_NODE, type Slot } from "./slot.js";
import { Conversion, holdsOnlyValues } from "./to-value.js";
import type { Container } from "./types.js";

export type PlainObject = Readonly<Record<string, unknown>>;

/** Whether an object is converted to nothing but its own entries. */
export function isPlainObject(input: object): input is PlainObject {
  if (Object.getPrototypeOf(input) !== Object.prototype) return false;
  return typeof (input as PlainObject).toJSON !== "function" && !isStandIn(input);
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

export class PendingObject implements Filler {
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

/** The object that a container is yet to be converted from. */
export function pendingIn(container: Container): PendingObject | undefined {
  return !Array.isArray(container) && container.filler instanceof PendingObject ? container.filler : undefined;
}

/** Like `toSlot`, for a value that is only read, and at once. What cannot be converted throws when it is reached. */
export const toPendingSlot = (input: unknown, path: readonly PathStep[] = []): Slot =>
  withinEngineLimits(() => new PendingConversion([...path], "lend").convert(input));
