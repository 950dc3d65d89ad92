import { once } from "node:events";
import { Agent, createServer, get } from "node:http";
import { Readable } from "node:stream";
import { pipeline } from "node:stream/promises";
import { promisify } from "node:util";
import { gunzip, gunzipSync, gzip, gzipSync } from "node:zlib";
import { rewriteMiddleware } from "ordoc/node";
import { rewrite } from "ordoc/stream";
import chain from "stream-chain";
import { ignore } from "stream-json/filters/ignore.js";
import { parser } from "stream-json/parser.js";
import { stringer } from "stream-json/stringer.js";
import { recordField, smallReplies, withRecords } from "./data.mjs";
import { raceChecked } from "./measure.mjs";
import { deleteInRecords } from "./values.mjs";

const CHUNK_SIZE = 64 * 1024;

async function piped(chunks, transform) {
  const pieces = [];
  await pipeline(Readable.from(chunks), transform, async (source) => {
    for await (const piece of source) pieces.push(piece);
  });
  return pieces;
}

const readPieces = (pieces) => JSON.parse(Buffer.concat(pieces.map((piece) => Buffer.from(piece))));

function chunksOf(bytes) {
  return Array.from({ length: Math.ceil(bytes.length / CHUNK_SIZE) }, (_, at) =>
    bytes.subarray(at * CHUNK_SIZE, (at + 1) * CHUNK_SIZE),
  );
}

function measureDelete({ text }) {
  const path = recordField(JSON.parse(text));
  const bytes = Buffer.from(text);
  const chunks = chunksOf(bytes);
  const filter = (stack) => stack.length === 3 && stack[0] === path[0] && stack[2] === path[2];
  const jobs = {
    ordoc: () => piped(chunks, rewrite([{ path, delete: true }])),
    native: () => [Buffer.from(JSON.stringify(deleteInRecords(JSON.parse(bytes.toString()), path)))],
    "stream-json": () => piped(chunks, chain([parser(), ignore({ filter }), stringer()])),
  };
  return raceChecked(jobs, deleteInRecords(JSON.parse(text), path), readPieces);
}

/** The allow-list names every key but the one that the baseline deletes. */
function measureKeep({ text }) {
  const value = JSON.parse(text);
  const path = recordField(value);
  const keys = new Set(deleteInRecords(value, path)[path[0]].flatMap(Object.keys));
  const keep = [...keys].map((key) => `[${JSON.stringify(key)}]`);
  const chunks = chunksOf(Buffer.from(text));
  const jobs = {
    ordoc: () => piped(chunks, rewrite([{ path: path.slice(0, -1), keep }])),
    delete: () => piped(chunks, rewrite([{ path, delete: true }])),
  };
  return raceChecked(jobs, value, readPieces);
}

async function measureGzipped({ text }) {
  const path = recordField(JSON.parse(text));
  const zipped = gzipSync(text);
  const middleware = rewriteMiddleware([{ path, delete: true }]);
  const server = createServer(async (request, response) => {
    response.setHeader("content-type", "application/json").setHeader("content-encoding", "gzip");
    if (request.url === "/ordoc") return middleware(request, response, () => Readable.from([zipped]).pipe(response));
    const value = deleteInRecords(JSON.parse(await promisify(gunzip)(zipped)), path);
    response.end(await promisify(gzip)(JSON.stringify(value)));
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const options = { host: "127.0.0.1", port: server.address().port, agent: new Agent({ keepAlive: true }) };
  const ask = (name) => async () => (await once(get({ ...options, path: `/${name}` }), "response"))[0].toArray();
  const read = (pieces) => JSON.parse(gunzipSync(Buffer.concat(pieces)));
  try {
    return await raceChecked(
      { ordoc: ask("ordoc"), native: ask("native") },
      deleteInRecords(JSON.parse(text), path),
      read,
    );
  } finally {
    server.close().closeAllConnections();
  }
}

export const streamBenchmarks = ({ json }) => [
  {
    title: "Stream: delete a key in every record",
    baseline: "native",
    files: withRecords(json),
    measure: measureDelete,
  },
  { title: "Stream: keep all other keys", baseline: "delete", files: withRecords(json), measure: measureKeep },
  { title: "Stream: a small gzipped reply", baseline: "native", files: smallReplies(), measure: measureGzipped },
];
