import type { CodecFinder } from "../document/codec.js";
import type { Document } from "../document/document.js";
import { type Input, readOutlines } from "../document/read.js";
import { readDocuments } from "../document/read-documents.js";
import type { JsonInput, JsonValue } from "../model/values/types.js";
import type { Format, ParseOptions, UnmarshalOptions } from "../parse/settings.js";
import { type ConvertOptions, convert } from "./convert.js";
import { type FormatOptions, format } from "./format.js";
import type { Documents } from "./marshal.js";
import { type StringifyOptions, stringify } from "./stringify.js";

/** The functions that depend on which formats an entry point loads. */
export interface Api {
  /** Reads values alone, like `JSON.parse`, but keeps key order and big integers. */
  parse(input: Input, options?: ParseOptions): JsonValue;
  /** Writes values in a new layout, like `JSON.stringify`, but keeps key order and big integers. */
  stringify(value: JsonInput, options?: StringifyOptions): string;
  /** Reads one document, to be changed and written back with `marshal`. */
  unmarshal(input: Input, options?: UnmarshalOptions): Document;
  /** Reads the documents of a YAML stream or of JSON Lines. Together they hold every byte. */
  unmarshalAll(input: Input, options?: UnmarshalOptions): Document[];
  /** Gives a text a new layout. Meaning, order, comments and the spelling of scalars stay. */
  format(input: Input, options?: FormatOptions): string;
  /** Writes documents in another format, with their order, exact numbers and comments. */
  convert(docs: Documents, format: Format, options?: ConvertOptions): string;
}

/** @internal */
export function createApi(codecs: CodecFinder): Api {
  return {
    parse: (input, options = {}) =>
      readOutlines(codecs, input, options, { many: false, keepsLayout: false })[0].rootValue(),
    stringify: (value, options) => stringify(codecs, value, options ?? {}),
    unmarshal: (input, options = {}) => readDocuments(codecs, input, options, false)[0],
    unmarshalAll: (input, options = {}) => readDocuments(codecs, input, options, true),
    format: (input, options = {}) => format(codecs, input, options),
    convert: (docs, target, options) => convert(codecs, docs, target, options ?? {}),
  };
}
