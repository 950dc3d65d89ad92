import { once } from "node:events";
import { createServer, get } from "node:http";
import { text } from "node:stream/consumers";
import { setTimeout as sleep } from "node:timers/promises";
import { gzipSync } from "node:zlib";
import { expect, it, onTestFinished } from "vitest";
import { createProxy } from "../../examples/proxy.mjs";

const JSON_TYPE = { "content-type": "application/json" };

async function listen(server) {
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => {
    server.closeAllConnections();
    server.close();
  });
  return `http://127.0.0.1:${server.address().port}`;
}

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
