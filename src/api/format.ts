import { invalidArgument, OrdocError, withinEngineLimits } from "../base/errors.js";
import type { Codec, CodecFinder } from "../document/codec.js";
import { Document } from "../document/document.js";
import { type Input, openInput, readSource } from "../document/read.js";
import { originOf } from "../model/provenance/provenance.js";
import { equalValues } from "../model/values/equal.js";
import { JsonMap } from "../model/values/json-map.js";
import { eachContainer } from "../model/values/walk.js";
import { isJsonLinesName } from "../parse/detect-format.js";
import { lineBreakOf } from "../parse/lines.js";
import type { Outline } from "../parse/outline.js";
import { oneOf, type ParseOptions } from "../parse/settings.js";
import { SourceText } from "../parse/source-text.js";
import { ownStep } from "../serialize/own-step.js";
import { refuseIfTemplate } from "../serialize/template/refusals.js";
import { applyEdits, type Span } from "../serialize/text-edits.js";
import { type Indent, stepFor } from "./indent.js";
import { refuseRawBytes, writtenText } from "./marshal.js";

export interface LayoutOptions {
  /** Default two spaces. `"keep"` is the text's own step, and 0 minifies JSON. JSON Lines always stays on its lines. */
  indent?: Indent | undefined;
  /** Keep a JSON collection on one line if that line is at most this long. Default: a line for each member. */
  width?: number | undefined;
  /** Default: the text's first line break. */
  eol?: "\n" | "\r\n" | "\r" | undefined;
  /** Sort the keys of every map: by UTF-16 code unit, or with a comparator. */
  sortKeys?: boolean | ((a: string, b: string) => number) | undefined;
  /** Format only between these offsets. In YAML the range grows to whole top-level entries. */
  range?: { start: number; end: number } | undefined;
}

export interface FormatOptions extends ParseOptions, LayoutOptions {}

type Outlines = readonly [Outline, ...Outline[]];

function toSpan(range: LayoutOptions["range"]): Span | undefined {
  if (range === undefined) return undefined;
  if (range?.start >= 0 && range.end >= range.start) return { from: range.start, to: range.end };
  throw invalidArgument("range", "{ start, end } with 0 <= start <= end", range);
}

function toWidth(width: number): number {
  if ((Number.isInteger(width) && width >= 0) || width === Infinity) return width;
  throw invalidArgument("width", "a number of columns", width);
}

function chosenStep(outlines: Outlines, indent?: Indent): string {
  if (indent !== "keep") return stepFor(indent ?? 2, outlines[0].format);
  return withinEngineLimits(() => ownStep(outlines)) ?? chosenStep(outlines);
}

function reread(codec: Codec, [{ source, settings }]: Outlines, text: string): Outlines {
  return codec.read(new SourceText(text, source.encoding, source.filename), settings) as unknown as Outlines;
}

function sortedText(codec: Codec, outlines: Outlines, { sortKeys }: LayoutOptions, range: Span | undefined): string {
  const docs = outlines.map((outline) => Document.of(outline, codec));
  for (const { root, tree } of docs) {
    eachContainer(root, (container) => {
      const node = originOf(container)?.node ?? 0;
      const isInRange = !range || (tree.outline.start(node) >= range.from && tree.outline.end(node) <= range.to);
      if (container instanceof JsonMap && isInRange)
        container.sortKeys(typeof sortKeys === "function" ? sortKeys : undefined);
    });
  }
  return writtenText(docs);
}

/** Indentation is syntax in YAML, so the result is read back before anyone gets it. */
function checkMeaning(before: Outlines, after: Outlines): void {
  const isSame = (outline: Outline, index: number): boolean =>
    equalValues(outline.rootValue(), after[index]?.rootValue() ?? null);
  if (before.length === after.length && before.every(isSame)) return;
  throw new OrdocError("VERIFY_FAILED", "New indentation would change the meaning of this text, so it is left alone");
}

export function formatOutlines(codec: Codec, given: Outlines, options: LayoutOptions): string {
  const [{ structure, settings }] = given;
  // The code of ytt is in comments, which a new layout keeps where they are.
  if (structure?.template.dialect === "ytt" && !options.sortKeys) {
    const [first, ...others] = codec.read(given[0].source, { ...settings, lenient: false });
    return formatOutlines(codec, [first as Outline, ...others], options);
  }
  refuseIfTemplate(given[0], "formatted");
  const [{ format, text, source }] = given;
  const isLines = format !== "yaml" && (given.length > 1 || isJsonLinesName(source.filename ?? ""));
  const step = isLines ? "" : chosenStep(given, options.indent);
  const width = toWidth(options.width ?? 0);
  const eol = oneOf("eol", options.eol ?? lineBreakOf(text), ["\n", "\r\n", "\r"]);
  let range = toSpan(options.range);
  const outlines = options.sortKeys ? reread(codec, given, sortedText(codec, given, options, range)) : given;
  range &&= { from: range.from, to: range.to + outlines[0].text.length - text.length };
  const result = applyEdits(
    outlines[0].text,
    withinEngineLimits(() => codec.format(outlines, { step, width, eol, range })),
  );
  if (format === "yaml" && result !== outlines[0].text) checkMeaning(outlines, reread(codec, outlines, result));
  return result;
}

function format(codecs: CodecFinder, input: Input, options: FormatOptions): string {
  const opened = openInput(input, options);
  const many = opened[1].format === "yaml" || isJsonLinesName(options.filename ?? "");
  const outlines = readSource(codecs, opened, { ...options, tolerant: false }, { many, keepsLayout: true });
  refuseRawBytes(opened[0]);
  return formatOutlines(codecs(outlines[0].format), outlines, options);
}

export interface FormatText {
  /** Gives a text a new layout. Meaning, order, comments and the spelling of scalars stay. */
  (input: Input, options?: FormatOptions): string;
}

export function createFormat(codecs: CodecFinder): FormatText {
  return (input, options = {}) => format(codecs, input, options);
}
