/** The steps of formatting a text that has been read: sorting, laying out, and reading the result back. */
import { invalidArgument, OrdocError, withinEngineLimits } from "../../base/errors.js";
import type { Codec } from "../../document/codec.js";
import type { KeyComparator } from "../../document/edit/options.js";
import { readBack } from "../../document/read-back.js";
import { equalValues } from "../../model/values/equal.js";
import { equalScalars, type JsonScalar } from "../../model/values/types.js";
import { isJsonLinesName } from "../../parse/detect-format.js";
import { lineBreakOf, lineEnd, lineStart } from "../../parse/lines.js";
import { Kind, NO_NODE } from "../../parse/nodes.js";
import type { Outline, Outlines } from "../../parse/outline.js";
import { oneOf } from "../../parse/settings.js";
import type { Span } from "../../parse/spans.js";
import type { FormatSettings } from "../../serialize/format/settings.js";
import { STYLE_NAMES, styleFor } from "../../serialize/format/styles.js";
import { refuseIfTemplate } from "../../serialize/guards/template-refusals.js";
import { ownStep } from "../../serialize/own-step.js";
import { applyEdits, type TextEdit } from "../../serialize/text-edits.js";
import { type Indent, stepFor } from "../indent.js";
import { sortingEdits } from "./sorting.js";

export interface LayoutOptions {
  /** `"prettier"` lays the text out as prettier 3 does by default. */
  style?: "default" | "prettier" | undefined;
  /** Default two spaces. `"keep"` is the text's own step, and 0 minifies JSON. JSON Lines always stays on its lines. */
  indent?: Indent | undefined;
  /** Keep a collection on one line if that line is at most this long. Default: none, or 80 in the prettier style. */
  width?: number | undefined;
  /** Default: the text's first line break. */
  eol?: "\n" | "\r\n" | "\r" | undefined;
  /** Sort the keys of every map: by UTF-16 code unit, or with a comparator, which is told the map's path. */
  sortKeys?: boolean | KeyComparator | undefined;
  /** Format only between these offsets, with the tokens at the edges. In YAML that grows to whole top-level entries. */
  range?: { start: number; end: number } | undefined;
}

export interface Formatted {
  readonly original: string;
  readonly text: string;
  /** The edits of each round apply to the result of the round before. */
  readonly rounds: readonly (readonly TextEdit[])[];
}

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

function formatSettingsFor(outlines: Outlines, options: LayoutOptions): FormatSettings {
  const [{ format, text, source }] = outlines;
  const isLines = format !== "yaml" && (outlines.length > 1 || isJsonLinesName(source.filename ?? ""));
  const step = isLines ? "" : chosenStep(outlines, options.indent);
  const name = oneOf("style", options.style ?? "default", STYLE_NAMES);
  // Prettier does not minify.
  const style = styleFor(step === "" ? "default" : name, outlines[0]);
  const width = toWidth(options.width ?? style.width);
  const eol = oneOf("eol", options.eol ?? lineBreakOf(text), ["\n", "\r\n", "\r"]);
  return { style, step, width, eol, range: toSpan(options.range), broken: [] };
}

const faultSpans = (outlines: Outlines): Span[] =>
  outlines.flatMap(({ faults }) => faults.map(({ offset, from = offset, end = offset }) => ({ from, to: end })));

/** JSON is compared node by node, which spares building its values. */
function sameData(before: Outline, after: Outline): boolean {
  const { root } = before;
  if (before.format === "yaml" || root === NO_NODE) return equalValues(before.rootValue(), after.rootValue());
  if (after.root !== root) return false;
  for (let node = root; node < before.after(root); node++) {
    if (before.after(node) !== after.after(node) || !sameNode(before, after, node)) return false;
  }
  return true;
}

function sameNode(before: Outline, after: Outline, node: number): boolean {
  if (before.isCollection(node) || after.isCollection(node)) return before.kind(node) === after.kind(node);
  if (before.slice(node) === after.slice(node)) return true;
  const valueIn = (outline: Outline): JsonScalar =>
    outline.kind(node) === Kind.Plain ? outline.keyText(node) : outline.scalar(node);
  return equalScalars(valueIn(before), valueIn(after));
}

function readsTheSame(codec: Codec, before: Outlines, text: string): boolean {
  let after: Outlines;
  try {
    after = readBack(codec, before[0], text);
  } catch (error) {
    if (error instanceof OrdocError) return false;
    throw error;
  }
  const isSame = (outline: Outline, index: number): boolean =>
    outline.faults.length === after[index]?.faults.length && sameData(outline, after[index]);
  return before.length === after.length && withinEngineLimits(() => before.every(isSame));
}

/** The spans to leave alone in each attempt: first only the faults, and then, if that changes the data, their lines. */
function brokenParts(outlines: Outlines): Span[][] {
  const faults = faultSpans(outlines);
  if (faults.length === 0) return [faults];
  const [{ text }] = outlines;
  return [faults, faults.map(({ from, to }) => ({ from: lineStart(text, from), to: lineEnd(text, to) + 1 }))];
}

/** New white space cannot change the meaning of valid JSON. Any other result is read back and compared first. */
function layOut(codec: Codec, outlines: Outlines, settings: FormatSettings): [TextEdit[], string] {
  const [{ format, text }] = outlines;
  const attempts = brokenParts(outlines);
  const isSafe = format !== "yaml" && settings.style.quotes === "kept" && attempts.length === 1;
  for (const broken of attempts) {
    const edits = withinEngineLimits(() => codec.format(outlines, { ...settings, broken }));
    const result = applyEdits(text, edits);
    if (isSafe || result === text || readsTheSame(codec, outlines, result)) return [edits, result];
  }
  if (attempts.length > 1) return [[], text];
  throw new OrdocError("VERIFY_FAILED", "New indentation would change the meaning of this text, so it is left alone");
}

export function reformat(codec: Codec, given: Outlines, options: LayoutOptions): Formatted {
  const [{ structure, source, text: original }] = given;
  // The code of ytt is in comments, which a new layout keeps where they are.
  if (structure?.template.dialect === "ytt" && !options.sortKeys) {
    const [first, ...others] = codec.read(source, { ...given[0].settings, lenient: false });
    return reformat(codec, [first as Outline, ...others], options);
  }
  refuseIfTemplate(given[0], "formatted");
  // Standard reading takes a template's actions for faults, but what they write relies on the indentation around them.
  if (given[0].format === "yaml" && faultSpans(given).length > 0 && !given[0].settings.lenient)
    refuseIfTemplate(codec.read(source, { ...given[0].settings, lenient: true })[0] as Outline, "formatted");
  const settings = formatSettingsFor(given, options);
  const sorting = options.sortKeys ? sortingEdits(codec, given, options.sortKeys, settings.range) : [];
  const outlines = sorting.length > 0 ? readBack(codec, given[0], applyEdits(original, sorting)) : given;
  const growth = outlines[0].text.length - original.length;
  const range = settings.range && { from: settings.range.from, to: settings.range.to + growth };
  const [layout, text] = layOut(codec, outlines, { ...settings, range });
  return { original, text, rounds: [sorting, layout] };
}
