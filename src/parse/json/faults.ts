/** Words for what the scanner could not read. */
import {
  type Advice,
  advised,
  JSONC_FOR_COMMA,
  JSONC_FOR_COMMENTS,
  JSONC_OR_YAML,
  READ_AS_UTF16,
  READ_LINES,
  USE_JSON5,
} from "../../base/advice.js";
import { type ErrorCode, show } from "../../base/errors.js";
import { isBreak } from "../lines.js";
import type { JsonDialect } from "../settings.js";
import type { Fault } from "../source-text.js";

/** What the scanner expects next. The order lets it test for a value or a key with one comparison. */
export const enum State {
  Root,
  Value,
  FirstItem,
  NextItem,
  FirstKey,
  NextKey,
  Colon,
  AfterItem,
  AfterEntry,
  Done,
}

const EXPECTED: Record<State, string> = {
  [State.Root]: "a value",
  [State.Value]: "a value",
  [State.FirstItem]: 'a value or "]"',
  [State.NextItem]: "a value",
  [State.FirstKey]: 'a quoted key or "}"',
  [State.NextKey]: "a quoted key",
  [State.Colon]: '":" after the key',
  [State.AfterItem]: '"," or "]"',
  [State.AfterEntry]: '"," or "}"',
  [State.Done]: "the end of the input",
};

export const expectsValue = (state: State): boolean => state <= State.NextItem;
export const expectsKey = (state: State): boolean => state === State.FirstKey || state === State.NextKey;

/** A comment or a trailing comma spoils nothing around it, so tolerant reading reports it and looks for no repair. */
export const needsRepair = ({ code }: Fault): boolean => code !== "COMMENT_NOT_ALLOWED" && code !== "TRAILING_COMMA";

const faultAt = (offset: number, code: ErrorCode, message: string): Fault => ({ code, message, offset });

function nameChar(text: string, at: number): string {
  const code = text.codePointAt(at) as number;
  return code > 32 && code < 127
    ? show(text[at])
    : `the character U+${code.toString(16).toUpperCase().padStart(4, "0")}`;
}

function nameToken(text: string, at: number): string {
  if (text[at] === '"') return "a string";
  const word = /^[a-z]\w*/i.exec(text.slice(at, at + 20))?.[0];
  return word ? show(word) : nameChar(text, at);
}

export function unexpectedEnd(state: State, offset: number): Fault {
  if (state === State.Root) return faultAt(offset, "UNEXPECTED_END", "The input is empty; JSON needs a value");
  return faultAt(offset, "UNEXPECTED_END", `The input ends where ${EXPECTED[state]} should follow; is it cut off?`);
}

export function commentInStrictJson(offset: number): Fault {
  return { code: "COMMENT_NOT_ALLOWED", ...advised("Strict JSON has no comments", JSONC_FOR_COMMENTS), offset };
}

const JSON5_KEY = /^(?:'|[a-z$_\xc0-\u1fff][\w$\xc0-\u1fff]*\s*:)/i;
const JSON5_VALUE = /^(?:'|\+?\.\d|\+\d|\+?(?:NaN|Infinity)\b)/;

/** How the message should end: with an option that would help, with advice about the text, or with "". */
function hintFor(text: string, at: number, state: State, dialect: JsonDialect): Advice | string {
  const found = text.slice(at, at + 10);
  const startsValue = /^["'{[\w-]/.test(found);
  if (state === State.Done && startsValue) return READ_LINES;
  if ((state === State.AfterItem || state === State.AfterEntry) && startsValue) return "; is a comma missing?";
  if (/^[\u2018-\u201f]/.test(found)) return "; replace typographic quotes with straight ones";
  if (/^[\s\u200b]/.test(found)) return "; replace this invisible character with a plain space";
  if (found.startsWith("```")) return "; remove the Markdown code fence";
  if (found[0] === "\0") return READ_AS_UTF16;
  if (found[0] === "#") return JSONC_OR_YAML;
  const isJson5 = (expectsKey(state) ? JSON5_KEY : JSON5_VALUE).test(text.slice(at, at + 200));
  if (dialect !== "json5" && state <= State.NextKey && isJson5) return USE_JSON5;
  return expectsValue(state) && /^[a-z\xc0-\u1fff]/i.test(found) ? "; put text in double quotes" : "";
}

export function unexpectedToken(text: string, at: number, state: State, dialect: JsonDialect): Fault {
  const closesAfterComma = state === State.NextItem ? text[at] === "]" : state === State.NextKey && text[at] === "}";
  if (closesAfterComma) {
    const words = advised(`Strict JSON has no comma before "${text[at]}"`, JSONC_FOR_COMMA);
    return { code: "TRAILING_COMMA", ...words, offset: at };
  }
  const problem = `Expected ${EXPECTED[state]} but found ${nameToken(text, at)}`;
  const hint = hintFor(text, at, state, dialect);
  const words = typeof hint === "string" ? { message: problem + hint } : advised(problem, hint);
  return { code: "UNEXPECTED_TOKEN", ...words, offset: at };
}

const BAD_NUMBER = "This is not a valid number; write it like 10, 0.5 or 1e3, or put it in quotes";

/** The token at `start` is of a kind that may stand there, but goes wrong at `stop`. */
export function brokenToken(text: string, start: number, stop: number): Fault {
  const first = text.charAt(start);
  const isString = first === '"' || first === "'";
  if (first === "/") {
    if (stop > start + 1) return faultAt(stop, "UNEXPECTED_END", 'The input ends inside a comment; close it with "*/"');
    return faultAt(start, "UNEXPECTED_TOKEN", 'A comment starts with "//" or "/*"');
  }
  const unfinished = isString ? "a string; close it" : "a token; is it cut off?";
  if (stop >= text.length) return faultAt(stop, "UNEXPECTED_END", `The input ends inside ${unfinished}`);
  if (/[-+.\d]/.test(first)) return faultAt(start, "INVALID_NUMBER", BAD_NUMBER);
  if (!isString)
    return faultAt(start, "UNEXPECTED_TOKEN", `A key without quotes cannot hold ${nameChar(text, stop)}; quote it`);
  if (isBreak(text[stop]))
    return faultAt(stop, "INVALID_STRING", "The line ends inside a string; close it, or write \\n");
  if (text.charAt(stop) < " ")
    return faultAt(stop, "INVALID_STRING", `A string cannot hold ${nameChar(text, stop)}; escape it`);
  return faultAt(stop, "INVALID_STRING", "This is not a valid escape; write a backslash as \\\\");
}
