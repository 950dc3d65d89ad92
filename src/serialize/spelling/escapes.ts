/**
 * Escapes that a format does not ask for are there for a reason: `\u003c` keeps a string from closing the script that
 * it stands in, and `\u00e9` keeps a file ASCII. New text gets those of the string it replaces, and those of its file.
 */
import { Kind, NO_NODE } from "../../parse/nodes.js";
import type { Outline } from "../../parse/outline.js";
import { perHabits } from "../habits.js";
import { type Escapes, escapeForYaml, escapeUnits, NO_ESCAPES } from "../json/scalars.js";
import type { Model } from "./model.js";

/** DEL counts too, since a skeleton has it in place of each character beyond ASCII. */
const NON_ASCII_OR_DEL = /[^\0-\x7e\ufeff]/u;
const MARKUP = /[<>&]/;

/** People and programs escape these even in a text that they do not keep ASCII. */
const isInvisible = (char: string): boolean => /[\p{C}\p{Z}]/u.test(char);

/** An escape shows no habit if its character is invisible, or if it is a `\U`, which libyaml always writes. */
const showsHabit = ([char, written]: readonly [string, string]): boolean => !isInvisible(char) && written[1] !== "U";

const HEX = "[0-9a-fA-F]";
const WRITTEN_ESCAPE = new RegExp(
  String.raw`\\(?:u[dD][89abAB]${HEX}{2}\\u${HEX}{4}|x${HEX}{2}|u${HEX}{4}|U00(?:0${HEX}|10)${HEX}{4}|[\s\S])`,
  "g",
);

/** The escapes without digits that may stand for a character which needs none, or a longer one. */
const SHORT_IN_YAML: Readonly<Record<string, string>> = { "\\/": "/", "\\_": "\xa0", "\\e": "\x1b" };

function charOf(written: string, isYaml: boolean): string | undefined {
  if (!isYaml && written[1] === "U") return undefined;
  if (written.length === 2) return isYaml || written === "\\/" ? SHORT_IN_YAML[written] : undefined;
  const codes = written.split(/\\./).slice(1);
  return String.fromCodePoint(...codes.map((hex) => Number.parseInt(hex, 16)));
}

const canHaveEscapes = (outline: Outline, node: number): boolean =>
  outline.kind(node) === Kind.DoubleQuoted || (outline.kind(node) === Kind.SingleQuoted && outline.format !== "yaml");

function escapesAt(outline: Outline, node: number): Escapes {
  const text = canHaveEscapes(outline, node) ? outline.slice(node) : "";
  if (!text.includes("\\")) return NO_ESCAPES;
  const escapes = new Map<string, string>();
  for (const [written] of text.matchAll(WRITTEN_ESCAPE)) {
    const char = charOf(written, outline.isForYamlReaders);
    // A space is escaped for the place where it stands.
    if (char !== undefined && char !== " ") escapes.set(char, written);
  }
  return escapes;
}

/** Those of the escapes that stand for a character of `group` and show a habit. */
const examplesIn = (escapes: Escapes, group: RegExp): string[] =>
  [...escapes].filter((entry) => group.test(entry[0]) && showsHabit(entry)).map(([, written]) => written);

/** A document's escapes for the characters of `group`; none if any such character stands in it unescaped. */
function habitFor(group: RegExp): (outline: Outline) => readonly string[] {
  return perHabits((outline) => {
    const { root } = outline;
    const text = outline.skeleton.slice(outline.from, outline.to);
    if (root === NO_NODE || !/\\[xu]/.test(text) || group.test(text)) return [];
    const examples = new Set<string>();
    for (let node = root; node < outline.after(root); node++) {
      const escapes = escapesAt(outline, node);
      if (escapes.size > 0) for (const example of examplesIn(escapes, group)) examples.add(example);
    }
    return [...examples];
  });
}

/** Characters that a writer escapes together or not at all. */
const GROUPS = [NON_ASCII_OR_DEL, MARKUP].map((group) => ({ group, habitOf: habitFor(group) }));

/** An escape for `char` in the manner of the `examples`. */
function escapeLike(char: string, examples: readonly string[], isYaml: boolean): string {
  const code = char.codePointAt(0) as number;
  const isShort = code <= 0xff && examples.some((example) => example[1] === "x");
  const written = isShort ? `\\x${code.toString(16)}` : (isYaml ? escapeForYaml : escapeUnits)(char);
  const isUpperCase = examples.some((example) => /[A-F]/.test(example));
  return isUpperCase ? written.replace(/[a-f]/g, (digit) => digit.toUpperCase()) : written;
}

/** The escapes that `text` gets in `host`. `old` is the scalar that it replaces, whose escapes must be valid there. */
export function escapesFor(text: string, host: Outline, old?: Model): Escapes {
  const own = old ? escapesAt(...old) : NO_ESCAPES;
  let escapes = own;
  for (const { group, habitOf } of GROUPS) {
    if (!group.test(text)) continue;
    const isOwnHabit = old !== undefined && own.size > 0 && !group.test(old[0].slice(old[1]));
    const ownExamples = isOwnHabit ? examplesIn(own, group) : [];
    const examples = ownExamples.length > 0 ? ownExamples : habitOf(host);
    if (examples.length === 0) continue;
    const chars = [...new Set(text)].filter((char) => group.test(char));
    const added = chars.map((char) => [char, escapeLike(char, examples, host.isForYamlReaders)] as const);
    escapes = new Map([...added, ...escapes]);
  }
  return escapes;
}
