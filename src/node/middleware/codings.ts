import type { Transform } from "node:stream";
import * as zlib from "node:zlib";
import { OrdocError, show } from "../../base/errors.js";

export interface Coding {
  /** `firstByte` is that of the coded data. */
  decoder(firstByte: number): Transform;
  /** It flushes each chunk, so that an event is sent as soon as it is complete. */
  encoder(): Transform;
  /** Decodes a whole body at once. It throws if the result is longer than `maxOutputLength`. */
  decode(bytes: Uint8Array, maxOutputLength: number): Uint8Array;
  encode(bytes: Uint8Array): Uint8Array;
}

const FLUSHING = { flush: zlib.constants.Z_SYNC_FLUSH };

/** Brotli's default is meant for files that are compressed once, and is a hundred times slower. */
const BROTLI_QUALITY = { params: { [zlib.constants.BROTLI_PARAM_QUALITY]: 4 } };

const GZIP: Coding = {
  decoder: () => zlib.createGunzip(),
  encoder: () => zlib.createGzip(FLUSHING),
  decode: (bytes, maxOutputLength) => zlib.gunzipSync(bytes, { maxOutputLength }),
  encode: (bytes) => zlib.gzipSync(bytes),
};

/** Some servers send `deflate` without the zlib wrapper. The low four bits of the wrapper's first byte are always 8. */
const isWrapped = (firstByte = 0): boolean => firstByte % 16 === 8;

const DEFLATE: Coding = {
  decoder: (firstByte) => (isWrapped(firstByte) ? zlib.createInflate() : zlib.createInflateRaw()),
  encoder: () => zlib.createDeflate(FLUSHING),
  decode: (bytes, maxOutputLength) =>
    (isWrapped(bytes[0]) ? zlib.inflateSync : zlib.inflateRawSync)(bytes, { maxOutputLength }),
  encode: (bytes) => zlib.deflateSync(bytes),
};

const BROTLI: Coding = {
  decoder: () => zlib.createBrotliDecompress(),
  encoder: () => zlib.createBrotliCompress({ ...BROTLI_QUALITY, flush: zlib.constants.BROTLI_OPERATION_FLUSH }),
  decode: (bytes, maxOutputLength) => zlib.brotliDecompressSync(bytes, { maxOutputLength }),
  encode: (bytes) => zlib.brotliCompressSync(bytes, BROTLI_QUALITY),
};

const CODINGS = new Map([
  ["gzip", GZIP],
  ["x-gzip", GZIP],
  ["deflate", DEFLATE],
  ["br", BROTLI],
]);

const nameOf = (item: string): string => item.replace(/;.*/s, "").trim().toLowerCase();

/** The codings of a `Content-Encoding` header, in the order in which they were applied. */
export function codingsOf(header: string): Coding[] {
  const names = header.split(",").map(nameOf);
  return names
    .filter((name) => name !== "" && name !== "identity")
    .map((name) => {
      const coding = CODINGS.get(name);
      if (coding) return coding;
      throw new OrdocError("UNINSPECTABLE_BODY", `The rules cannot be applied to a body in the coding ${show(name)}`);
    });
}

/** An `Accept-Encoding` header without the codings that cannot be undone here. */
export function keepKnownCodings(header: string): string {
  const known = header.split(",").filter((item) => CODINGS.has(nameOf(item)) || nameOf(item) === "identity");
  return known.join(",").trim() || "identity";
}
