// node --expose-gc load.js PROTOCOL ORDER: serves slow, quick and aborting clients on loopback, and prints a report.
import { randomBytes } from "node:crypto";
import { once } from "node:events";
import * as http from "node:http";
import * as http2 from "node:http2";
import { Readable } from "node:stream";
import { setTimeout as sleep } from "node:timers/promises";
import { gunzipSync, gzipSync } from "node:zlib";
import compression from "compression";
import { rewriteMiddleware } from "ordoc/node";

const [protocol, order] = process.argv.slice(2);
const ROUNDS = 4;
const BLOCKS = 6;
/** Far more than the buffers of a connection hold. */
const MANY_BLOCKS = 400;

// Random text stays large when it is compressed.
const pad = randomBytes(100_000).toString("base64");
const block = Buffer.from(`{"token":"secret","pad":"${pad}"}\n`);
const zippedBlock = gzipSync(block);
const expected = `{"pad":"${pad}"}\n`.repeat(BLOCKS);
const report = { whole: 0, wrong: 0, errors: [], openHandlers: 0, mostBlocksAhead: 0, growth: 0 };
let blocksWritten = 0;

async function handle({ url }, response) {
  const isZipped = url.includes("zipped");
  response.setHeader("content-type", "application/stream+json");
  if (isZipped) response.setHeader("content-encoding", "gzip");
  function* blocks() {
    for (let count = url.includes("long") ? MANY_BLOCKS : BLOCKS; count > 0; count--, blocksWritten++)
      yield isZipped ? zippedBlock : block;
  }
  report.openHandlers++;
  Readable.from(blocks(), { objectMode: false }).pipe(response);
  await once(response, "close");
  report.openHandlers--;
}

const rewriting = rewriteMiddleware([{ path: "token", delete: true }], {
  onError: (error) => report.errors.push(String(error)),
});
const compressing = compression({ filter: () => true, level: 1 });
const [first, second] = order === "before" ? [compressing, rewriting] : [rewriting, compressing];
const server = (protocol === "http2" ? http2 : http).createServer((request, response) =>
  first(request, response, () => second(request, response, () => handle(request, response))),
);
await once(server.listen(0, "127.0.0.1"), "listening");
const origin = `http://127.0.0.1:${server.address().port}`;
const session = protocol === "http2" ? http2.connect(origin) : undefined;

async function open(path, coding) {
  const headers = { "accept-encoding": coding };
  const request = session?.request({ ":path": path, ...headers }) ?? http.get(origin + path, { headers });
  const [response] = await once(request, "response");
  const body = session ? request : response;
  return { body, isZipped: (session ? response : response.headers)["content-encoding"] === "gzip" };
}

const cancel = (body) => (session ? body.close(http2.constants.NGHTTP2_CANCEL) : body.destroy());

async function readWhole(path, coding, pause) {
  const { body, isZipped } = await open(path, coding);
  await sleep(pause);
  const bytes = Buffer.concat(await body.toArray());
  report[(isZipped ? gunzipSync(bytes) : bytes).toString() === expected ? "whole" : "wrong"]++;
}

async function abort(path, coding) {
  const { body } = await open(`${path}/long`, coding);
  await once(body, "readable");
  cancel(body);
}

/** Reads a little at a time, and notes how far the handler has come when it stands still. */
async function trickle(path, coding) {
  const before = blocksWritten;
  const { body } = await open(`${path}/long`, coding);
  let bytesRead = 0;
  for (let reads = 0; reads < 100; reads++, await sleep(3)) bytesRead += body.read()?.length ?? 0;
  for (let seen = -1; seen !== blocksWritten; await sleep(150)) seen = blocksWritten;
  report.mostBlocksAhead = Math.max(report.mostBlocksAhead, blocksWritten - before - bytesRead / zippedBlock.length);
  cancel(body);
}

async function settledMemory() {
  for (let waits = 0; report.openHandlers > 0 && waits < 200; waits++) await sleep(20);
  for (let passes = 0; passes < 3; passes++) await sleep(20, globalThis.gc());
  const { heapUsed, external } = process.memoryUsage();
  return heapUsed + external;
}

const kinds = ["/plain", "/zipped"].flatMap((path) => ["gzip", "identity"].map((coding) => [path, coding]));
const round = () =>
  Promise.all(
    kinds.flatMap((kind) => [readWhole(...kind, 0), readWhole(...kind, 150), abort(...kind), abort(...kind)]),
  );

await round();
const memoryBefore = await settledMemory();
for (let count = 1; count < ROUNDS; count++) await round();
await settledMemory();
for (const kind of kinds) await trickle(...kind);
report.growth = (await settledMemory()) - memoryBefore;
console.log(JSON.stringify(report));
session?.destroy();
server.closeAllConnections?.();
server.close();
