/** Sorts `yaml`'s top-level tokens into documents. */
import type { CST } from "yaml";
import type { Fault } from "../../source-text.js";
import type { Envelope } from "../outline.js";
import { NO_TAG_HANDLES } from "../scanner/cursor.js";

/** The top-level tokens of one document, with the comments and markers around it. */
export interface Group {
  readonly from: number;
  to: number;
  readonly tokens: CST.Token[];
  document?: CST.Document;
}

const startMarkerOf = (document: CST.Document | undefined): CST.SourceToken | undefined =>
  document?.start.find((token) => token.type === "doc-start");

/** `yaml` makes a document of a bare `...`; the specification does not. */
const hasSubstance = (document: CST.Document): boolean =>
  document.value !== undefined || document.start.some(({ type }) => !["space", "comment", "newline"].includes(type));

/** Splits before each directive or `---` that follows a document, and after the `...` that ends one. */
export function* groupByDocument(tokens: Iterable<CST.Token>, from: number, to: number): Generator<Group> {
  let group: Group = { from, to, tokens: [] };
  for (const token of tokens) {
    const isDocument = token.type === "document" && hasSubstance(token);
    if (group.document && (isDocument || token.type === "directive")) {
      const { offset: start } = group.document;
      const endMarker = group.tokens.findLastIndex(({ type, offset }) => type === "doc-end" && offset >= start);
      const carried = endMarker < 0 ? [] : group.tokens.splice(endMarker + 1);
      const marker = token.type === "document" && endMarker < 0 ? startMarkerOf(token) : undefined;
      group.to = Math.min((carried[0] ?? marker ?? token).offset, to);
      yield group;
      if (group.to === to) return;
      group = { from: group.to, to, tokens: carried };
    }
    group.tokens.push(token);
    if (isDocument) group.document = token;
  }
  yield group;
}

/** Reads a document's directives and markers. Adds to `faults` what is wrong with them and `yaml` overlooks. */
export function readEnvelope({ tokens, document, to }: Group, faults: Fault[]): Envelope {
  const directives = tokens.filter((token) => token.type === "directive");
  const words = directives.map(({ source }) => source.trim().split(/[ \t]+/));
  const versions = directives.filter((_, index) => words[index]?.[0] === "%YAML");
  const complain = (token: CST.Directive | undefined, message: string): void => {
    if (token) faults.push({ code: "INVALID_YAML", message, offset: token.offset });
  };
  complain(versions[1], "A document has only one %YAML directive; remove this one");
  if (!startMarkerOf(document)) complain(directives[0], 'Directives must be followed by "---"');
  const endMarker = tokens.find(({ type, offset }) => type === "doc-end" && offset >= (document?.offset ?? 0));
  const tags = words.filter(([name]) => name === "%TAG");
  return {
    isVersion11: words.some(([name, version]) => name === "%YAML" && version === "1.1"),
    tagHandles:
      tags.length > 0 ? new Map(tags.map(([, handle = "", prefix = ""]) => [handle, prefix])) : NO_TAG_HANDLES,
    hasDirectives: directives.length > 0,
    hasStartMarker: startMarkerOf(document) !== undefined,
    bodyEnd: endMarker ? endMarker.offset : to,
  };
}
