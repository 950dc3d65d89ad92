/** Calls the functions that rules are given, and refuses what would make a rule do nothing in silence. */
import { invalidArgument, OrdocError } from "../../base/errors.js";
import type { PathStep } from "../../base/path.js";
import type { JsonOutline } from "../../parse/json/outline.js";
import { updateLive, updatePlain } from "../rewriting/held-value.js";
import { withGuardedProperties } from "./property-guard.js";

export type GivenFunction = (...args: unknown[]) => unknown;

/** Gives the new text of a held value. */
export type HeldValueEdit = (outline: JsonOutline, path: PathStep[]) => string;

const cannotWait = (label: string): OrdocError =>
  new OrdocError("INVALID_ARGUMENT", `${label} must give its result at once, without async, a promise or a generator`);

/** Wraps a user's function, which must be synchronous: a promise would count as true, whatever came of it. */
export function checkedFunction(label: string, given: unknown, expected = "a function"): GivenFunction {
  if (typeof given !== "function") throw invalidArgument(label, expected, given);
  if (/Async|Generator/.test(Object.prototype.toString.call(given))) throw cannotWait(label);
  return (...args) => {
    const result: unknown = given(...args);
    if (!isPromise(result)) return result;
    // The error below reports the mistake. If the promise were also rejected with no handler, the process would end.
    result.then(undefined, () => {});
    throw cannotWait(label);
  };
}

const isPromise = (value: unknown): value is PromiseLike<unknown> =>
  typeof (value as PromiseLike<unknown> | undefined)?.then === "function";

export function toEdit(update: GivenFunction, label: string, isPlain: boolean): HeldValueEdit {
  return (outline, path) => {
    const call = (value: unknown): unknown => {
      const result = update(value, [...path]);
      if (result !== undefined) return result;
      throw new OrdocError("INVALID_VALUE", `${label} returned undefined; return the value, changed or not`, { path });
    };
    if (isPlain) return updatePlain(outline, path, call);
    return updateLive(outline, path, (value) => withGuardedProperties(value, label, call));
  };
}

export function toRenaming(rename: GivenFunction, label: string): (key: string) => string {
  return (key) => {
    const result = rename(key);
    if (typeof result === "string") return result;
    throw invalidArgument(`The result of ${label}`, "a string", result);
  };
}
