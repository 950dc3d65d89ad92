/** A PATH as it is typed, which is a plain path or a query. The code for queries is loaded only when one is given. */
import { type PathStep, parseSteps } from "../../base/path.js";
import { isMap, type JsonValue } from "../../model/values/types.js";
import type { Query } from "../../query/query.js";
import { parseTypedQuery } from "./query-syntax.js";

export interface TypedPath {
  readonly text: string;
  readonly steps: readonly PathStep[];
  /** For each step, whether it was typed as a name with no quotes, which may have been meant as something else. */
  readonly isBare: readonly boolean[];
  readonly query?: undefined;
}

export interface TypedQuery {
  readonly text: string;
  readonly query: Query;
}

/** What a PATH means in the document with this root. `$.a` starts at the root, unless that has a key `$`. */
export type PathArgument = (root: JsonValue) => TypedPath | TypedQuery;

const QUOTED_KEY = /\["(?:[^"\\]|\\.)*"\]|\['[^']*'\]|(?<![^.])"(?:[^"\\]|\\.)*"(?![^.[])/g;

function parseTyped(text: string): TypedPath {
  const parts = parseSteps(text, (name) => ({ name }));
  const steps = parts.map((part) => (typeof part === "object" ? part.name : part));
  return { text, steps, isBare: parts.map((part) => typeof part === "object" && !text.startsWith("/")) };
}

/** Undefined for a query, and for a mistake, which the parser of queries explains better. */
function asPath(text: string): TypedPath | undefined {
  if (text.startsWith("/")) return parseTyped(text);
  if (text.includes("[*]") && text.replace(QUOTED_KEY, "").includes("[*]")) return undefined;
  try {
    return parseTyped(text);
  } catch {
    return undefined;
  }
}

export function readPathArgument(text: string): PathArgument {
  const path = asPath(text);
  const mayStartAtRoot = text.startsWith("$.") || text.startsWith("$[");
  if (path && !mayStartAtRoot) return () => path;
  const queries = new Map<boolean, TypedQuery>();
  const queryFor = (startsAtRoot: boolean): TypedQuery => {
    const typed = queries.get(startsAtRoot) ?? { text, query: parseTypedQuery(text, startsAtRoot) };
    queries.set(startsAtRoot, typed);
    return typed;
  };
  // A malformed query is reported once, before any input is read.
  if (!path) queryFor(mayStartAtRoot);
  return (root) => (mayStartAtRoot && !(isMap(root) && root.has("$")) ? queryFor(true) : (path ?? queryFor(false)));
}

/** The PATH that a user would type for these steps. */
export function pathText(steps: readonly PathStep[]): string {
  const parts = steps.map((step, index) => {
    if (typeof step === "number") return `[${step}]`;
    const isName = /^[\p{L}\p{N}_$@][\p{L}\p{N}_$@-]*$/u.test(step);
    return isName ? (index > 0 ? "." : "") + step : `[${JSON.stringify(step)}]`;
  });
  return parts.join("") || ".";
}

/** A PATH with every step in quotes and brackets, which cannot be taken for anything else. */
export const exactPathText = (steps: readonly PathStep[]): string =>
  steps.map((step) => `[${JSON.stringify(step)}]`).join("");

/** Splits `PATH=VALUE` at the first `=` outside brackets and quoted keys. */
export function splitAssignment(text: string): { path: string; value: string } | undefined {
  const string = /"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'/y;
  let depth = 0;
  for (let at = 0; at < text.length; at++) {
    const character = text[at];
    if (character === "=" && depth === 0) return { path: text.slice(0, at), value: text.slice(at + 1) };
    if (text.startsWith("/")) continue;
    // An apostrophe inside a word, as in [name=it's], opens no string.
    const mayOpenString = at === 0 || /[.[(,=<>\s]/.test(text.charAt(at - 1));
    string.lastIndex = at;
    if (mayOpenString && string.test(text)) at = string.lastIndex - 1;
    else if (character === "[") depth++;
    else if (character === "]" && depth > 0) depth--;
  }
  return undefined;
}
