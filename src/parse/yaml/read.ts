import { type CST, Lexer, Parser } from "yaml";
import { withinEngineLimits } from "../../base/errors.js";
import { BOM } from "../lines.js";
import { NO_NODE } from "../nodes.js";
import { type ReadSettings, tooDeep } from "../settings.js";
import type { Fault, SourceText } from "../source-text.js";
import { isPlainlyValid } from "./adapter/plainly-valid.js";
import { validate } from "./adapter/validate.js";
import { OutlineBuilder, type StreamContext } from "./adapter/walker.js";
import { type Envelope, YamlOutline } from "./outline.js";

/** The top-level tokens of one document, with the comments and markers around it. */
interface Group {
  readonly from: number;
  readonly tokens: CST.Token[];
  document?: CST.Document;
}

const NUL_IN_TEXT = "YAML cannot hold the character U+0000; is the text UTF-16? Pass its bytes, or name its encoding";

const startMarkerOf = (document: CST.Document | undefined): CST.SourceToken | undefined =>
  document?.start.find((token) => token.type === "doc-start");

/** `yaml` makes a document of a bare `...`; the specification does not. */
const hasSubstance = (document: CST.Document): boolean =>
  document.value !== undefined || document.start.some(({ type }) => !["space", "comment", "newline"].includes(type));

function* topLevelTokens(body: string, { source, settings, shift }: StreamContext): Generator<CST.Token> {
  const parser = new Parser();
  for (const lexeme of new Lexer().lex(body)) {
    for (const token of parser.next(lexeme)) yield token;
    // The parser unwinds its stack recursively, so depth is checked while the stack grows.
    if (parser.stack.length > settings.maxDepth + 3) {
      throw source.error({ code: "MAX_DEPTH", message: tooDeep(settings.maxDepth), offset: parser.offset + shift - 1 });
    }
  }
  yield* parser.end();
}

/** Splits a stream before each directive or `---` that follows a document, and after the `...` that ends one. */
function* groupByDocument(tokens: Iterable<CST.Token>, shift: number): Generator<[Group, to: number | undefined]> {
  let group: Group = { from: 0, tokens: [] };
  for (const token of tokens) {
    const isDocument = token.type === "document" && hasSubstance(token);
    if (group.document && (isDocument || token.type === "directive")) {
      const { offset: start } = group.document;
      const endMarker = group.tokens.findLastIndex(({ type, offset }) => type === "doc-end" && offset >= start);
      const carried = endMarker < 0 ? [] : group.tokens.splice(endMarker + 1);
      const marker = token.type === "document" && endMarker < 0 ? startMarkerOf(token) : undefined;
      const from = (carried[0] ?? marker ?? token).offset + shift;
      yield [group, from];
      group = { from, tokens: carried };
    }
    group.tokens.push(token);
    if (isDocument) group.document = token;
  }
  yield [group, undefined];
}

function readEnvelope({ tokens, document }: Group, to: number, shift: number, faults: Fault[]): Envelope {
  const directives = tokens.filter((token) => token.type === "directive");
  const words = directives.map(({ source }) => source.trim().split(/[ \t]+/));
  const versions = directives.filter((_, index) => words[index]?.[0] === "%YAML");
  const complain = (token: CST.Directive | undefined, message: string): void => {
    if (token) faults.push({ code: "INVALID_YAML", message, offset: token.offset + shift });
  };
  complain(versions[1], "A document has only one %YAML directive; remove this one");
  if (!startMarkerOf(document)) complain(directives[0], 'Directives must be followed by "---"');
  const endMarker = tokens.find(({ type, offset }) => type === "doc-end" && offset >= (document?.offset ?? 0));
  return {
    isVersion11: words.some(([name, version]) => name === "%YAML" && version === "1.1"),
    tagHandles: new Map(
      words.filter(([name]) => name === "%TAG").map(([, handle = "", prefix = ""]) => [handle, prefix]),
    ),
    hasDirectives: directives.length > 0,
    hasStartMarker: startMarkerOf(document) !== undefined,
    hasEndMarker: endMarker !== undefined,
    bodyEnd: endMarker ? endMarker.offset + shift : to,
  };
}

function readDocument(group: Group, to: number, body: string, stream: StreamContext): YamlOutline {
  const { source, settings } = stream;
  const { tokens, document, from } = group;
  const ownFaults: Fault[] = [];
  const nul = source.text.slice(from, to).indexOf("\0");
  if (nul >= 0) ownFaults.push({ code: "UNEXPECTED_TOKEN", message: NUL_IN_TEXT, offset: from + nul });
  const envelope = readEnvelope(group, to, stream.shift, ownFaults);
  const builder = new OutlineBuilder(stream, envelope.tagHandles);
  if (document) builder.build(document);
  const isEveryday = (token: CST.Token): boolean =>
    token.type === "document" ? isPlainlyValid(token, body) : ["comment", "newline", "space"].includes(token.type);
  const found = builder.doubtsScalar || !tokens.every(isEveryday) ? validate(tokens, stream) : [];
  const faults = [...ownFaults, ...found, ...builder.faults]
    .sort((a, b) => a.offset - b.offset)
    .filter((fault, index, all) => fault.offset !== all[index - 1]?.offset);
  const fatal = settings.tolerant ? faults.find(({ code }) => code === "MAX_DEPTH") : faults[0];
  if (fatal) throw source.error(fatal);
  const parts = { source, settings, nodes: builder.table.finish(), root: document ? 0 : NO_NODE, from, to, faults };
  return new YamlOutline({ ...parts, format: "yaml" }, builder.details, envelope);
}

/** An outline for each document of a YAML stream. Together they cover the whole text. */
export function readYaml(source: SourceText, settings: ReadSettings): YamlOutline[] {
  const { text } = source;
  const shift = text.startsWith(BOM) ? 1 : 0;
  // `yaml` misreads a byte order mark and lone CRs. The copy keeps every other offset.
  const body = text.slice(shift).replace(/\r(?!\n)/g, "\n");
  const stream: StreamContext = { source, settings, shift, aliasExpansion: 0 };
  return withinEngineLimits(() => {
    const groups = groupByDocument(topLevelTokens(body, stream), shift);
    return Array.from(groups, ([group, to]) => readDocument(group, to ?? text.length, body, stream));
  });
}
