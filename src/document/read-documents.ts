import { Utf8Source } from "../parse/json/fast/utf8-source.js";
import type { UnmarshalOptions } from "../parse/settings.js";
import type { CodecFinder } from "./codec.js";
import { Document } from "./document.js";
import { type Input, readOutlines } from "./read.js";

export type DocumentList = [Document, ...Document[]];

export function readDocuments(
  codecs: CodecFinder,
  input: Input,
  options: UnmarshalOptions,
  many: boolean,
): DocumentList {
  const outlines = readOutlines(codecs, input, options, { many, allowsTolerant: true, openUtf8: Utf8Source.of });
  return outlines.map((outline) => Document.of(outline, codecs(outline.format))) as DocumentList;
}
