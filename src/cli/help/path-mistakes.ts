/** Why a PATH found nothing, where it looks like one of the usual mistakes. */
import { OrdocError } from "../../base/errors.js";
import type { PathStep } from "../../base/path.js";
import { valueAt } from "../../model/values/sites.js";
import { notFound } from "../../model/values/type-tests.js";
import { isMap, type JsonValue } from "../../model/values/types.js";
import { pathText, type TypedPath, type TypedQuery } from "../arguments/path-argument.js";
import { warnOnce } from "../io/terminal.js";
import { holdsOperator, holdsPipe, OPERATOR_ADVICE, PIPE_ADVICE } from "./jq-habits.js";

const STAR_ADVICE = 'a bare * is a key; write [*] for every entry, or ["*"] for that key';

/** Corrects `x.a.b` to `x["a.b"]`, if the document has that key and not the nested ones. */
function withDottedKey(root: JsonValue, { steps, isBare }: TypedPath): string | undefined {
  for (let start = 0; start < steps.length; start++) {
    const holder = valueAt(root, steps.slice(0, start));
    for (let end = start + 2; isMap(holder) && isBare[start] && isBare[end - 1]; end++) {
      const key = steps.slice(start, end).join(".");
      const isMeant = holder.has(key) && valueAt(root, steps.slice(0, end)) === undefined;
      if (isMeant) return pathText([...steps.slice(0, start), key, ...steps.slice(end)]);
    }
  }
  return undefined;
}

/** Corrects `a\.b` and `'a.b'`, which other tools take for one key, to `["a.b"]`. */
function withUnescapedKey({ steps }: TypedPath, missingNames: readonly string[]): string | undefined {
  const start = missingNames.findIndex((name) => name.startsWith("'") || name.endsWith("\\"));
  if (start < 0) return undefined;
  const isQuoted = String(steps[start]).startsWith("'");
  const endsKey = (name: string): boolean => (isQuoted ? name.endsWith("'") : name !== "" && !name.endsWith("\\"));
  const end = missingNames.findIndex((name, index) => index >= start && endsKey(name)) + 1;
  const typed = steps.slice(start, end).join(".");
  if (typed.length < 2) return undefined;
  const key = isQuoted ? typed.slice(1, -1) : typed.replaceAll("\\.", ".");
  return pathText([...steps.slice(0, start), key, ...steps.slice(end)]);
}

/** Advice for a path that is missing, if it was most likely meant to name something else. */
export function likelyMistake(root: JsonValue, path: TypedPath): string | undefined {
  const { steps, isBare } = path;
  const isMissingName = (index: number): boolean =>
    isBare[index] === true && valueAt(root, steps.slice(0, index + 1)) === undefined;
  // For each step, its name if that was typed bare and leads to nothing, and otherwise "".
  const missingNames = steps.map((step, index) => (isMissingName(index) ? String(step) : ""));
  if (missingNames.some(holdsOperator)) return OPERATOR_ADVICE;
  if (missingNames.some(holdsPipe)) return PIPE_ADVICE;
  if (missingNames.slice(0, -1).includes("*")) return STAR_ADVICE;
  const unescaped = withUnescapedKey(path, missingNames);
  if (unescaped) return `such a key is written ${unescaped}`;
  const dotted = withDottedKey(root, path);
  return dotted && `a key with a dot in it is written ${dotted}`;
}

/** Adds to `likelyMistake` what the text alone shows, in a query too: a pipe or `select(` of jq, or a bare `*`. */
function adviceFor(root: JsonValue, path: TypedPath | TypedQuery): string | undefined {
  const advice = path.query ? undefined : likelyMistake(root, path);
  if (advice) return advice;
  if (!path.text.startsWith("/") && /\||\bselect\(/.test(path.text.replace(/\[.*\]/, ""))) return PIPE_ADVICE;
  return /^(?![$/])(?:.*[^.]\.|\.?)\*(?![^.[])/.test(path.text) ? STAR_ADVICE : undefined;
}

export function notFoundWithAdvice(
  problem: string,
  advice: string | undefined,
  path?: readonly PathStep[],
): OrdocError {
  return new OrdocError("NOT_FOUND", advice ? `${problem}; ${advice}` : problem, { path });
}

export function pathNotFound(root: JsonValue, path: TypedPath | TypedQuery): OrdocError {
  const advice = adviceFor(root, path);
  if (path.query) return notFoundWithAdvice(`Nothing matches ${path.text}`, advice);
  return notFoundWithAdvice(notFound(path.steps).reason, advice, path.steps);
}

/** Warns that creating this path adds a key `*`. Some files do have that key, so it is not refused. */
export function warnOfNewStar({ text, steps, isBare }: TypedPath): void {
  if (steps.at(-1) === "*" && isBare.at(-1)) warnOnce("path", () => `${text} adds the key "*": ${STAR_ADVICE}`);
}

/** `--default` and `--if-exists` let a missing path pass, and would hide a mistake in it without this warning. */
export function warnOfMistake(root: JsonValue, path: TypedPath | TypedQuery): void {
  if (!path.query) warnOnce("path", () => likelyMistake(root, path) && pathNotFound(root, path).reason);
}
