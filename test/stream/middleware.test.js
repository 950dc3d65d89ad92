import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import * as zlib from "node:zlib";
import compression from "compression";
import express from "express";
import { describe, expect, it } from "vitest";
import { rewriteMiddleware } from "../../src/node/index.js";
import { folderWith } from "../support/helpers.js";
import { ask, listen, open } from "../support/http.js";

const RULES = [{ path: "**.token", delete: true }];
const SECRET = '{"id":1.0,"é":"😀","token":"t"}';
const CLEAN = '{"id":1.0,"é":"😀"}';
const JSON_TYPE = { "content-type": "application/json" };
const BROKEN = { code: "ECONNRESET" };

function serve(handle, options) {
  const middleware = rewriteMiddleware(RULES, options);
  return listen((request, response) => middleware(request, response, () => handle(response, request)));
}

/** The code that `onError` gets, once the client has seen its connection break. */
async function faultOf(handle, options) {
  const codes = [];
  const url = await serve(handle, { ...options, onError: ({ code }) => codes.push(code) });
  await expect(ask(url)).rejects.toMatchObject(BROKEN);
  return codes.join();
}

const coded = (coding, bytes) => (response) =>
  response.writeHead(200, { ...JSON_TYPE, "content-encoding": coding }).end(bytes);

it.each([
  ["an object", (response) => response.writeHead(201, "Made", { ...JSON_TYPE, ETag: '"1"', "Set-Cookie": ["a", "b"] })],
  [
    "a flat list",
    (response) => response.writeHead(201, ["set-cookie", "a", "Content-Type", "text/json", "Set-Cookie", "b"]),
  ],
  [
    "pairs",
    (response) =>
      response.writeHead(201, [
        ["set-cookie", ["a", "b"]],
        ["content-length", 99],
        ["content-type", "text/json"],
      ]),
  ],
])("takes headers as %s", async (_, head) => {
  const { status, headers, text } = await ask(await serve((response) => head(response).end(SECRET)));
  expect([status, headers["set-cookie"], headers.etag, text]).toEqual([201, ["a", "b"], undefined, CLEAN]);
});

it("takes every form of write and end, and calls back", async () => {
  let ended;
  const url = await serve(async (response) => {
    response.setHeader("content-type", "application/json").flushHeaders();
    await new Promise((resolve) => response.write("5b", "hex", resolve));
    for (const unit of SECRET.split("")) await new Promise((resolve) => response.write(unit, resolve));
    response.write(Uint8Array.of(0x5d));
    ended = new Promise((resolve) => response.end(resolve).end());
  });
  expect((await ask(url)).text).toBe(`[${CLEAN}]`);
  await ended;
});

it("sees a type that later middleware sets at the last moment", async () => {
  const url = await serve((response) => {
    const { writeHead } = response;
    response.writeHead = (status) => writeHead.call(response, status, JSON_TYPE);
    response.end(SECRET);
  });
  expect((await ask(url)).text).toBe(CLEAN);
});

it("looks at the head again after a call that threw", async () => {
  const url = await serve((response) => {
    try {
      response.setHeader("content-type", "text/html").end({});
    } catch {
      response.writeHead(500, JSON_TYPE).end(SECRET);
    }
  });
  expect((await ask(url)).text).toBe(CLEAN);
});

describe("a compressed body", () => {
  it.each([
    ["gzip", zlib.gzipSync, zlib.gunzipSync],
    ["deflate", zlib.deflateSync, zlib.inflateSync],
    ["Deflate", zlib.deflateRawSync, zlib.inflateSync],
    ["br", zlib.brotliCompressSync, zlib.brotliDecompressSync],
    [
      "gzip, br",
      (text) => zlib.brotliCompressSync(zlib.gzipSync(text)),
      (bytes) => zlib.gunzipSync(zlib.brotliDecompressSync(bytes)),
    ],
  ])("keeps the coding %s", async (coding, compress, decompress) => {
    const url = await serve((response) => {
      response.writeHead(200, { ...JSON_TYPE, "content-encoding": coding }).write("");
      for (const byte of compress(SECRET)) response.write(Buffer.of(byte));
      response.end();
    });
    const { headers, bytes } = await ask(url);
    expect([headers["content-encoding"], decompress(bytes).toString()]).toEqual([coding, CLEAN]);
  });

  it("may be empty", async () => {
    expect(zlib.gunzipSync((await ask(await serve(coded("gzip")))).bytes).length).toBe(0);
  });

  it("has each event sent as soon as it is complete", async () => {
    const url = await serve((response) => {
      response.writeHead(200, { "content-type": "text/event-stream", "content-encoding": "gzip" });
      response.write(zlib.gzipSync(`data: ${SECRET}\n\n`, { finishFlush: zlib.constants.Z_SYNC_FLUSH }));
    });
    const [event] = await once((await open(url)).pipe(zlib.createGunzip()), "data");
    expect(event.toString()).toBe(`data: ${CLEAN}\n\n`);
  });

  it("is not asked for in an unknown coding", async () => {
    const url = await serve((response, request) => response.end(request.headers["accept-encoding"]));
    const seen = async (accepted) => (await ask(url, { headers: { "accept-encoding": accepted } })).text;
    expect([await seen("zstd, gzip;q=0.5, br, *"), await seen("zstd")]).toEqual(["gzip;q=0.5, br", "identity"]);
  });
});

it.each([
  ["UNEXPECTED_END", coded("identity", SECRET.slice(0, -1))],
  ["UNEXPECTED_END", coded("gzip", zlib.gzipSync(SECRET.slice(0, -1)))],
  ["INVALID_ENCODING", coded("gzip", zlib.gzipSync(SECRET).subarray(0, -4))],
  ["INVALID_ENCODING", coded("br", SECRET)],
  ["MAX_BYTES", coded("gzip", zlib.gzipSync(`[${" ".repeat(1e6)}]`)), { maxBytes: 1e5 }],
  ["UNINSPECTABLE_BODY", coded("zstd", SECRET)],
  ["UNINSPECTABLE_BODY", (response) => response.end(SECRET), { otherwise: "error" }],
])("breaks the connection on %s (%#)", async (code, handle, options) => {
  expect(await faultOf(handle, options)).toBe(code);
});

it("lets a handler write on after a fault", async () => {
  const code = await faultOf((response) => {
    response.writeHead(200, JSON_TYPE);
    for (const part of ["[", "x", SECRET]) response.write(part);
    response.end("]");
  });
  expect(code).toBe("UNEXPECTED_TOKEN");
});

it("refuses no response that has no body", async () => {
  const url = await serve((response) => response.writeHead(302, { location: "/a" }).end(), { otherwise: "error" });
  expect((await ask(url)).status).toBe(302);
});

it.each([
  ["identity", (text) => text],
  ["gzip", (text) => zlib.gzipSync(text, { level: 0 })],
])("slows a handler down for a slow client, and lets it go on (%s)", async (coding, compress) => {
  const block = compress(`"${randomBytes(2 ** 16).toString("base64")}"\n`);
  const total = 300;
  let blocks = 0;
  const url = await serve(async (response) => {
    response.writeHead(200, { "content-type": "application/jsonl", "content-encoding": coding });
    for (; blocks < total; blocks++) if (!response.write(block)) await once(response, "drain");
    response.end();
  });
  const response = await open(url);
  for (let seen = -1; seen !== blocks; await sleep(200)) seen = blocks;
  expect(blocks).toBeLessThan(total);
  await once(response.resume(), "end");
  expect(blocks).toBe(total);
});

describe("in Express", () => {
  it("fixes the length and the validators, for HEAD too", async () => {
    const url = await listen(
      express().use(rewriteMiddleware(RULES), (_, response) => response.type("json").send(SECRET)),
    );
    const { headers } = await ask(url);
    expect([headers["content-length"], headers.etag]).toEqual([String(Buffer.byteLength(CLEAN)), undefined]);
    const head = await ask(url, { method: "HEAD" });
    expect([head.status, head.headers["content-length"], head.headers.etag]).toEqual([200, undefined, undefined]);
  });

  it("gives ranges of other files, but none of JSON", async () => {
    const folder = folderWith({ "a.json": SECRET, "a.txt": SECRET });
    const url = await listen(express().use(rewriteMiddleware(RULES), express.static(folder)));
    const ranged = { headers: { range: "bytes=1-4" } };
    expect((await ask(`${url}/a.json`)).text).toBe(CLEAN);
    expect(await ask(`${url}/a.txt`, ranged)).toMatchObject({ status: 206, text: '"id"' });
    await expect(ask(`${url}/a.json`, ranged)).rejects.toMatchObject(BROKEN);
  });

  it.each(["before", "after"])("works with compression %s it", async (order) => {
    const listOf = (item) => `[${Array(20_000).fill(item)}]`;
    const both = [compression(), rewriteMiddleware(RULES)];
    const files = express.static(folderWith({ "a.json": listOf(SECRET) }));
    const url = await listen(express().use(order === "before" ? both : both.reverse(), files));
    const { bytes } = await ask(`${url}/a.json`, { headers: { "accept-encoding": "gzip" } });
    expect(zlib.gunzipSync(bytes).toString() === listOf(CLEAN)).toBe(true);
  });
});
