/**
 * Recovery token by token: after a fault, skips a token or makes one up so that the scanner can go on. This is the
 * first pass of tolerant reading. `tolerant/` then looks for repairs of whole lines that keep more.
 */
import { isBreak, lineEnd } from "../lines.js";
import { Kind } from "../nodes.js";
import type { Fault } from "../source-text.js";
import { expectsKey, expectsValue, State } from "./faults.js";
import { commentEnd } from "./lexemes.js";
import type { ScanFault, Scanner } from "./scanner.js";

const BARE_TOKEN = /[^\s,:[\]{}"/]+/y;

/** The end of a token that is not valid: a quoted one runs to its quote or its line's end. */
function brokenEnd(text: string, start: number): number {
  const quote = text[start];
  if (quote !== '"' && quote !== "'") {
    BARE_TOKEN.lastIndex = start;
    return BARE_TOKEN.test(text) ? BARE_TOKEN.lastIndex : start + 1;
  }
  let at = start + 1;
  for (; at < text.length && text[at] !== quote && !isBreak(text[at]); at++) {
    if (text[at] === "\\" && text[at + 1] === quote) at++;
  }
  return text[at] === quote ? at + 1 : at;
}

/** Gives a key that lacks its value an empty broken one at `at`, so that a comma or a closer can follow. */
function completeMember(scanner: Scanner, at: number): void {
  if (scanner.state === State.Colon || scanner.state === State.Value) scanner.acceptScalar(Kind.Broken, at, at);
}

/** The state after the colon or comma that the scanner expects. */
function afterSeparator(state: State): State {
  if (state === State.Colon) return State.Value;
  return state === State.AfterItem ? State.NextItem : State.NextKey;
}

/** Skips a closer that closes nothing. Otherwise closes the innermost collection, and uses up the closer if it fits. */
function recoverAtCloser(scanner: Scanner, char: string, at: number): number {
  const wanted = char === "}" ? State.AfterEntry : State.AfterItem;
  if (!scanner.stack.includes(wanted)) return at + 1;
  completeMember(scanner, at);
  const matches = scanner.stack.at(-1) === wanted;
  scanner.acceptClose(matches ? at + 1 : at);
  return matches ? at + 1 : at;
}

/** Changes the scanner's state for the token at `at`, and returns where to go on. */
function recoverAt(scanner: Scanner, text: string, at: number, many: boolean): number {
  const char = text.charAt(at);
  const { state } = scanner;
  if (char === "/") {
    const end = commentEnd(text, at, false);
    return end < 0 ? ~end : end;
  }
  if (char === "") {
    completeMember(scanner, at);
    while (scanner.stack.length > 0) scanner.acceptClose(at);
    scanner.state = State.Done;
    return at;
  }
  if (state === State.Done) return many ? lineEnd(text, at) : text.length;
  if (char === "}" || char === "]") return recoverAtCloser(scanner, char, at);
  if (char === ",") {
    completeMember(scanner, at);
    return scanner.state === state ? at + 1 : at;
  }
  if (char === ":" || char.trim() === "") return at + 1;
  if (!expectsValue(state) && !expectsKey(state)) {
    scanner.state = afterSeparator(state);
    return at;
  }
  const end = char === "{" || char === "[" ? at : brokenEnd(text, at);
  if (expectsKey(state)) scanner.acceptKey(Kind.Broken, at, end);
  else scanner.acceptScalar(Kind.Broken, at, end);
  return end;
}

/**
 * Scans the rest of `text` after `first`, and returns every fault. Stops at a limit, from which there is no recovery.
 */
export function recover(scanner: Scanner, text: string, first: ScanFault, many: boolean): Fault[] {
  const faults: Fault[] = [];
  let previous = -1;
  for (let fault: ScanFault | undefined = first; fault; ) {
    if (fault.code === "MAX_DEPTH") return [fault];
    const { tokenStart, code, message, advice } = fault;
    const next = recoverAt(scanner, text, tokenStart, many);
    const offset = code === "UNEXPECTED_END" ? tokenStart : fault.offset;
    // Recovering from one fault can uncover another at the same token. Only the first is reported.
    if (tokenStart !== previous) faults.push({ code, message, advice, offset, end: Math.max(next, offset + 1) });
    previous = tokenStart;
    fault = scanner.resume(next);
  }
  return faults;
}
