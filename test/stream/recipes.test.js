// Runs the recipes of the manual with the real frameworks.
import { readFileSync, symlinkSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { Readable } from "node:stream";
import { pathToFileURL } from "node:url";
import { gunzipSync, gzipSync } from "node:zlib";
import { getRequestListener } from "@hono/node-server";
import { expect, it } from "vitest";
import { folderWith, ROOT } from "../support/helpers.js";
import { ask, listen } from "../support/http.js";

const SECRET = '[{"id":1,"token":"t"}]';
const CLEAN = '[{"id":1}]';
const JSON_TYPE = { "content-type": "application/json" };
const PAGE = readFileSync(join(ROOT, "docs/reference/responses.md"), "utf8");

const pathOf = (entry) => JSON.stringify(join(ROOT, "dist/node", `${entry}.cjs`));

/** The exports of the recipe under a heading. */
function recipe(heading, target = "") {
  const [, code] = PAGE.slice(PAGE.indexOf(`### ${heading}\n`)).match(/```js recipe\n(.*?)```/s);
  const given = `const rules = [{ path: "**.token", delete: true }], users = ${SECRET}, target = "${target}";\n`;
  const folder = folderWith({ "recipe.mjs": given + code.replace(/"ordoc\/(\w+)"/, (_, entry) => pathOf(entry)) });
  symlinkSync(join(ROOT, "node_modules"), join(folder, "node_modules"));
  return import(pathToFileURL(join(folder, "recipe.mjs")));
}

it("node:http", async () => {
  expect((await ask(await listen((await recipe("node:http")).server))).text).toBe(CLEAN);
});

it("Express", async () => {
  expect((await ask(`${await listen((await recipe("Express")).app)}/users`)).text).toBe(CLEAN);
});

it("Rules for each response", async () => {
  const url = await listen((await recipe("Rules for each response")).app);
  expect([(await ask(`${url}/users`)).text, (await ask(`${url}/internal/users`)).text]).toEqual([CLEAN, SECRET]);
  expect((await ask(`${url}/people`)).status).toBe(302);
  await expect(ask(`${url}/missing`)).rejects.toMatchObject({ code: "ECONNRESET" });
});

it("http-proxy-middleware", async () => {
  const target = await listen(({ url }, response) => {
    if (url === "/page") return response.end(SECRET);
    const body = url === "/gzip" ? gzipSync(SECRET) : SECRET;
    const coding = url === "/gzip" ? { "content-encoding": "gzip" } : {};
    response.writeHead(200, { ...JSON_TYPE, ...coding, "content-length": body.length, etag: '"1"' }).end(body);
  });
  const url = await listen((await recipe("http-proxy-middleware", target)).app);
  const { text, headers } = await ask(url);
  expect([text, headers.etag]).toEqual([CLEAN, undefined]);
  expect(gunzipSync((await ask(`${url}/gzip`)).bytes).toString()).toBe(CLEAN);
  await expect(ask(`${url}/page`)).rejects.toMatchObject({ code: "ECONNRESET" });
});

it("Fastify", async () => {
  const { fastify } = await recipe("Fastify");
  fastify.get("/stream", (_, reply) => reply.headers(JSON_TYPE).send(Readable.from([...SECRET])));
  fastify.get("/response", () => new Response(SECRET, { headers: JSON_TYPE }));
  await fastify.ready();
  const url = await listen(fastify.server);
  for (const path of ["/users", "/stream", "/response"]) expect((await ask(url + path)).text).toBe(CLEAN);
  expect((await fastify.inject("/users")).body).toBe(CLEAN);
});

it("Hono", async () => {
  const { hono } = await recipe("Hono");
  hono.get("/tagged", (context) =>
    context.body(SECRET, 200, { ...JSON_TYPE, etag: '"1"', "content-length": `${SECRET.length}` }),
  );
  hono.get("/events", (context) => context.body(`data: ${SECRET}\n\n`, 200, { "content-type": "text/event-stream" }));
  hono.get("/page", (context) => context.html(SECRET));
  hono.get("/part", (context) => {
    context.header("etag", '"1"');
    return context.body(SECRET, 206, { ...JSON_TYPE, "content-range": "bytes 0-21/22" });
  });
  // Hono's server replaces these two with lighter classes of its own.
  const { Request, Response } = globalThis;
  try {
    const url = await listen(createServer(getRequestListener(hono.fetch)));
    const { text, headers } = await ask(`${url}/tagged`);
    expect([text, headers.etag]).toEqual([CLEAN, undefined]);
    expect((await ask(`${url}/users`)).text).toBe(CLEAN);
    expect((await ask(`${url}/events`)).text).toBe(`data: ${CLEAN}\n\n`);
    expect((await ask(`${url}/page`)).text).toBe(SECRET);
    const part = await ask(`${url}/part`);
    expect([part.status, part.headers.etag, part.text]).toEqual([502, undefined, ""]);
  } finally {
    Object.defineProperties(globalThis, { Request: { value: Request }, Response: { value: Response } });
  }
});
