/** Choosing between a block and the three ways to write a string without one, and laying it out like its model. */
import type { Style } from "../../model/provenance/slots/note.js";
import { columnOf, hasBreak, lineEnd } from "../../parse/lines.js";
import { Kind } from "../../parse/nodes.js";
import type { Outline } from "../../parse/outline.js";
import { decodeFlowScalar } from "../../parse/yaml/decode.js";
import type { YamlOutline } from "../../parse/yaml/outline.js";
import { type Quote, quoteOf } from "../habits.js";
import { NO_ESCAPES } from "../json/scalars.js";
import { type Frame, TOP } from "../plan/frame.js";
import type { Model } from "../spelling/model.js";
import { quoteFor, type Room, styleAt } from "../spelling/styles.js";
import { blockStyleOf } from "./block-style.js";
import { blockText, inlineString, type StringContext, stringContextIn, withBlankLines } from "./scalars.js";
import { FOLD, jointOf, USUAL_WIDTH, type Wrapping, wrap } from "./wrapping.js";

/** Where a string goes, and what it is to look like. */
export interface StringPlace {
  readonly frame: Frame;
  readonly context: StringContext;
  /** The file's step of indentation. */
  readonly step: () => number;
  readonly model: Model<YamlOutline> | undefined;
  /** The quotes for a string that has no model. */
  readonly quote: Quote | undefined;
  readonly chosen: Style | undefined;
}

export interface StringForm {
  /** The header of a block scalar, such as `|-`. In any other form, the first line follows the key directly. */
  readonly header?: string;
  /** Without indentation. */
  readonly lines: readonly string[];
  readonly indent: number;
}

const LINE_BREAK = /\r\n?|\n/;

/** The model, unless another style was chosen. Nor is `""` a model for several lines: it was a blank to fill in. */
function modelFor(value: string, { model, chosen }: StringPlace): Model<YamlOutline> | undefined {
  if (!model || (chosen !== undefined && chosen !== styleAt(...model))) return undefined;
  const [source, node] = model;
  const isEmptyQuotes = source.end(node) - source.start(node) === 2 && quoteOf(source, node) !== undefined;
  return isEmptyQuotes && value.includes("\n") ? undefined : model;
}

/** How much deeper than its key or dash the model has its lines; 0 if it does not show that. */
function modelStepOf([source, node]: Model<YamlOutline>): number {
  const block = source.blockScalarOf(node);
  const indent = block?.indent ?? /[\r\n]( *)[^ \r\n]/.exec(source.slice(node))?.[1]?.length ?? 0;
  const isShown = !block || source.keyText(node).trim() !== "";
  return isShown ? Math.max(indent - Math.max(source.outerColumn(node), 0), 0) : 0;
}

function blockWrapping([source, node]: Model<YamlOutline>): Wrapping {
  const { headerEnd = 0, indent = 0 } = source.blockScalarOf(node) ?? {};
  const lines = source.text.slice(lineEnd(source.text, headerEnd), source.end(node)).split(LINE_BREAK);
  return { oldLines: lines.map((line) => line.slice(indent)), joint: FOLD, firstOffset: 0 };
}

function inlineWrapping(model: Model<YamlOutline>): Wrapping {
  const [source, node] = model;
  const oldLines = source
    .slice(node)
    .split(LINE_BREAK)
    .map((line) => line.replace(/^[ \t]+/, ""));
  const indent = Math.max(source.outerColumn(node), 0) + modelStepOf(model);
  return {
    oldLines,
    joint: source.kind(node) === Kind.DoubleQuoted ? jointOf(oldLines) : FOLD,
    firstOffset: columnOf(source.text, source.start(node)) - indent,
  };
}

function contentStepFor(model: Model<YamlOutline> | undefined, place: StringPlace): number {
  return (model && modelStepOf(model)) || place.step();
}

/** The string as a block scalar, if one can hold it there. */
function blockForm(value: string, style: "literal" | "folded", place: StringPlace): StringForm | undefined {
  const isFolded = style === "folded";
  const { frame, context } = place;
  const given = modelFor(value, place);
  const model = given?.[0].kind(given[1]) === Kind.BlockScalar ? given : undefined;
  const step = contentStepFor(model, place);
  const block = frame.isFlow ? undefined : blockText(value, isFolded, frame === TOP ? undefined : step, context);
  if (!block) return undefined;
  const indent = Math.max(frame.column, 0) + step;
  if (!isFolded) return { ...block, indent };
  const anew = { oldLines: [], joint: FOLD, firstOffset: 0, width: USUAL_WIDTH - indent };
  return { header: block.header, lines: wrap(block.lines, model ? blockWrapping(model) : anew), indent };
}

function quoteAt({ chosen, model, quote }: StringPlace): Quote | undefined {
  if (chosen) return quoteFor(chosen);
  return model ? quoteOf(...model) : quote;
}

export const oneLine = (value: string, place: StringPlace): string =>
  inlineString(value, quoteAt(place), place.context);

/** A plain or quoted form from `lines`, wrapped if the model is; undefined if it would not read back as `value`. */
function spreadForm(value: string, lines: readonly string[], place: StringPlace): StringForm | undefined {
  const model = modelFor(value, place);
  const isWrapped = model !== undefined && spansLines(model);
  const wrapped = isWrapped ? wrap(lines, inlineWrapping(model)) : lines;
  const text = wrapped.join("\n");
  if (decodeFlowScalar(text, 0, text.length) !== value) return undefined;
  return {
    lines: wrapped,
    indent: Math.max(place.frame.column, 0) + contentStepFor(isWrapped ? model : undefined, place),
  };
}

/** The string with a blank line for each of its line breaks, if that can hold it. */
function formWithBlankLines(value: string, place: StringPlace): StringForm | undefined {
  const lines = withBlankLines(value, quoteAt(place), place.context);
  return lines && spreadForm(value, lines, place);
}

const spansLines = ([source, node]: Model<YamlOutline>): boolean =>
  (source.kind(node) === Kind.Plain || quoteOf(source, node) !== undefined) && hasBreak(source.slice(node));

const showsBlankLines = (model: Model<YamlOutline>): boolean =>
  spansLines(model) && inlineWrapping(model).oldLines.includes("");

/** The form of a string that takes more than one line; undefined for any other. */
export function formOf(value: string, place: StringPlace): StringForm | undefined {
  const model = modelFor(value, place);
  const style = place.chosen ?? (model && styleAt(...model));
  if (style === "literal" || style === "folded") return blockForm(value, style, place);
  if (value.includes("\n")) {
    const keepsStyle = place.chosen === "single" || (model !== undefined && showsBlankLines(model));
    const spread = keepsStyle ? formWithBlankLines(value, place) : undefined;
    const suitsBlock = style !== "double" && !value.endsWith("\n\n") && !/^\n*[ \t]/.test(value);
    const form = spread ?? (suitsBlock ? blockForm(value, "literal", place) : undefined);
    if (form) return form;
  }
  return model && spansLines(model) ? spreadForm(value, [oneLine(value, place)], place) : undefined;
}

/** Whether a string reads as itself, to every reader, in a style at some place of `host`. */
export function canHold(host: Outline, value: string, style: Style, { isFlow, isRoot }: Room): boolean {
  const place: StringPlace = {
    frame: isRoot ? TOP : { ...TOP, isFlow, column: 0 },
    context: stringContextIn(host, isFlow, () => NO_ESCAPES),
    step: () => blockStyleOf(host as YamlOutline).step,
    model: undefined,
    quote: undefined,
    chosen: style,
  };
  const form = formOf(value, place);
  if (style === "literal" || style === "folded") return form !== undefined;
  const text = form?.header ?? form?.lines[0] ?? oneLine(value, place);
  return style === "plain" ? !form && text === value : text[0] === quoteFor(style);
}
