import { type Input, readOutlines } from "../document/read.js";
import type { ReaderFinder } from "../document/reader.js";
import type { JsonValue } from "../model/values/types.js";
import type { ParseOptions } from "../parse/settings.js";

export interface Parse {
  /** Reads values alone, like `JSON.parse`, but keeps key order and big integers. */
  (input: Input, options?: ParseOptions): JsonValue;
}

export function createParse(readers: ReaderFinder): Parse {
  return (input, options = {}) => {
    const [outline] = readOutlines(readers, input, options, { many: false, allowsTolerant: false });
    return outline.rootValue();
  };
}
