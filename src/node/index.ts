import { createReadStream } from "node:fs";
import { resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { type Documents, toList } from "../api/marshal.js";
import { marshalBytes } from "../api/marshal-bytes.js";
import { invalidArgument } from "../base/errors.js";
import { Document } from "../document/document.js";
import { type DocumentList, readDocuments } from "../document/read-documents.js";
import { allFormats } from "../document/yaml-codec.js";
import { isJsonLinesName } from "../parse/detect-format.js";
import type { UnmarshalOptions } from "../parse/settings.js";
import type { SourceText } from "../parse/source-text.js";
import { fileError } from "./file-error.js";
import { linkToFile } from "./link-to-file.js";
import { isMissing, outlineOfNewFile, withCreateAdvice } from "./new-file.js";
import { collectBytes } from "./read-file.js";
import { resolveLinks } from "./writing/resolve-links.js";
import { writeFiles } from "./writing/staged-write.js";
import { verifyBytes } from "./writing/verify.js";
import type { WriteOptions } from "./writing/write-options.js";

export { type MiddlewareOptions, rewriteMiddleware } from "./middleware/rewrite-middleware.js";
export type { WriteOptions } from "./writing/write-options.js";

export interface FileOptions extends UnmarshalOptions, WriteOptions {
  /** Give all documents of a YAML stream or JSON Lines, as an array. */
  all?: boolean | undefined;
  /** Take a missing file for an empty document. The file is created once that is written with some content. */
  create?: boolean | undefined;
}

/** A document, or with `all` the array of them. */
export type FileContent<Options> = Options extends { all: true } ? Document[] : Document;

/** What a file is known to hold, under the path given and the real one; null if it is missing. */
type KnownContent = Map<string, Uint8Array | null>;

/** For each text that was read from a file, what that file held. A write uses it to notice changes by others. */
const knownContents = new WeakMap<SourceText, KnownContent>();

const knownFor = (docs: Documents): (KnownContent | undefined)[] =>
  toList(docs).map(({ tree }) => knownContents.get(tree.outline.source));

function toPath(file: string | URL): string {
  if (file instanceof URL && file.protocol === "file:") return fileURLToPath(file);
  if (typeof file === "string") return file;
  throw invalidArgument("The file", "a path or a file: URL", file);
}

const namesOf = async (path: string): Promise<string[]> => [
  resolve(path),
  await resolveLinks(path).catch(() => resolve(path)),
];

async function readFileBytes(path: string, settings: UnmarshalOptions): Promise<Uint8Array> {
  try {
    return await collectBytes(createReadStream(path, { highWaterMark: 1 << 20 }), settings);
  } catch (error) {
    throw fileError("read", path, error);
  }
}

function documentsOfNewFile(path: string, settings: FileOptions): DocumentList {
  const outline = outlineOfNewFile(settings, settings.all === true || isJsonLinesName(path));
  return [Document.of(outline, allFormats(outline.format))];
}

/** Reads a file in any Unicode encoding. Its name gives the format, or else its content does. */
export async function readDocument<const Options extends FileOptions = { all: false }>(
  file: string | URL,
  options?: Options,
): Promise<FileContent<Options>> {
  const path = toPath(file);
  const settings = { filename: path, ...options };
  const bytes = options?.create && isMissing(path) ? null : await readFileBytes(path, settings);
  const docs = bytes
    ? readDocuments(allFormats, bytes, settings, options?.all === true)
    : documentsOfNewFile(path, settings);
  const first = linkToFile(docs[0], path, allFormats);
  knownContents.set(first.tree.outline.source, new Map((await namesOf(path)).map((name) => [name, bytes])));
  return (options?.all ? docs : first) as FileContent<Options>;
}

/**
 * Writes documents atomically in the encoding they were read in, and tells whether the file changed. Follows symbolic
 * links and keeps mode and owner. Refuses a read-only file, and one that has changed since the documents were read.
 */
export async function writeDocument(file: string | URL, docs: Documents, options?: WriteOptions): Promise<boolean> {
  return verifyAndWrite(toPath(file), docs, knownFor(docs), options);
}

async function verifyAndWrite(
  path: string,
  docs: Documents,
  known: (KnownContent | undefined)[],
  options: WriteOptions | undefined,
): Promise<boolean> {
  const bytes = marshalBytes(docs);
  const isEmpty = bytes.length === 0 && toList(docs).every((doc) => doc.isEmpty);
  // The documents may change while the disk is busy, so they are compared with the text now.
  if (!isEmpty) verifyBytes(bytes, toList(docs), path);
  const names = await namesOf(path);
  const contents = [...new Set(known)].filter((content) => names.some((name) => content?.has(name)));
  const expected = names.map((name) => contents[0]?.get(name)).find((content) => content !== undefined);
  // A file that was missing is not created until its document has some content.
  if (isEmpty && expected === null) return false;
  const count = await writeFiles([{ path, bytes, expected }], options ?? {});
  for (const content of contents) for (const name of names) content?.set(name, bytes);
  return count > 0;
}

/**
 * Reads a file, lets `change` edit it, and writes it back as `writeDocument` does. If `change` throws, nothing is
 * written.
 */
export async function editFile<const Options extends FileOptions = { all: false }>(
  file: string | URL,
  change: (content: FileContent<Options>) => unknown,
  options?: Options,
): Promise<boolean> {
  const path = toPath(file);
  const content: Documents = await readDocument(path, options).catch((error: unknown) => {
    throw withCreateAdvice(error, path);
  });
  const known = knownFor(content);
  await change(content as FileContent<Options>);
  return verifyAndWrite(path, content, known, options);
}
