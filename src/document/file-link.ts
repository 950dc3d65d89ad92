import type { SourceText } from "../parse/source-text.js";
import type { Document } from "./document.js";

/** Ties a text to the file it was read from, for code that must not load Node's modules itself. */
export interface FileLink {
  readonly url: string;
  readNeighbour(url: string): Document;
}

export const fileLinks: WeakMap<SourceText, FileLink> = new WeakMap();
