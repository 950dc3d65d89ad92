import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { connect } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import * as zlib from "node:zlib";
import compression from "compression";
import express from "express";
import { describe, expect, it } from "vitest";
import { rewriteMiddleware } from "../../src/node/index.js";
import { folderWith } from "../support/helpers.js";
import { ask, listen, listenHttp2, open } from "../support/http.js";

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

  it.each([
    ["gzip", zlib.gzipSync, zlib.gunzipSync],
    ["deflate", zlib.deflateRawSync, zlib.inflateSync],
    [
      "br, gzip",
      (text) => zlib.gzipSync(zlib.brotliCompressSync(text)),
      (bytes) => zlib.brotliDecompressSync(zlib.gunzipSync(bytes)),
    ],
  ])("keeps the coding %s when it comes slowly, or is large", async (coding, compress, decompress) => {
    const listOf = (item) => `[${Array(20_000).fill(item)}]`;
    const url = await serve(async (response, request) => {
      if (request.url === "/large") return coded(coding, compress(listOf(SECRET)))(response);
      response.writeHead(200, { ...JSON_TYPE, "content-encoding": coding });
      for (const byte of compress(SECRET)) await new Promise((resolve) => response.write(Buffer.of(byte), resolve));
      response.end();
    });
    expect(decompress((await ask(url)).bytes).toString()).toBe(CLEAN);
    expect(decompress((await ask(`${url}/large`)).bytes).toString() === listOf(CLEAN)).toBe(true);
  });

  it("loses what follows its end", async () => {
    const url = await serve(async (response) => {
      response.writeHead(200, { ...JSON_TYPE, "content-encoding": "deflate" });
      for (const part of [zlib.deflateSync(SECRET), SECRET, SECRET])
        await new Promise((resolve) => response.write(part, resolve));
      response.end(SECRET);
    });
    expect(zlib.inflateSync((await ask(url)).bytes).toString()).toBe(CLEAN);
  });

  it("passes two of these middlewares", async () => {
    const file = randomBytes(2 ** 20).toString("base64");
    const inner = rewriteMiddleware([{ path: "id", delete: true }]);
    const zipped = zlib.gzipSync(JSON.stringify({ id: 1, token: 2, file }));
    const url = await serve((response, request) =>
      inner(request, response, async () => {
        response.writeHead(200, { ...JSON_TYPE, "content-encoding": "gzip" });
        for (let at = 0; at < zipped.length; at += 50_000)
          if (!response.write(zipped.subarray(at, at + 50_000))) await once(response, "drain");
        response.end();
      }),
    );
    expect(zlib.gunzipSync((await ask(url)).bytes).toString() === JSON.stringify({ file })).toBe(true);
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

it("resets a connection of HTTP/1.0 on a fault, since closing it would end the body", async () => {
  let answer;
  const url = await serve((response) => {
    answer = response.writeHead(200, { "content-type": "application/jsonl" });
    response.write(`${SECRET}\n`);
  });
  const socket = connect(new URL(url).port, "127.0.0.1");
  socket.write("GET / HTTP/1.0\r\n\r\n");
  await once(socket, "data");
  answer.end("x");
  await expect(once(socket, "end")).rejects.toMatchObject(BROKEN);
});

it("fails a stream of HTTP/2, whatever a rule throws", async () => {
  const update = () => {
    throw "no";
  };
  const middleware = rewriteMiddleware([{ path: "1", update }]);
  const client = await listenHttp2((request, response) =>
    middleware(request, response, () => response.writeHead(200, JSON_TYPE).end("[1,2]")),
  );
  await expect(client.request().toArray()).rejects.toMatchObject({ code: "ERR_HTTP2_STREAM_ERROR" });
});

it("sends the events that come before a fault in its chunk", async () => {
  const url = await serve((response) =>
    response.writeHead(200, { "content-type": "text/event-stream" }).write(`data: ${SECRET}\n\ndata: {x\n\n`),
  );
  let text = "";
  const response = (await open(url)).on("data", (chunk) => {
    text += chunk;
  });
  await expect(once(response, "end")).rejects.toMatchObject(BROKEN);
  expect(text).toBe(`data: ${CLEAN}\n\n`);
});

describe("a digest in a trailer", () => {
  const TRAILERS = { "Content-Digest": "old", "X-Rows": "1" };

  it.each([
    ["application/json", { "x-rows": "1" }],
    ["text/plain", { "content-digest": "old", "x-rows": "1" }],
  ])("of %s leaves %j, whenever it is added", async (type, expected) => {
    const url = await serve((response, request) => {
      if (request.url === "/early") response.addTrailers(TRAILERS);
      response.setHeader("content-type", type).write(SECRET);
      if (request.url === "/late") response.addTrailers(TRAILERS);
      response.end();
    });
    for (const path of ["/early", "/late"]) {
      const response = await open(url + path);
      await response.toArray();
      expect(response.trailers).toEqual(expected);
    }
  });

  it("goes in HTTP/2 too", async () => {
    const middleware = rewriteMiddleware(RULES);
    const client = await listenHttp2((request, response) =>
      middleware(request, response, () => {
        response.setTrailer("digest", "old");
        response.writeHead(200, JSON_TYPE).addTrailers(TRAILERS);
        response.end(SECRET);
      }),
    );
    const [trailers] = await once(client.request().resume(), "trailers");
    expect(Object.keys(trailers)).toEqual(["x-rows"]);
  });
});

describe("rules from a function", () => {
  const appWith = (rules, options) =>
    listen(
      express()
        .use(rewriteMiddleware(rules, options), express.static(folderWith({ "a.json": SECRET })))
        .get("/:status", (request, response) =>
          response.status(Number(request.params.status)).type("json").send(SECRET),
        ),
    );
  const for200 = (_, { statusCode }) => (statusCode === 200 ? RULES : undefined);

  it("may depend on the request and the status, or be none", async () => {
    const url = await appWith((request, response) => (request.query.raw ? undefined : for200(request, response)));
    const answers = await Promise.all(["/200", "/404", "/200?raw=1"].map((path) => ask(url + path)));
    expect(answers.map(({ text, headers }) => [text, "etag" in headers])).toEqual([
      [CLEAN, false],
      [SECRET, true],
      [SECRET, true],
    ]);
  });

  it("for a 200 also guard its ranges and its 304", async () => {
    const url = await appWith(for200);
    await expect(ask(`${url}/a.json`, { headers: { range: "bytes=0-" } })).rejects.toMatchObject(BROKEN);
    const { status, headers } = await ask(`${url}/200`, { headers: { "if-none-match": "*" } });
    expect([status, headers.etag]).toEqual([304, undefined]);
  });

  it.each([
    [() => [{ path: "token", remove: true }], /Rule 0 .*"remove"/],
    [() => null, /must be an array/],
    [() => Promise.resolve(RULES), /promise/],
    [() => JSON.parse("x"), /JSON/],
  ])("break the connection before any byte if they are wrong: %s", async (rules, words) => {
    const messages = [];
    const options = { onError: ({ message }) => messages.push(message) };
    await expect(open(`${await appWith(rules, options)}/200`)).rejects.toMatchObject(BROKEN);
    const middleware = rewriteMiddleware(rules, options);
    const client = await listenHttp2((request, response) =>
      middleware(request, response, () => response.writeHead(200, JSON_TYPE).end(SECRET)),
    );
    await expect(once(client.request(), "response")).rejects.toMatchObject({ code: "ERR_HTTP2_STREAM_ERROR" });
    expect(messages).toEqual([expect.stringMatching(words), expect.stringMatching(words)]);
  });

  it("must not be async", () => {
    expect(() => rewriteMiddleware(async () => RULES)).toThrow(/async/);
  });
});

describe("the tag of a hidden body", () => {
  const TAG = { etag: 'W/"4711"' };
  const handle = (response, { url, headers }) => {
    if (headers["if-none-match"] === TAG.etag) response.writeHead(304, TAG).end();
    else
      response
        .writeHead(200, { ...TAG, "content-type": url === "/page" ? "text/html" : "application/json" })
        .end(SECRET);
  };

  it("is not confirmed to a client that guesses it, while other bodies are still revalidated", async () => {
    const url = await serve(handle);
    const outcomeOf = async (path, tags) => {
      const { status, headers, text } = await ask(url + path, { headers: { "if-none-match": tags } });
      return [status, headers.etag, text];
    };
    expect(await outcomeOf("/", TAG.etag)).toEqual([200, undefined, CLEAN]);
    expect(await outcomeOf("/page", '"1", "4711"')).toEqual([304, TAG.etag, ""]);
    expect(await outcomeOf("/page", '"1"')).toEqual([200, TAG.etag, SECRET]);
  });

  it("the same in HTTP/2", async () => {
    const middleware = rewriteMiddleware(RULES);
    const client = await listenHttp2((request, response) =>
      middleware(request, response, () => handle(response, request)),
    );
    const stream = client.request({ ":path": "/page", "if-none-match": TAG.etag });
    const [headers] = await once(stream, "response");
    expect([headers[":status"], await stream.toArray()]).toEqual([304, []]);
  });

  it.each([
    [206, "HEAD", { range: "bytes=0-1" }],
    [304, "GET", { "if-none-match": "*" }],
    [412, "GET", { "if-match": '"1"' }],
    [416, "GET", { range: "bytes=999-" }],
  ])("is not in a %i", async (status, method, headers) => {
    const files = express.static(folderWith({ "a.json": SECRET }));
    const rules = (_, { statusCode }) => (statusCode === 200 ? RULES : undefined);
    const app = express().use(rewriteMiddleware(rules), files, (error, _, response, __) =>
      response.status(error.status).type("text").end(),
    );
    const answer = await ask(`${await listen(app)}/a.json`, { method, headers });
    expect([answer.status, answer.headers.etag]).toEqual([status, undefined]);
  });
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

it("a 304 has no tag of the hidden body where the rules are chosen by content type", async () => {
  const byType = (_, response) => (/json/.test(response.getHeader("content-type")) ? RULES : undefined);
  const app = express().use(rewriteMiddleware(byType));
  const url = await listen(app.get("/", (_, response) => response.json({ token: 1 })));
  const { status, headers } = await ask(url, { headers: { "if-none-match": "*" } });
  expect([status, headers.etag]).toEqual([304, undefined]);
});
