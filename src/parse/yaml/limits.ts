/** Limits that keep any text of the default `maxBytes` within a heap of 1 GB. */
import type { Fault } from "../source-text.js";

/** This and the next two limits grow with a text that is larger than the default `maxBytes` allows. */
export const maxDocuments = (text: string): number => Math.max(250_000, Math.floor(text.length / 80));

/** Keys and values in one text. Each takes over a hundred bytes when its collection is edited. */
export const maxNodes = (text: string): number => Math.max(5_000_000, Math.floor(text.length / 4));

/** Maps and arrays in one text. Each takes several times as much memory as a scalar. */
export const maxCollections = (text: string): number => Math.max(1_500_000, Math.floor(text.length / 12));

/** Faults in all documents of a text that is read tolerantly. */
export const MAX_FAULTS = 250_000;

/** How many tokens `yaml` may hold at once. Each can cost it several hundred bytes. */
export const MAX_TOKENS = 1_000_000;

const beyondLimit = (offset: number, what: string, advice: string): Fault => ({
  code: "MAX_BYTES",
  message: `${what}, however many bytes are allowed; ${advice}`,
  offset,
});

export const tooMany = (what: string, offset: number, most: number): Fault =>
  beyondLimit(offset, `A YAML text of this size cannot have more than ${most} ${what}`, "split it");

export const tooManyFaults = (offset: number): Fault =>
  beyondLimit(offset, `A YAML text cannot have more than ${MAX_FAULTS} faults`, "read it strictly to see the first");

export const tooManyTokens = (offset: number): Fault =>
  beyondLimit(
    offset,
    `A YAML document cannot have more than ${MAX_TOKENS} tokens in or near broken or unusual syntax`,
    "simplify or split it",
  );
