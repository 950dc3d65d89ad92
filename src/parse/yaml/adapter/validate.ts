import { Composer, type CST, type YAMLError } from "yaml";
import type { ErrorCode } from "../../../base/errors.js";
import { lineEnd, lineStart, skipSpaces } from "../../lines.js";
import { type Fault, printable } from "../../source-text.js";
import type { StreamContext } from "./walker.js";

const OWN_WORDS: Partial<Record<YAMLError["code"], [ErrorCode, advice: string]>> = {
  BAD_INDENT: ["BAD_INDENT", "; check the indentation"],
  BAD_ALIAS: ["INVALID_ALIAS", ""],
  BAD_DQ_ESCAPE: ["INVALID_STRING", "; write a backslash as \\\\, or use single quotes"],
  BAD_SCALAR_START: ["INVALID_STRING", "; put the text in quotes"],
  BLOCK_AS_IMPLICIT_KEY: ["INVALID_YAML", '; check the indentation, and put text that holds ": " in quotes'],
  MULTILINE_IMPLICIT_KEY: ["INVALID_YAML", '; is a ":" missing, or the indentation off?'],
  UNEXPECTED_TOKEN: ["UNEXPECTED_TOKEN", ""],
  RESOURCE_EXHAUSTION: ["MAX_DEPTH", "; the nesting is too deep, whatever maxDepth allows"],
};

function toFault({ code, message, pos }: YAMLError, { source: { text }, shift }: StreamContext): Fault {
  const [offset, end] = pos.map((at) => Math.min(at + shift, text.length)) as [number, number];
  const start = lineStart(text, offset);
  const tab = text.slice(start, skipSpaces(text, start)).indexOf("\t");
  // A tab in the indentation is the cause of whatever else goes wrong on its line.
  if (code === "TAB_AS_INDENT" || tab >= 0) {
    const at = tab < 0 ? offset : start + tab;
    return { code: "TAB_INDENT", message: "YAML does not allow a tab as indentation; use spaces", offset: at };
  }
  // A no-break space makes a key into text, which often shows only on the next line.
  const from = lineStart(text, Math.max(text.slice(0, start).trimEnd().length - 1, 0));
  const space = /(?<=^ *|^ *-|:)\xa0/m.exec(text.slice(from, lineEnd(text, offset)));
  if (space)
    return {
      code: "UNEXPECTED_TOKEN",
      message: "This is a no-break space; replace it with a plain one",
      offset: from + space.index,
    };
  if (text.startsWith("```", offset))
    return { code: "UNEXPECTED_TOKEN", message: "Remove the Markdown code fence", offset };
  const [ownCode, advice] = OWN_WORDS[code] ?? ["INVALID_YAML", ""];
  const words = printable(message.length > 160 ? `${message.slice(0, 160)}…` : message);
  return { code: ownCode, message: words + advice, offset, end: Math.max(end, offset + 1) };
}

/** The faults that `yaml`'s composer finds in the tokens of one document. */
export function validate(tokens: readonly CST.Token[], stream: StreamContext): Fault[] {
  // Keys, aliases and values are ours to resolve: see the outline.
  const composer = new Composer({ uniqueKeys: false, schema: "failsafe", resolveKnownTags: false });
  const errors = [...composer.compose(tokens, true)].flatMap((document) => document.errors);
  return errors.map((error) => toFault(error, stream));
}
