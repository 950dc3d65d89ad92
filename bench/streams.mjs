import { Readable } from "node:stream";
import { pipeline } from "node:stream/promises";
import chain from "stream-chain";
import { ignore } from "stream-json/filters/ignore.js";
import { parser } from "stream-json/parser.js";
import { stringer } from "stream-json/stringer.js";
import { rewrite } from "../dist/esm/stream/index.js";
import { recordField, withRecords } from "./data.mjs";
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

function measure({ text }) {
  const path = recordField(JSON.parse(text));
  const bytes = Buffer.from(text);
  const chunks = Array.from({ length: Math.ceil(bytes.length / CHUNK_SIZE) }, (_, at) =>
    bytes.subarray(at * CHUNK_SIZE, (at + 1) * CHUNK_SIZE),
  );
  const filter = (stack) => stack.length === 3 && stack[0] === path[0] && stack[2] === path[2];
  const jobs = {
    ordoc: () => piped(chunks, rewrite([{ path, delete: true }])),
    native: () => [Buffer.from(JSON.stringify(deleteInRecords(JSON.parse(bytes.toString()), path)))],
    "stream-json": () => piped(chunks, chain([parser(), ignore({ filter }), stringer()])),
  };
  return raceChecked(jobs, deleteInRecords(JSON.parse(text), path), readPieces);
}

export const streamBenchmarks = ({ json }) => [
  { title: "Stream: delete a key in every record", baseline: "native", files: withRecords(json), measure },
];
