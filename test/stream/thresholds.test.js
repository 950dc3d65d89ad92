/** @module-tag slow */
/** Inputs at and just past each fixed number of streams, responses and the middleware. */
import { gunzipSync, gzipSync } from "node:zlib";
import { describe, expect, it } from "vitest";
import { rewriteMiddleware } from "../../src/node/index.js";
import { rewriteResponse, rewriteText } from "../../src/stream/index.js";
import { errorOf } from "../support/helpers.js";
import { ask, listen } from "../support/http.js";

const RULES = [{ path: "**.token", delete: true }];
const listOf = (count, make) => Array.from({ length: count }, (_, index) => make(index));
const responseOf = (body, type) => new Response(body, { headers: { "content-type": type } });

/** Makes a text long enough for the fast scanner. */
const PADDING = "x".repeat(2 ** 14);

/** Checks that `rules` delete exactly `keys`, with either scanner. */
function expectDeleted(keys, rules) {
  const record = Object.fromEntries(keys.map((key) => [key, 1]));
  for (const kept of ["", PADDING])
    expect(JSON.parse(rewriteText(JSON.stringify([{ ...record, kept }, [record]]), rules))).toEqual([{ kept }, [{}]]);
}

describe("rules", () => {
  it.each([8, 9])("up to 8 names are compared one by one: %i", (count) => {
    const keys = listOf(count, (index) => `k${index}`);
    expectDeleted(keys, [{ path: `**.{${keys}}`, delete: true }]);
  });

  it.each([29, 30, 31, 32, 33, 512, 513])(
    "lengths of names are kept modulo 32, signatures modulo 512: %i",
    (length) => {
      const key = "n".repeat(length);
      expectDeleted([key], [{ path: `**.${key}`, delete: true }]);
    },
  );

  it.each([32, 33, 65])("each glob is one of 32 bits: %i", (count) => {
    const globs = [...listOf(count - 1, (index) => `a${index}*b`), "y*z"];
    expectDeleted(
      ["y-z"],
      globs.map((glob) => ({ path: `**.${glob}`, delete: true })),
    );
  });

  it("a step may stand for 10,000 names", () => {
    const choices = (count) => `{${listOf(count, (index) => `k${index}`)}}`;
    expectDeleted(["k0", "k9999"], [{ path: `**.${choices(10_000)}`, delete: true }]);
    expect(errorOf(() => rewriteText("1", [{ path: choices(10_001), delete: true }])).code).toBe("INVALID_PATH");
  });

  it.each([1000, 1001, 2001])("1,000 guards of properties are shared, and all keys have one: %i", (count) => {
    const keys = listOf(count, (index) => `of${count}key${index}`);
    const text = JSON.stringify({ a: Object.fromEntries(keys.map((key) => [key, 1])) });
    for (const key of [keys[0], keys.at(-1)]) {
      const { message } = errorOf(() => rewriteText(text, [{ path: "a", update: (map) => map[key] }]));
      expect(message).toContain(`used "${key}" as a property`);
    }
  });
});

describe("the fast scanner", () => {
  const nested = (depth, leaf) => `${"[".repeat(depth)}${leaf}${"]".repeat(depth)}`;

  it.each([255, 256, 257, 258, 275, 330])("takes runs of 256 levels, and 16 scans in vain: %i levels", (depth) => {
    const text = (leaf) => `[${leaf},${nested(depth - 1, leaf)},"${PADDING}",${leaf}]`;
    expect(rewriteText(text('{"token":1}'), RULES)).toBe(text("{}"));
  });

  it.each([31, 32, 33, 63, 64, 65, 130])("has 64 tries in a chunk that closes %i arrays", async (depth) => {
    const chunks = (leaf) => [`${"[".repeat(depth)}0`, `,"${PADDING}"${`,${leaf}]`.repeat(depth)}`];
    const body = ReadableStream.from(chunks('{"token":1}').map((chunk) => Buffer.from(chunk)));
    expect(await rewriteResponse(responseOf(body, "application/json"), RULES).text()).toBe(chunks("{}").join(""));
  });
});

describe("a response", () => {
  it.each([599, 600])("can be made with a status up to 599, and keeps a higher one too: %i", async (status) => {
    const headers = { "content-type": "application/json" };
    const url = await listen((_, response) => response.writeHead(status, headers).end('{"token":1}'));
    const response = rewriteResponse(await fetch(url), RULES);
    expect([response.status, await response.text()]).toEqual([status, "{}"]);
  });

  it.each([8192, 8193, 200_000])("in Latin-1 is decoded 8,192 bytes at a time: %i", async (size) => {
    const bytes = (rest) => Buffer.from(`{"a":"${"é".repeat(size - 18)}"${rest}}`, "latin1");
    const response = rewriteResponse(responseOf(bytes(',"token":1'), "application/json; charset=latin1"), RULES);
    expect(Buffer.from(await response.arrayBuffer()).equals(bytes(""))).toBe(true);
  });

  it.each([100_000, 100_001])("has its events told from plain text down to 100,000 levels: %i", async (depth) => {
    const body = `data: ${"[".repeat(depth)}"secret"${"]".repeat(depth)}\n\n`;
    const response = rewriteResponse(responseOf(body, "text/event-stream"), [{ path: "[0]", delete: true }]);
    expect(await response.text().catch(({ code }) => code)).toBe("MAX_DEPTH");
  });
});

describe("the middleware", () => {
  const textOf = (length, rest) => `{"a":"${"x".repeat(length)}"${rest}}`;

  async function expectRewritten(length, zipped) {
    const middleware = rewriteMiddleware(RULES);
    const headers = { "content-type": "application/json", "content-encoding": "gzip" };
    const url = await listen((request, response) =>
      middleware(request, response, () => response.writeHead(200, headers).end(zipped)),
    );
    expect(gunzipSync((await ask(url)).bytes).toString() === textOf(length, "")).toBe(true);
  }

  it.each([2 ** 16, 2 ** 16 + 1, 2 ** 17, 2 ** 17 + 1])("takes 64 KiB of gzip at a time: %i", async (size) => {
    const stored = (length) => gzipSync(textOf(length, ',"token":1'), { level: 0, chunkSize: 2 ** 20 });
    const length = listOf(100, (less) => size - less).find((guess) => stored(guess).length === size);
    expect(stored(length)).toHaveLength(size);
    await expectRewritten(length, stored(length));
  });

  it.each([2 ** 18, 2 ** 18 + 1])("decompresses 256 KiB at once: %i", async (size) => {
    const length = size - textOf(0, ',"token":1').length;
    await expectRewritten(length, gzipSync(textOf(length, ',"token":1')));
  });
});
