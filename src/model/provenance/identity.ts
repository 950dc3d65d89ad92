/**
 * A container's identity is a number that it shares with its copies and with the plain objects that are made from it.
 * It is how `update` knows which old container an object stands for. The identity of a parsed container is worked out
 * from its node, so that `toObject` can stamp an object without building the container.
 */
import { stamp, stampOf } from "../values/conversion/stamp.js";
import { type Container, isContainer, type JsonValue } from "../values/types.js";
import { originOf } from "./provenance.js";
import type { SourceOutline } from "./source-outline.js";

let nextIdentity = 1;
const firstIdentities = new WeakMap<SourceOutline, number>();

/** What to add to a node of `source` to get its identity. */
export function firstIdentityIn(source: SourceOutline): number {
  const known = firstIdentities.get(source);
  if (known !== undefined) return known;
  const first = nextIdentity - source.root;
  nextIdentity = first + source.after(source.root);
  firstIdentities.set(source, first);
  return first;
}

/**
 * Undefined for a container that was not parsed, and has not been copied or turned into a plain object either, unless
 * it was converted from a stamped object.
 */
export function identityOf(container: Container): number | undefined {
  const origin = originOf(container);
  const given = stampOf(container);
  return given === undefined ? origin && firstIdentityIn(origin.source) + origin.node : Math.abs(given);
}

/** Whether `toObject` made this value for an alias. Its stamp is then the anchored value's identity, negated. */
export const isFromAlias = (value: JsonValue): boolean => isContainer(value) && (stampOf(value) ?? 0) < 0;

/** The container's identity, which it gets now if it has none. A frozen array cannot take one, and gives undefined. */
export function ensureIdentity(container: Container): number | undefined {
  if (identityOf(container) === undefined && Object.isExtensible(container)) stamp(container, nextIdentity++);
  return identityOf(container);
}

export function haveSameIdentity(a: Container, b: Container): boolean {
  const identity = identityOf(a);
  return identity !== undefined && identity === identityOf(b);
}
