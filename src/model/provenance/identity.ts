/**
 * A container's identity is a number that it shares with its copies, and with the plain objects that are made from it.
 * That of a parsed one comes from its node, so that an object can have it before the container is built.
 */
import { stamp, stampOf } from "../values/stamp.js";
import { type Container, isContainer, type JsonValue } from "../values/types.js";
import { originOf } from "./provenance.js";
import type { Source } from "./source.js";

let nextIdentity = 1;
const firstIdentities = new WeakMap<Source, number>();

/** What to add to a node of `source` to get its identity. */
export function firstIdentityIn(source: Source): number {
  const known = firstIdentities.get(source);
  if (known !== undefined) return known;
  const first = nextIdentity - source.root;
  nextIdentity = first + source.after(source.root);
  firstIdentities.set(source, first);
  return first;
}

/** Undefined for a container that was neither parsed nor handed out as a plain object, nor made from one. */
export function identityOf(container: Container): number | undefined {
  const origin = originOf(container);
  const given = stampOf(container);
  return given === undefined ? origin && firstIdentityIn(origin.source) + origin.node : Math.abs(given);
}

/** An object that stands for an alias has the identity of the anchored value, stamped with a minus sign. */
export const isFromAlias = (value: JsonValue): boolean => isContainer(value) && (stampOf(value) ?? 0) < 0;

/** A frozen array cannot be given one. */
export function ensureIdentity(container: Container): number | undefined {
  if (identityOf(container) === undefined && Object.isExtensible(container)) stamp(container, nextIdentity++);
  return identityOf(container);
}

export function haveSameIdentity(a: Container, b: Container): boolean {
  const identity = identityOf(a);
  return identity !== undefined && identity === identityOf(b);
}
