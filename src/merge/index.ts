export { type Merge3Options, type Merge3Result, merge3 } from "./merge3.js";
export type { Conflict } from "./three-way/conflict.js";
