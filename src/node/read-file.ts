import { closeSync, fstatSync, openSync, readSync } from "node:fs";
import { fileURLToPath, pathToFileURL } from "node:url";
import type { CodecFinder } from "../document/codec.js";
import type { Document } from "../document/document.js";
import { fileLinks } from "../document/file-link.js";
import { declaredFormat, inputTooLarge, maxBytesFor } from "../document/read.js";
import { readDocuments } from "../document/read-documents.js";
import type { UnmarshalOptions } from "../parse/settings.js";
import { fileError } from "./file-error.js";

/** Collects chunks, and refuses as soon as they pass the limit. */
export async function collectBytes(chunks: AsyncIterable<Uint8Array>, options: UnmarshalOptions): Promise<Buffer> {
  const maxBytes = maxBytesFor(declaredFormat(options)?.format, options);
  const parts: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of chunks) {
    size += chunk.length;
    if (size > maxBytes) throw inputTooLarge(maxBytes, options.filename);
    parts.push(chunk);
  }
  return Buffer.concat(parts);
}

/** Reads a file up to the limit. The size of a pipe or a device shows only while it is read. */
export function readBytesSync(path: string, options: UnmarshalOptions): Buffer {
  const maxBytes = maxBytesFor(declaredFormat(options)?.format, options);
  let file: number | undefined;
  try {
    file = openSync(path, "r");
    const parts: Buffer[] = [];
    for (let [size, total] = [fstatSync(file).size, 0]; Math.max(size, total) <= maxBytes; size = 0) {
      const part = Buffer.allocUnsafe(size || 64 * 1024);
      const count = readSync(file, part);
      if (count === 0) return parts.length === 1 ? (parts[0] as Buffer) : Buffer.concat(parts);
      parts.push(part.subarray(0, count));
      total += count;
    }
    throw inputTooLarge(maxBytes, options.filename);
  } catch (error) {
    throw fileError("read", path, error);
  } finally {
    if (file !== undefined) closeSync(file);
  }
}

/** Lets a schema read from `path` find the files that it refers to. */
export function linkToFile(doc: Document, path: string, codecs: CodecFinder): Document {
  const readNeighbour = (url: string): Document => {
    const filename = fileURLToPath(url);
    return readDocuments(codecs, readBytesSync(filename, { filename }), { filename }, false)[0];
  };
  fileLinks.set(doc.tree.outline.source, { url: pathToFileURL(path).href, readNeighbour });
  return doc;
}
