export { type Merge3Options, type Merge3Result, merge3 } from "./merge3.js";
export { merge } from "./overlay/merge.js";
export type { MergeOptions } from "./overlay/options.js";
export type { Conflict } from "./three-way/conflict.js";
