import { once } from "node:events";
import { createServer, get } from "node:http";
import { text } from "node:stream/consumers";
import { setTimeout as sleep } from "node:timers/promises";
import { gzipSync } from "node:zlib";
import { expect, it } from "vitest";
import { createProxy } from "../../examples/proxy.mjs";
import { rewriteResponse } from "../../src/stream/index.js";
import { ask, listen } from "../support/http.js";

const JSON_TYPE = { "content-type": "application/json" };

/** The proxy's response when `handler` is its upstream. */
async function through(handler) {
  const proxy = await listen(createProxy(await listen(createServer(handler)), [{ path: "**.password", delete: true }]));
  return (await once(get(`${proxy}/users?page=1`), "response"))[0];
}

it("rewrites a gzipped response", async () => {
  const response = await through((request, upstream) => {
    const body = gzipSync(`{"url":"${request.url}","id":12345678901234567890,"password":"x"}`);
    upstream
      .writeHead(200, { ...JSON_TYPE, "content-encoding": "gzip", "content-length": body.length, etag: '"1"' })
      .end(body);
  });
  expect(await text(response)).toBe('{"url":"/users?page=1","id":12345678901234567890}');
  expect([response.headers.etag, response.headers["content-encoding"]]).toEqual([undefined, undefined]);
});

it("slows the upstream down for a slow client, and lets go of it when the client leaves", async () => {
  const block = `"${"x".repeat(2 ** 16)}",`;
  const state = { blocks: 0, closed: undefined };
  const response = await through(async (_, upstream) => {
    state.closed = once(upstream, "close");
    upstream.writeHead(200, JSON_TYPE).write("[");
    while (state.blocks++ < 2000) if (!upstream.write(block)) await once(upstream, "drain");
  });
  for (let seen = -1; seen !== state.blocks; await sleep(300)) seen = state.blocks;
  expect(state.blocks).toBeLessThan(1000);
  response.destroy();
  await state.closed;
});

it.each(["destroy", "end"])("breaks the connection when the upstream calls %s halfway", async (method) => {
  let upstream;
  const response = await through((_, outgoing) => {
    upstream = outgoing.writeHead(200, JSON_TYPE);
    upstream.write('[{"a":1},{"password":"x');
  });
  upstream[method]();
  await expect(text(response)).rejects.toMatchObject({ code: "ECONNRESET" });
});

const proxyFor = async (handler, base = "") => listen(createProxy((await listen(handler)) + base, []));

it("forwards end-to-end fields only, both ways", async () => {
  const hops = { connection: "X-Hop", "x-hop": "1", "proxy-connection": "a", te: "trailers", "x-end": "2" };
  const url = await proxyFor(({ headers }, upstream) => upstream.writeHead(200, hops).end(JSON.stringify(headers)));
  const { headers, text: seen } = await ask(url, { headers: { ...hops, range: "bytes=0-1", "if-none-match": '"1"' } });
  for (const fields of [headers, JSON.parse(seen)])
    expect(Object.keys(fields).filter((name) => /^(?:x-|proxy-|te$|range|if-)/.test(name))).toEqual(["x-end"]);
});

it.each([
  ["/users?a=1", "/v1/users?a=1"],
  ["/../%2e%2e/admin", "/v1/admin"],
  ["//users", "/v1//users"],
])("keeps %s below the base path", async (path, expected) => {
  const url = await proxyFor((request, upstream) => upstream.end(request.url), "/v1/");
  expect((await ask(url, { path })).text).toBe(expected);
});

it.each([
  ["gzip", gzipSync("page"), undefined],
  ["compress", "page", "compress"],
  ["gzip, compress", "page", "gzip, compress"],
])("labels a page in %s by what it sends", async (coding, body, label) => {
  const url = await proxyFor((_, upstream) => upstream.writeHead(200, { "content-encoding": coding }).end(body));
  const { headers, text: page } = await ask(url);
  expect([headers["content-encoding"], page]).toEqual([label, "page"]);
});

it("rewriteResponse takes whatever fetch gives", async () => {
  const url = await listen(({ url: path, socket, method }, upstream) => {
    if (path === "/") return upstream.writeHead(302, { location: "/odd" }).end();
    const head =
      "HTTP/1.1 999 Ça va ✓\r\nconnection: close\r\ncontent-type: text/json\r\netag: a\r\ncontent-length: 7\r\n\r\n";
    socket.end(method === "HEAD" ? head : `${head}{"a":1}`);
  });
  for (const [method, body] of [
    ["GET", "{}"],
    ["HEAD", ""],
  ]) {
    const original = await fetch(url, { method });
    const response = rewriteResponse(original, [{ path: "a", delete: true }]).clone();
    expect(response).toMatchObject({
      status: 999,
      ok: false,
      statusText: original.statusText,
      url: `${url}/odd`,
      redirected: true,
    });
    expect([[...response.headers.keys()], await response.text()]).toEqual([["connection", "content-type"], body]);
  }
});
