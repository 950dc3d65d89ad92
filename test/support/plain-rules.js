/** What the manual says that rules do, on values of `JSON.parse`. It shares no code with ordoc. */
import { isDeepStrictEqual } from "node:util";

export const GONE = Symbol("gone");

export class KeyClash extends Error {}

const isCollection = (value) => typeof value === "object" && value !== null;
const isObject = (value) => isCollection(value) && !Array.isArray(value);

function stepMatches(step, key, { ignoreCase }) {
  const source = step.replaceAll("*", ".*").replaceAll("{", "(?:").replaceAll(",", "|").replaceAll("}", ")");
  return new RegExp(`^${source}$`, ignoreCase ? "isu" : "su").test(key);
}

/** Whether the pattern matches the path; with `orBelow`, whether it could match a longer one. */
function matches(pattern, path, rule, orBelow = false) {
  if (path.length === 0) return orBelow ? pattern.length > 0 : pattern.every((step) => step === "**");
  if (pattern.length === 0) return false;
  const [step, ...rest] = pattern;
  if (step === "**") return matches(rest, path, rule, orBelow) || matches(pattern, path.slice(1), rule, orBelow);
  return stepMatches(step, String(path[0]), rule) && matches(rest, path.slice(1), rule, orBelow);
}

function holds({ where }, value, path) {
  if (where === undefined) return true;
  if (typeof where === "function") return where(structuredClone(value), path);
  return isObject(value) && Object.entries(where).every(([key, wanted]) => isDeepStrictEqual(value[key], wanted));
}

/** Whether a rule's allow-list leaves the value, which lies at `path` within its match. */
function isAllowed(rule, path, value) {
  const starts = [...path.keys(), path.length].map((length) => path.slice(0, length));
  if (rule.keep.some((pattern) => starts.some((start) => matches(pattern, start, rule)))) return true;
  return isCollection(value) && (path.length === 0 || rule.keep.some((pattern) => matches(pattern, path, rule, true)));
}

const rulesAt = (rules, path, value) =>
  rules.filter((rule) => matches(rule.path, path, rule) && holds(rule, value, path));

function applyInside(rules, value, path, lists) {
  const members = Object.entries(value).map(([key, child]) => [Array.isArray(value) ? Number(key) : key, child]);
  const left = members
    .map(([step, child]) => ({ step, child, result: applyRules(rules, child, [...path, step], lists) }))
    .filter(({ result }) => result !== GONE);
  if (Array.isArray(value)) return left.map(({ result }) => result);
  const entries = left.map(({ step, child, result }) => {
    const renames = rulesAt(rules, [...path, step], child).filter(({ rename }) => rename);
    return [renames.reduce((key, { rename }) => (typeof rename === "string" ? rename : rename(key)), step), result];
  });
  if (new Set(entries.map(([key]) => key)).size < entries.length) throw new KeyClash();
  return Object.fromEntries(entries);
}

/** The value after the rules, or `GONE`. Patterns are arrays, and functions take plain values. */
export function applyRules(rules, input, path = [], outerLists = []) {
  const own = rulesAt(rules, path, input);
  const lists = [...outerLists, ...own.filter(({ keep }) => keep).map((rule) => ({ rule, depth: path.length }))];
  if (!lists.every(({ rule, depth }) => isAllowed(rule, path.slice(depth), input))) return GONE;
  if (own.some((rule) => rule.delete && (path.length > 0 || rule.where))) return GONE;
  let value = isCollection(input) ? applyInside(rules, input, path, lists) : input;
  for (const rule of own) {
    if ("set" in rule) value = structuredClone(rule.set);
    else if (rule.update) value = rule.update(value, path);
    else if (rule.add && isObject(value)) value = { ...value, ...structuredClone(rule.add) };
  }
  return value;
}
