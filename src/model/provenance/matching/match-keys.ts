/** The keys by which the matcher pairs items in its rules 1 and 2. Two items match if they have the same key. */
import type { Held } from "../../values/slot.js";
import { isContainer } from "../../values/types.js";
import { identityOf, isFromAlias } from "../identity.js";
import { isParsedAlias } from "../slots/note.js";
import { tagOf } from "../slots/tag-and-spelling.js";
import { fingerprint } from "./likeness.js";

/** Gives an item's key; undefined for an item that this key cannot match. */
export type Identify = (item: Held) => unknown;

export const veryContainer: Identify = ({ slot }) => (isContainer(slot.value) ? slot.value : undefined);

export const identityIn = ({ slot }: Held): number | undefined =>
  isContainer(slot.value) ? identityOf(slot.value) : undefined;

export const equalValue: Identify = ({ slot }) => fingerprint(slot.value);

/** Whether two items have the same identity, as copies and aliases do. Identity alone then cannot tell them apart. */
export function hasCopies(items: readonly Held[]): boolean {
  const identities = items.map(identityIn).filter((identity) => identity !== undefined);
  return new Set(identities).size < identities.length;
}

/** Tells an alias from the anchored value, whose identity it shares. */
export const identityAndRole: Identify = (item) => {
  const identity = identityIn(item);
  return identity && (isParsedAlias(item) || isFromAlias(item.slot.value) ? -identity : identity);
};

/** Tells copies, which share their identity, from each other by their content. */
export const equalWithIdentity: Identify = (item) => {
  const identity = identityAndRole(item);
  return identity && `${identity} ${equalValue(item)}`;
};

/** Tells equal values apart by their tags, so that `!B x` is matched with `!B x` rather than with `!A x`. */
export const equalWithTag: Identify = (item) => {
  const tag = tagOf(item);
  return tag === undefined ? undefined : `${tag?.name} ${equalValue(item)}`;
};
