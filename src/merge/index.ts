export { merge } from "./overlay/merge.js";
export type { MergeOptions } from "./overlay/options.js";
