/** Standard output and standard error. */

import { fstatSync, writeSync } from "node:fs";
import { amend, type ErrorCode, OrdocError } from "../../base/errors.js";
import { systemCode } from "../../node/file-error.js";
import { printable } from "../../parse/source-text.js";
import { Exit } from "../command.js";
import { explain } from "../help/advice.js";

const [STDOUT, STDERR] = [1, 2];

export const enum Colour {
  Bold = 1,
  Red = 31,
  Green = 32,
  Yellow = 33,
  Cyan = 36,
}

const nodeStream = (stream: number): NodeJS.WriteStream => (stream === STDOUT ? process.stdout : process.stderr);

/**
 * Node creates its stream at the first use, which takes a tenth of a short run, so `fstat` rules out files and pipes.
 */
const isTerminal = (stream: number): boolean => fstatSync(stream).isCharacterDevice() && nodeStream(stream).isTTY;

const usesColour = (stream: number): boolean =>
  isTerminal(stream) && !process.env.NO_COLOR && process.env.TERM !== "dumb";

const paint = (text: string, colour: Colour, stream: number): string =>
  usesColour(stream) ? `\x1b[${colour}m${text}\x1b[0m` : text;

/** Blocks until all is written, which gives backpressure and spares loading Node's streams. */
function writeBlocking(stream: number, data: string | Uint8Array): void {
  // A console of Windows would show the bytes in its code page, so Node's stream has to convert them.
  if (process.platform === "win32" && isTerminal(stream)) {
    nodeStream(stream).write(data);
    return;
  }
  const bytes = typeof data === "string" ? Buffer.from(data) : data;
  for (let at = 0; at < bytes.length; ) {
    try {
      at += writeSync(stream, bytes, at);
    } catch (error) {
      const code = systemCode(error);
      // A full pipe that does not block is tried again after a sleep of 2 ms.
      if (code === "EAGAIN") Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 2);
      else if (stream === STDERR) return;
      else if (code === "EPIPE" || code === "EOF") process.exit();
      else throw new OrdocError("FILE_ERROR", `Cannot write to standard output: ${(error as Error).message}`);
    }
  }
}

/**
 * Prints to standard output. A file or pipe gets the exact bytes: those from `encode`, or else UTF-8. A terminal gets
 * the text with its control characters made visible, line ends and tabs aside.
 */
export function print(text: string, encode?: () => Uint8Array, colourOf?: (line: string) => Colour | undefined): void {
  const isHarmless = !encode && !colourOf && !/[^ -~\n]/.test(text);
  if (isHarmless || !isTerminal(STDOUT)) {
    writeBlocking(STDOUT, encode?.() ?? text);
    return;
  }
  const lines = text.split(/\r?\n/).map((line) => {
    const [safe, colour] = [line.replace(/[^\t]+/g, printable), colourOf?.(line)];
    return colour ? paint(safe, colour, STDOUT) : safe;
  });
  writeBlocking(STDOUT, lines.join("\n"));
}

let isShowingProgress = false;

/** Replaces the line of progress; "" removes it. It is not shown where the results go to the terminal too. */
export function showProgress(text: string): void {
  const hasNothingToDo = text === "" && !isShowingProgress;
  if (hasNothingToDo || !isTerminal(STDERR) || isTerminal(STDOUT)) return;
  writeBlocking(STDERR, `\r\x1b[K${printable(text)}`);
  isShowingProgress = text !== "";
}

/** Prints a line to standard error. */
export function printNotice(text: string): void {
  showProgress("");
  writeBlocking(STDERR, `${printable(text)}\n`);
}

/** The errors that end with `Exit.No`. */
const NEGATIVE_ANSWERS: readonly ErrorCode[] = ["NOT_FOUND", "OUT_OF_RANGE", "TEST_FAILED", "SCHEMA_VIOLATION"];

/** Shows an error as `file:line:column: message`, with the line and a caret, and returns its exit code. */
export function report(error: unknown, file?: string, colour: Colour = Colour.Red): Exit {
  const known = error instanceof OrdocError ? error : undefined;
  const message = known ? explain(known) : `Internal error: ${(error as Error)?.message ?? error}`;
  const position = known?.position ? `:${known.position.line}:${known.position.column}` : "";
  const place = known?.code.startsWith("FILE_") ? "ordoc" : (known?.filename ?? file ?? "ordoc") + position;
  const [line, caret] = known?.excerpt?.split("\n") ?? [];
  const excerpt = caret === undefined ? "" : `  ${line}\n  ${paint(caret, colour, STDERR)}\n`;
  showProgress("");
  writeBlocking(STDERR, `${paint(`${printable(place)}:`, Colour.Bold, STDERR)} ${printable(message)}\n${excerpt}`);
  return known && NEGATIVE_ANSWERS.includes(known.code) ? Exit.No : Exit.Trouble;
}

/** A warning about a place in a text is given as an error, and is shown with its line like one. */
export function warn(warning: string | OrdocError): void {
  if (typeof warning === "string") printNotice(`ordoc: warning: ${warning}`);
  else report(amend(warning, {}, `warning: ${warning.reason}`), undefined, Colour.Yellow);
}

const warnedTopics = new Set<string>();

/** Gives at most one warning on a topic in a run. Once that is given, `find` is no longer called. */
export function warnOnce(
  topic: "path" | "placeholder" | "yamlVersion",
  find: () => string | OrdocError | undefined,
): void {
  const warning = warnedTopics.has(topic) ? undefined : find();
  if (warning === undefined) return;
  warnedTopics.add(topic);
  warn(warning);
}
