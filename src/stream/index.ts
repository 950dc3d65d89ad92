export { OrdocError } from "../base/errors.js";
export { JsonMap } from "../model/values/json-map.js";
export { rawNumber } from "../model/values/numbers.js";
export type { StreamSource } from "./chunks.js";
export type { DialectOptions, StreamOptions } from "./feed.js";
export { rewrite, rewriteResponse } from "./rewrite.js";
export type { Rule } from "./rules.js";
export { select } from "./select.js";
export { type Token, Tokenizer } from "./tokenizer.js";
