import type { CodecFinder } from "../document/codec.js";
import type { Document } from "../document/document.js";
import type { Input } from "../document/read.js";
import { readDocuments } from "../document/read-documents.js";
import type { UnmarshalOptions } from "../parse/settings.js";

export interface Unmarshal {
  /** Reads one document, to be changed and written back with `marshal`. */
  (input: Input, options?: UnmarshalOptions): Document;
}

export function createUnmarshal(codecs: CodecFinder): Unmarshal {
  return (input, options = {}) => readDocuments(codecs, input, options, false)[0];
}
