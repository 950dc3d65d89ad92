/** A PATH as it is typed: a path, or a query, whose code is loaded only for one. */
import { type PathStep, parseSteps } from "../../base/path.js";
import { isMap, type JsonValue } from "../../model/values/types.js";
import type { Query } from "../../query/query.js";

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

/** What a PATH means in the document with this root, which may have a key `$`. */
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

export async function readPathArgument(text: string): Promise<PathArgument> {
  const path = asPath(text);
  const mayStartAtRoot = text.startsWith("$.") || text.startsWith("$[");
  if (path && !mayStartAtRoot) return () => path;
  const { parseTypedQuery } = await import("./query-syntax.js");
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

/** A path as a PATH that names it. */
export function pathText(steps: readonly PathStep[]): string {
  const parts = steps.map((step, index) => {
    if (typeof step === "number") return `[${step}]`;
    const isName = /^[\p{L}\p{N}_$@][\p{L}\p{N}_$@-]*$/u.test(step);
    return isName ? (index > 0 ? "." : "") + step : `[${JSON.stringify(step)}]`;
  });
  return parts.join("") || ".";
}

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
