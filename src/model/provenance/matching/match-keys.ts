import type { Held } from "../../values/slot.js";
import { isContainer } from "../../values/types.js";
import { identityOf, isFromAlias } from "../identity.js";
import { tagOf } from "../meaning.js";
import { isParsedAlias } from "../note.js";
import { fingerprint } from "./likeness.js";

/** Gives what two items have in common if they match; undefined for an item that has no such thing. */
export type Identify = (item: Held) => unknown;

export const veryContainer: Identify = ({ slot }) => (isContainer(slot.value) ? slot.value : undefined);

export const identityIn = ({ slot }: Held): number | undefined =>
  isContainer(slot.value) ? identityOf(slot.value) : undefined;

export const equalValue: Identify = ({ slot }) => fingerprint(slot.value);

export function hasCopies(items: readonly Held[]): boolean {
  const identities = items.map(identityIn).filter((identity) => identity !== undefined);
  return new Set(identities).size < identities.length;
}

/** An anchored value and its aliases share their identity. */
export const identityAndRole: Identify = (item) => {
  const identity = identityIn(item);
  return identity && (isParsedAlias(item) || isFromAlias(item.slot.value) ? -identity : identity);
};

/** So do copies, which only what has become of them tells apart. */
export const equalWithIdentity: Identify = (item) => {
  const identity = identityAndRole(item);
  return identity && `${identity} ${equalValue(item)}`;
};

/** Of equal values, those with the same tag are more equal. */
export const equalWithTag: Identify = (item) => {
  const tag = tagOf(item);
  return tag === undefined ? undefined : `${tag?.name} ${equalValue(item)}`;
};
