import type { Document } from "./document.js";

export const IS_DOCUMENT: unique symbol = Symbol("ordoc.Document");

/** Unlike `instanceof`, this does not bring the class and the edit engine into a bundle. */
export const isDocument = (value: unknown): value is Document =>
  typeof value === "object" && value !== null && IS_DOCUMENT in value;
