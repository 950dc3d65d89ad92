import * as morph from "jsonc-morph";
import jsonc from "jsonc-parser";
import * as lossless from "lossless-json";
import { marshal, marshalBytes, parse, stringify, unmarshal } from "ordoc";
import { middlePath, order, ordersOfSize, recordField, withRecords } from "./data.mjs";
import { raceChecked, repeated, retainedBytes } from "./measure.mjs";
import { countOrdered, countPlain, deleteInRecords, NEW_VALUE, setPlain } from "./values.mjs";

function editWithMorph(text, path) {
  const root = morph.parse(text);
  const child = (node, step) =>
    typeof step === "number"
      ? node.asArrayOrThrow().elements()[step]
      : node.asObjectOrThrow().getOrThrow(step).valueOrThrow();
  path.slice(0, -1).reduce(child, root.valueOrThrow()).asObjectOrThrow().getOrThrow(path.at(-1)).setValue(NEW_VALUE);
  const result = root.toString();
  root.free();
  return result;
}

/** Races the jobs that `editorsFor` gives for one key in the middle of `text`. */
function raceOneKey(text, editorsFor) {
  const path = middlePath(JSON.parse(text));
  return raceChecked(editorsFor(path), setPlain(JSON.parse(text), path), JSON.parse);
}

const textEditors = (text, path) => ({
  ordoc: () => marshal(unmarshal(text).set(path, NEW_VALUE)),
  native: () => JSON.stringify(setPlain(JSON.parse(text), path)),
  "jsonc-parser": () => jsonc.applyEdits(text, jsonc.modify(text, path, NEW_VALUE, {})),
  "lossless-json": () => lossless.stringify(setPlain(lossless.parse(text), path)),
});

function raceBytes({ text }) {
  const bytes = Buffer.from(text);
  const asBuffer = ({ buffer, byteOffset, byteLength }) => Buffer.from(buffer, byteOffset, byteLength);
  return raceOneKey(text, (path) => ({
    ordoc: () => asBuffer(marshalBytes(unmarshal(bytes).set(path, NEW_VALUE))),
    native: () => Buffer.from(JSON.stringify(setPlain(JSON.parse(bytes.toString()), path))),
  }));
}

function raceObjects({ text }) {
  const throughObjects = (path, copy) => () => {
    const doc = unmarshal(text);
    return marshal(doc.update(setPlain(copy(doc.toObject()), path)));
  };
  return raceOneKey(text, (path) => ({
    ordoc: throughObjects(path, (object) => object),
    native: () => JSON.stringify(setPlain(JSON.parse(text), path)),
    "ordoc with `structuredClone`": throughObjects(path, structuredClone),
  }));
}

function raceSmallBodies({ text }) {
  const manyTimes = ([name, job]) => [name, repeated(job, 1000)];
  return raceOneKey(text, (path) => Object.fromEntries(Object.entries(textEditors(text, path)).map(manyTimes)));
}

function raceEveryRecord({ text }) {
  const path = recordField(JSON.parse(text));
  const [list, , field] = path;
  const jobs = {
    ordoc() {
      const doc = unmarshal(text);
      for (const record of doc.get([list])) record.delete(field);
      return marshal(doc);
    },
    native: () => JSON.stringify(deleteInRecords(JSON.parse(text), path)),
    "lossless-json": () => lossless.stringify(deleteInRecords(lossless.parse(text), path)),
  };
  return raceChecked(jobs, deleteInRecords(JSON.parse(text), path), JSON.parse);
}

function raceReaders({ text }) {
  const jobs = {
    ordoc: () => countOrdered(parse(text)),
    native: () => countPlain(JSON.parse(text)),
    "jsonc-parser": () => countPlain(jsonc.parse(text)),
    "lossless-json": () => countPlain(lossless.parse(text)),
  };
  return raceChecked(jobs, jobs.native());
}

function racePrinters({ text }) {
  const [ordered, exact, plain] = [parse(text), lossless.parse(text), JSON.parse(text)];
  const jobs = {
    ordoc: () => stringify(ordered),
    native: () => JSON.stringify(plain),
    "lossless-json": () => lossless.stringify(exact),
  };
  return raceChecked(jobs, plain, JSON.parse);
}

function visited(value) {
  countOrdered(value);
  return value;
}

const memoryOf = (read) => ({
  unit: "KiB",
  measure: ({ text }) => ({
    ordoc: retainedBytes(() => read(text)) / 1024,
    native: retainedBytes(() => JSON.parse(text)) / 1024,
  }),
});

const SMALL_BODY = { name: "generated", text: JSON.stringify({ page: 1, orders: [0, 1, 2, 3, 4].map(order) }) };

export const jsonBenchmarks = ({ json }) =>
  [
    { title: "JSON: set one key, bytes to bytes", measure: raceBytes },
    { title: "JSON: set one key in 200 kB, bytes to bytes", files: [ordersOfSize(200_000)], measure: raceBytes },
    {
      title: "JSON: set one key, text to text",
      measure: ({ text }) =>
        raceOneKey(text, (path) => ({ ...textEditors(text, path), "jsonc-morph": () => editWithMorph(text, path) })),
    },
    {
      title: "JSON: set one key in 1 KB, 1,000 times",
      files: [SMALL_BODY],
      measure: raceSmallBodies,
    },
    { title: "JSON: set one key in a plain object", measure: raceObjects },
    { title: "JSON: delete a key in every record", files: withRecords(json), measure: raceEveryRecord },
    { title: "JSON: read every value", measure: raceReaders },
    { title: "JSON: stringify", measure: racePrinters },
    { title: "JSON: memory of an untouched document", ...memoryOf(unmarshal) },
    { title: "JSON: memory after reading every value", ...memoryOf((text) => visited(parse(text))) },
  ].map((benchmark) => ({ baseline: "native", files: json, ...benchmark }));
