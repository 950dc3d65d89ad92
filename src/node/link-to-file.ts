import { fileURLToPath, pathToFileURL } from "node:url";
import type { CodecFinder } from "../document/codec.js";
import type { Document } from "../document/document.js";
import { fileLinks } from "../document/file-link.js";
import { readDocuments } from "../document/read-documents.js";
import { readBytesSync } from "./read-file.js";

/** Lets a schema read from `path` find the files that it refers to. */
export function linkToFile(doc: Document, path: string, codecs: CodecFinder): Document {
  const readNeighbour = (url: string): Document => {
    const filename = fileURLToPath(url);
    return readDocuments(codecs, readBytesSync(filename, { filename }), { filename }, false)[0];
  };
  fileLinks.set(doc.tree.outline.source, { url: pathToFileURL(path).href, readNeighbour });
  return doc;
}
