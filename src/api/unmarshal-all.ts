import type { CodecFinder } from "../document/codec.js";
import type { Document } from "../document/document.js";
import type { Input } from "../document/read.js";
import { readDocuments } from "../document/read-documents.js";
import type { UnmarshalOptions } from "../parse/settings.js";

export interface UnmarshalAll {
  /** Reads the documents of a YAML stream or of JSON Lines. Together they hold every byte. */
  (input: Input, options?: UnmarshalOptions): Document[];
}

export function createUnmarshalAll(codecs: CodecFinder): UnmarshalAll {
  return (input, options = {}) => readDocuments(codecs, input, options, true);
}
