import type { Advice } from "./advice.js";
import type { PathStep } from "./path.js";

/** A place in a text: `offset` from 0 in UTF-16 units, `line` and `column` from 1. */
export interface Position {
  readonly offset: number;
  readonly line: number;
  readonly column: number;
}

/** The stable reasons for an {@link OrdocError}. */
export type ErrorCode =
  | "UNEXPECTED_TOKEN"
  | "UNEXPECTED_END"
  | "INVALID_STRING"
  | "INVALID_NUMBER"
  | "COMMENT_NOT_ALLOWED"
  | "TRAILING_COMMA"
  | "BAD_INDENT"
  | "TAB_INDENT"
  | "INVALID_ALIAS"
  | "INVALID_YAML"
  | "DUPLICATE_KEY"
  | "NONSTANDARD"
  | "MULTIPLE_DOCUMENTS"
  | "INVALID_ENCODING"
  | "UNINSPECTABLE_BODY"
  | "MAX_DEPTH"
  | "MAX_BYTES"
  | "MAX_ALIAS_EXPANSION"
  | "INVALID_ARGUMENT"
  | "INVALID_PATH"
  | "INVALID_KEY"
  | "INVALID_VALUE"
  | "CYCLE"
  | "NOT_FOUND"
  | "WRONG_TYPE"
  | "KEY_EXISTS"
  | "OUT_OF_RANGE"
  | "SORTED_MAP"
  | "THROUGH_ALIAS"
  | "INHERITED_KEY"
  | "BROKEN_SOURCE"
  | "TEMPLATE"
  | "LOSSY_CONVERSION"
  | "INVALID_PATCH"
  | "TEST_FAILED"
  | "INVALID_SCHEMA"
  | "SCHEMA_VIOLATION"
  | "UNENCODABLE"
  | "FILE_ERROR"
  | "FILE_READ_ONLY"
  | "FILE_CHANGED"
  | "VERIFY_FAILED";

/** A fault or warning with its place in the input text. */
export interface Diagnostic {
  readonly code: ErrorCode;
  readonly severity: "error" | "warning";
  readonly message: string;
  readonly position: Position;
  readonly range: { readonly start: Position; readonly end: Position };
  readonly path?: readonly PathStep[];
  /** For a schema fault: the keyword that the value breaks, such as `required`. */
  readonly keyword?: string;
  /** For a schema fault whose message asks "did you mean": the key or string that was probably meant. */
  readonly suggestion?: string;
}

export interface ErrorDetails {
  path?: readonly PathStep[] | undefined;
  position?: Position | undefined;
  excerpt?: string | undefined;
  filename?: string | undefined;
  diagnostics?: readonly Diagnostic[] | undefined;
  advice?: Advice | undefined;
  cause?: unknown;
}

/** The only error that ordoc throws. Branch on `code`; the message is for people. */
export class OrdocError extends Error {
  readonly code: ErrorCode;
  /** The message without the file, line and column. */
  readonly reason: string;
  declare readonly path?: readonly PathStep[];
  declare readonly position?: Position;
  /** The source line, shortened and free of control characters, above a line with a caret. */
  declare readonly excerpt?: string;
  declare readonly filename?: string;
  /** Every fault, where one error stands for several. */
  declare readonly diagnostics?: readonly Diagnostic[];
  /** The option that the message recommends. */
  declare readonly advice?: Advice;

  constructor(code: ErrorCode, reason: string, { cause, ...details }: ErrorDetails = {}) {
    const { position, filename } = details;
    const file = filename === undefined ? "" : `${filename}, `;
    const place = position ? ` (${file}line ${position.line}, column ${position.column})` : "";
    super(reason + place, cause === undefined ? undefined : { cause });
    this.code = code;
    this.reason = reason;
    Object.assign(this, Object.fromEntries(Object.entries(details).filter(([, value]) => value !== undefined)));
  }

  override get name(): string {
    return "OrdocError";
  }
}

/**
 * The same error with more details, and optionally a new `reason`. If it has advice, the reason must end in that text.
 */
export function amend(error: OrdocError, details: ErrorDetails, reason: string = error.reason): OrdocError {
  const { path, position, excerpt, filename, diagnostics, advice, cause } = error;
  const known = { path, position, excerpt, filename, diagnostics, advice, cause };
  return new OrdocError(error.code, reason, { ...known, ...details });
}

/**
 * Turns the JavaScript engine's own stack and size limits into coded errors, and leaves other errors alone. Engines
 * give these errors no code, so their messages are the only way to tell them from any other `RangeError`.
 */
export function explainEngineLimit(cause: unknown): unknown {
  const message = cause instanceof Error && !(cause instanceof OrdocError) ? cause.message : "";
  if (/call stack size|too much recursion/i.test(message)) {
    return new OrdocError("MAX_DEPTH", "The value is nested too deeply for the call stack, whatever the limit allows", {
      cause,
    });
  }
  if (!/invalid string length/i.test(message)) return cause;
  return new OrdocError("MAX_BYTES", "The text is too long for a string, whatever the limit allows", { cause });
}

/** Runs a job that may overflow the stack or build too long a string, and gives those failures a code. */
export function withinEngineLimits<T>(job: () => T): T {
  try {
    return job();
  } catch (error) {
    throw explainEngineLimit(error);
  }
}

/** A short form of any value, for messages. */
export function show(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(value.length > 60 ? `${value.slice(0, 60)}…` : value);
  if (typeof value === "function") return "a function";
  if (Array.isArray(value)) return `[${value.slice(0, 5).map(showShallow).join(", ")}${value.length > 5 ? ", …" : ""}]`;
  if (typeof value === "object" && value !== null) return Object.prototype.toString.call(value);
  return String(value).slice(0, 60);
}

const showShallow = (item: unknown): string => (Array.isArray(item) ? "[…]" : show(item));

export function invalidArgument(name: string, expected: string, found: unknown): OrdocError {
  return new OrdocError("INVALID_ARGUMENT", `${name} must be ${expected}, not ${show(found)}`);
}

export const notADocument = (found: unknown): OrdocError =>
  invalidArgument("The document", "the result of unmarshal", found);
