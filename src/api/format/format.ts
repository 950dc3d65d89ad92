import type { Codec, CodecFinder } from "../../document/codec.js";
import { type Input, openInput, readSource } from "../../document/read.js";
import { isJsonLinesName } from "../../parse/detect-format.js";
import type { Outlines } from "../../parse/outline.js";
import type { UnmarshalOptions } from "../../parse/settings.js";
import { editPieces, editsFrom, type Piece, type TextEdit } from "../../serialize/text-edits.js";
import { refuseRawBytes } from "../marshal.js";
import { type Formatted, type LayoutOptions, reformat } from "./reformat.js";

export interface FormatOptions extends UnmarshalOptions, LayoutOptions {
  /** Leave what is broken as it is, and format the rest. */
  tolerant?: boolean | undefined;
}

export interface FormatText {
  /** Gives a text a new layout. Meaning, order and comments stay, and in the default style the spelling of scalars. */
  (input: Input, options?: FormatOptions): string;
}

export interface FormatEdits {
  /** The small edits that `format` makes, sorted and disjoint, with offsets into the input's text. */
  (input: Input, options?: FormatOptions): TextEdit[];
}

export const formatOutlines = (codec: Codec, outlines: Outlines, options: LayoutOptions): string =>
  reformat(codec, outlines, options).text;

function formatInput(codecs: CodecFinder, input: Input, options: FormatOptions): Formatted {
  const opened = openInput(input, options);
  const many = opened[1].format === "yaml" || isJsonLinesName(options.filename ?? "");
  const outlines = readSource(codecs, opened, options, { many, allowsTolerant: true });
  refuseRawBytes(opened[0]);
  return reformat(codecs(outlines[0].format), outlines, options);
}

export function createFormat(codecs: CodecFinder): FormatText {
  return (input, options = {}) => formatInput(codecs, input, options).text;
}

export function createFormatEdits(codecs: CodecFinder): FormatEdits {
  return (input, options = {}) => {
    const { original, rounds } = formatInput(codecs, input, options);
    const whole = { from: 0, to: original.length };
    return editsFrom(rounds.reduce<Piece[]>(editPieces, [whole]), original, whole);
  };
}
