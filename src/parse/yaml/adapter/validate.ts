import type { CST, YAMLError } from "yaml";
import type { ErrorCode } from "../../../base/errors.js";
import { BOM, isBreak, lineEnd, lineStart, skipSpaces } from "../../lines.js";
import { type Fault, printable, type SourceText } from "../../source-text.js";
import { yamlPackage } from "./yaml-package.js";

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

/** `lineStart` without the walk back, which would make many calls on one long line quadratic. */
export function indexedLineStart(source: SourceText, offset: number): number {
  if (offset <= 0 || isBreak(source.text[offset - 1])) return offset;
  const start = offset - source.position(offset).column + 1;
  return start === 0 && source.text.startsWith(BOM) ? 1 : start;
}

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

/** Where a scalar starts that is still open at `end`, which may be many lines later. */
function openingQuote(text: string, quote: string, end: number): number {
  let at = text.lastIndexOf(quote, end - 1);
  while (at > 1 && text[at - 1] === (quote === '"' ? "\\" : quote)) at = text.lastIndexOf(quote, at - 2);
  return at < 0 ? end : at;
}

function toFault({ code, message, pos }: YAMLError, source: SourceText, causes: Map<number, Fault | undefined>): Fault {
  const { text } = source;
  const reported = Math.min(pos[0], text.length);
  const quote = /^Missing closing (["'])quote/.exec(message)?.[1];
  const offset = quote ? Math.min(lineEnd(text, openingQuote(text, quote, reported)), reported) : reported;
  const start = indexedLineStart(source, offset);
  if (!causes.has(start)) causes.set(start, hiddenCause(text, start));
  const cause = causes.get(start);
  if (code === "TAB_AS_INDENT" && cause?.code !== "TAB_INDENT")
    return { code: "TAB_INDENT", message: TAB_AS_INDENT, offset };
  if (cause) return cause;
  if (text.startsWith("```", offset))
    return { code: "UNEXPECTED_TOKEN", message: "Remove the Markdown code fence", offset };
  const [ownCode, advice] = OWN_WORDS[code] ?? ["INVALID_YAML", ""];
  const words = printable(message.length > 160 ? `${message.slice(0, 160)}…` : message);
  return { code: ownCode, message: words + advice, offset, end: Math.max(Math.min(pos[1], text.length), offset + 1) };
}

/** In a flow map, `yaml` can miss that a comment starts its line and so needs no space before it. */
const isFalseAlarm = ({ message, pos }: YAMLError, text: string): boolean =>
  message.startsWith("Comments must be separated") && isBreak(text[pos[0] - 1]);

function composerErrors(tokens: readonly CST.Token[]): YAMLError[] {
  // Keys, aliases and values are ours to resolve: see the builder.
  const composer = new (yamlPackage().Composer)({ uniqueKeys: false, schema: "failsafe", resolveKnownTags: false });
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
export function validate(tokens: readonly CST.Token[], source: SourceText): Fault[] {
  const errors = composerErrors(tokens);
  const causesByLine = new Map<number, Fault | undefined>();
  return errors
    .filter((error) => !isFalseAlarm(error, source.text))
    .map((error) => toFault(error, source, causesByLine));
}
