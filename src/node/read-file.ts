import { closeSync, fstatSync, openSync, readSync } from "node:fs";
import { declaredFormat, inputTooLarge, maxBytesFor } from "../document/read.js";
import type { UnmarshalOptions } from "../parse/settings.js";
import { fileError } from "./file-error.js";

const FIRST_READ = 64 * 1024;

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

/**
 * Reads a file, a pipe or a device up to the limit. Only a large one is asked its size, since the first `fstat` is
 * slow.
 */
export function readBytesSync(path: string, options: UnmarshalOptions): Buffer {
  const maxBytes = maxBytesFor(declaredFormat(options)?.format, options);
  let file: number | undefined;
  try {
    file = openSync(path, "r");
    const parts: Buffer[] = [];
    for (let total = 0; total <= maxBytes; ) {
      const part = Buffer.allocUnsafe(Math.min(Math.max(total, FIRST_READ), 2 ** 24));
      const count = readSync(file, part);
      if (count === 0) return Buffer.concat(parts);
      parts.push(count < part.length ? Buffer.from(part.subarray(0, count)) : part);
      total += count;
      if (total > FIRST_READ && fstatSync(file).size > maxBytes) break;
    }
    throw inputTooLarge(maxBytes, options.filename);
  } catch (error) {
    throw fileError("read", path, error);
  } finally {
    if (file !== undefined) closeSync(file);
  }
}
