import { Readable, Writable } from "node:stream";
import { pipeline } from "node:stream/promises";
import { JSONParser } from "@streamparser/json";
import chain from "stream-chain";
import { ignore } from "stream-json/filters/ignore.js";
import { parser } from "stream-json/parser.js";
import { stringer } from "stream-json/stringer.js";
import { rewrite } from "../dist/esm/stream/index.js";
import { recordField } from "./data.mjs";
import { race } from "./measure.mjs";

const CHUNK_SIZE = 64 * 1024;

const drain = () => new Writable({ objectMode: true, write: (_chunk, _encoding, done) => done() });

function measure({ text }) {
  const path = recordField(JSON.parse(text));
  const bytes = Buffer.from(text);
  const chunks = Array.from({ length: Math.ceil(bytes.length / CHUNK_SIZE) }, (_, at) =>
    bytes.subarray(at * CHUNK_SIZE, (at + 1) * CHUNK_SIZE),
  );
  const filter = (stack) => stack.length === 3 && stack[0] === path[0] && stack[2] === path[2];
  return race({
    ordoc: () => pipeline(Readable.from(chunks), rewrite([{ path, delete: true }]), drain()),
    // It cannot write, so it only has to find the fields.
    "@streamparser/json"() {
      const reader = new JSONParser({ paths: [`$.${path.join(".")}`], keepStack: false });
      reader.onValue = () => {};
      return pipeline(Readable.from(chunks), async (source) => {
        for await (const chunk of source) reader.write(chunk);
      });
    },
    "stream-json": () => pipeline(Readable.from(chunks), chain([parser(), ignore({ filter }), stringer()]), drain()),
  });
}

export const streamBenchmarks = ({ json }) => [
  {
    title: "Stream: delete a field of every record",
    baseline: ["@streamparser/json", "stream-json"],
    target: 1 / 3,
    files: json.filter(({ text }) => recordField(JSON.parse(text))),
    measure,
  },
];
