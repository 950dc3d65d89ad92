/** Turns the errors of `yaml`'s composer into faults with our codes, and says what to do about them. */
import { Composer, type CST, type YAMLError } from "yaml";
import type { ErrorCode } from "../../../base/errors.js";
import { lineEnd, lineStart, skipSpaces } from "../../lines.js";
import { type Fault, printable, type SourceText } from "../../source-text.js";
import type { MissingChars } from "./missing-chars.js";

export interface ComposerFault extends Fault {
  /** A key has over 1,024 characters. `yaml` reads it all the same, so lenient reading can accept it. */
  readonly isLongKey?: boolean;
}

const OWN_WORDS: Partial<Record<YAMLError["code"], [ErrorCode, advice: string]>> = {
  BAD_INDENT: ["BAD_INDENT", "; check the indentation"],
  BAD_ALIAS: ["INVALID_ALIAS", ""],
  BAD_DQ_ESCAPE: ["INVALID_STRING", "; write a backslash as \\\\, or use single quotes"],
  BAD_SCALAR_START: ["INVALID_STRING", "; put the text in quotes"],
  BLOCK_AS_IMPLICIT_KEY: ["INVALID_YAML", '; check the indentation, and put text that holds ": " in quotes'],
  MULTILINE_IMPLICIT_KEY: ["INVALID_YAML", '; is a ":" missing, or the indentation off?'],
  UNEXPECTED_TOKEN: ["UNEXPECTED_TOKEN", ""],
  RESOURCE_EXHAUSTION: ["MAX_DEPTH", "; the nesting is too deep, whatever the limit allows"],
};

const TAB_AS_INDENT = "YAML does not allow a tab as indentation; use spaces";

/** How much white space may lie between a fault and the line that caused it. */
const LOOK_BACK = 1024;

/** A character that is hard to see and is the cause of whatever else goes wrong on the line at `start`. */
function hiddenCause(text: string, start: number): Fault | undefined {
  const tab = text.slice(start, skipSpaces(text, start)).indexOf("\t");
  if (tab >= 0) return { code: "TAB_INDENT", message: TAB_AS_INDENT, offset: start + tab };
  // A no-break space makes a key into text, which often shows only on the next line.
  const reach = Math.max(start - LOOK_BACK, 0);
  const from = lineStart(text, Math.max(reach + text.slice(reach, start).trimEnd().length - 1, 0));
  const space = /\xa0(?<=(?:^ *-?|:)\xa0)/m.exec(text.slice(from, lineEnd(text, start)));
  if (!space) return undefined;
  const message = "This is a no-break space; replace it with a plain one";
  return { code: "UNEXPECTED_TOKEN", message, offset: from + space.index };
}

function toFault(error: YAMLError, offset: number, text: string, cause: Fault | undefined): ComposerFault {
  const { code, message, pos } = error;
  if (code === "TAB_AS_INDENT" && cause?.code !== "TAB_INDENT")
    return { code: "TAB_INDENT", message: TAB_AS_INDENT, offset };
  if (cause) return cause;
  if (text.startsWith("```", offset))
    return { code: "UNEXPECTED_TOKEN", message: "Remove the Markdown code fence", offset };
  const [ownCode, advice] = OWN_WORDS[code] ?? ["INVALID_YAML", ""];
  const words = printable(message.length > 160 ? `${message.slice(0, 160)}…` : message);
  const end = Math.max(Math.min(pos[1], text.length), offset + 1);
  return { code: ownCode, message: words + advice, offset, end, isLongKey: code === "KEY_OVER_1024_CHARS" };
}

function composerErrors(tokens: readonly CST.Token[]): YAMLError[] {
  // Keys, aliases and values are ours to resolve: see the builder.
  const composer = new Composer({ uniqueKeys: false, schema: "failsafe", resolveKnownTags: false });
  // Each fault is an `Error`, and the stack trace would be most of its time and memory.
  const { stackTraceLimit } = Error;
  Reflect.set(Error, "stackTraceLimit", 0);
  try {
    return [...composer.compose(tokens, true)].flatMap((document) => document.errors);
  } finally {
    Reflect.set(Error, "stackTraceLimit", stackTraceLimit);
  }
}

/** The faults that `yaml`'s composer finds in the tokens of one document. */
export function composerFaults(
  tokens: readonly CST.Token[],
  source: SourceText,
  missing: MissingChars,
): ComposerFault[] {
  const { text } = source;
  const causesByLine = new Map<number, Fault | undefined>();
  return composerErrors(tokens).flatMap((error) => {
    const reported = error.code === "MISSING_CHAR" ? missing.correct(error.pos[0]) : error.pos[0];
    if (reported === undefined) return [];
    const offset = Math.min(reported, text.length);
    const start = source.lineStart(offset);
    if (!causesByLine.has(start)) causesByLine.set(start, hiddenCause(text, start));
    return toFault(error, offset, text, causesByLine.get(start));
  });
}
