/** Violations in words that a reader can act on. */
import { show } from "../../base/errors.js";
import { describeType } from "../../model/values/types.js";
import { type Instance, isCollection, SKIPPED } from "../check/instance.js";
import { guessMeantKey, guessMeantWord } from "./typos.js";
import { type Mismatch, type MissingKey, NOT_ALLOWED, type UnknownKey, type Violation } from "./violation.js";

const MOST_KEYS = 12;
const MOST_CHOICES = 40;
const LONGEST_CHOICE = 64;

const shortened = (text: string): string => (text.length > LONGEST_CHOICE ? `${text.slice(0, LONGEST_CHOICE)}…` : text);

/** "a, b or c". Beyond `most` words, the rest is only counted. */
export function listInWords(words: readonly string[], conjunction = "or", most = MOST_KEYS): string {
  const shown = words.length > most ? [...words.slice(0, most), `${words.length - most} more`] : words;
  return shown.length > 1 ? `${shown.slice(0, -1).join(", ")} ${conjunction} ${shown.at(-1)}` : (shown[0] ?? "");
}

function toJson(value: Instance): string {
  if (!isCollection(value)) return show(value);
  if (Array.isArray(value)) return `[${value.map(toJson)}]`;
  return `{${Object.entries(value).map(([key, member]) => `${show(key)}:${toJson(member)}`)}}`;
}

function describeInstance(value: Instance): string {
  if (value === SKIPPED) return "a skipped value";
  if (!isCollection(value)) return describeType(value);
  return Array.isArray(value) ? "an array" : "a map";
}

const allowedBy = ({ choices, forms }: Mismatch): string[] => [
  ...new Set([...choices.map((choice) => shortened(toJson(choice))), ...forms]),
];

/** The key or the value that was probably meant. */
export function suggestionOf(violation: Violation): string | undefined {
  if (violation.kind === "other") return violation.suggestion;
  if (violation.kind === "missing key") return undefined;
  if (violation.kind === "unknown key") {
    const { key, known, absent } = violation;
    return guessMeantWord(key, [...absent, ...known]) ?? guessMeantKey(key, absent);
  }
  const { value, choices } = violation;
  const texts = choices.filter((choice) => typeof choice === "string");
  return typeof value === "string" && allowedBy(violation).length > 1 ? guessMeantWord(value, texts) : undefined;
}

function mismatchComplaint(violation: Mismatch, meant: string | undefined): string {
  const allowed = allowedBy(violation);
  if (allowed.length === 0) return NOT_ALLOWED;
  const hint = meant === undefined ? "" : `; did you mean ${show(meant)}?`;
  return `must be ${listInWords(allowed, "or", MOST_CHOICES)}, not ${describeInstance(violation.value)}${hint}`;
}

function unknownKeyComplaint({ absent, patterns }: UnknownKey, meant: string | undefined): string {
  if (meant !== undefined) return `is not a known key; did you mean ${show(meant)}?`;
  const others = [
    listInWords(absent.map(show)),
    patterns.length > 0 ? `a key that matches ${listInWords(patterns.map(show))}` : "",
  ];
  const advice = others.filter((words) => words !== "").join(", or ");
  return `is not a known key; remove it${advice && `, or use ${advice}`}`;
}

function missingKeyComplaint({ keys, neededBy, patterns }: MissingKey): string {
  const names = listInWords(keys.map(show));
  if (neededBy !== undefined) return `lacks the key ${names}, which ${show(neededBy)} needs`;
  if (patterns) return `needs the key ${names}, or a key that matches ${listInWords(patterns.map(show))}`;
  return keys.length > 1 ? `needs one of the keys ${names}` : `lacks the required key ${names}`;
}

/** The words that follow the path in a message, such as "must be a string, not null". `meant` is the suggestion. */
export function complaintOf(violation: Violation, meant: string | undefined): string {
  if (violation.kind === "mismatch") return mismatchComplaint(violation, meant);
  if (violation.kind === "unknown key") return unknownKeyComplaint(violation, meant);
  if (violation.kind === "missing key") return missingKeyComplaint(violation);
  const { complaint, keyword, value } = violation;
  const namesValue = typeof value !== "object" && keyword !== "not" && keyword !== "oneOf";
  return namesValue ? `${complaint}, not ${describeInstance(value)}` : complaint;
}
