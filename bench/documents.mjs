import assert from "node:assert/strict";
import * as jsYaml from "js-yaml";
import * as morph from "jsonc-morph";
import jsonc from "jsonc-parser";
import * as lossless from "lossless-json";
import { parseDocument } from "yaml";
import { JsonMap, marshal, parse, stringify, unmarshal } from "../dist/esm/index.js";
import { middlePath, order } from "./data.mjs";
import { flatten, race, retainedBytes } from "./measure.mjs";

const NEW_VALUE = "edited";

function setPlain(root, path) {
  path.slice(0, -1).reduce((value, step) => value[step], root)[path.at(-1)] = NEW_VALUE;
  return root;
}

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

/** Races editors after checking that each makes the edit. */
function raceEditors(editors, read, path, repeats = 1) {
  const jobs = Object.entries(editors).map(([name, edit]) => {
    assert.equal(
      path.reduce((value, step) => value[step], read(edit())),
      NEW_VALUE,
      name,
    );
    const job = () => {
      for (let count = 0; count < repeats; count++) flatten(edit());
    };
    return [name, job];
  });
  return race(Object.fromEntries(jobs));
}

function jsonEditors(text, path) {
  return {
    ordoc: () => marshal(unmarshal(text).set(path, NEW_VALUE)),
    native: () => JSON.stringify(setPlain(JSON.parse(text), path)),
    "jsonc-parser": () => jsonc.applyEdits(text, jsonc.modify(text, path, NEW_VALUE, {})),
    "lossless-json": () => lossless.stringify(setPlain(lossless.parse(text), path)),
  };
}

function countValues(value) {
  if (typeof value !== "object" || value === null || value instanceof lossless.LosslessNumber) return 1;
  let count = 1;
  if (Array.isArray(value)) for (const item of value) count += countValues(item);
  else for (const key in value) count += countValues(value[key]);
  return count;
}

function countOrdered(value) {
  let count = 1;
  if (Array.isArray(value)) for (const item of value) count += countOrdered(item);
  else if (value instanceof JsonMap) for (const item of value.values()) count += countOrdered(item);
  return count;
}

export const documentBenchmarks = ({ json, yaml }) => [
  {
    title: "JSON: read, set one key, write",
    baseline: "native",
    target: 0.8,
    files: json,
    measure({ text }) {
      const path = middlePath(JSON.parse(text));
      return raceEditors(
        { ...jsonEditors(text, path), "jsonc-morph": () => editWithMorph(text, path) },
        JSON.parse,
        path,
      );
    },
  },
  {
    title: "JSON: parse and visit every value",
    baseline: "native",
    target: 2.5,
    files: json,
    measure({ text }) {
      assert.equal(countOrdered(parse(text)), countValues(JSON.parse(text)));
      return race({
        ordoc: () => countOrdered(parse(text)),
        native: () => JSON.parse(text),
        "jsonc-parser": () => countValues(jsonc.parse(text)),
        "lossless-json": () => countValues(lossless.parse(text)),
      });
    },
  },
  {
    title: "JSON: stringify",
    baseline: "lossless-json",
    target: 0.5,
    files: json,
    measure({ text }) {
      const [ordered, exact, plain] = [parse(text), lossless.parse(text), JSON.parse(text)];
      return race({
        ordoc: () => flatten(stringify(ordered)),
        "lossless-json": () => flatten(lossless.stringify(exact)),
        "lossless-json on plain values": () => flatten(lossless.stringify(plain)),
        native: () => flatten(JSON.stringify(plain)),
      });
    },
  },
  {
    title: "JSON: edit a 1 KB body (1,000 times)",
    baseline: "native",
    target: 2,
    files: [{ name: "generated", text: JSON.stringify({ page: 1, orders: [0, 1, 2, 3, 4].map(order) }) }],
    measure({ text }) {
      const path = middlePath(JSON.parse(text));
      return raceEditors(jsonEditors(text, path), JSON.parse, path, 1000);
    },
  },
  {
    title: "YAML: read, set one key, write",
    baseline: "yaml",
    target: 0.05,
    files: yaml,
    measure({ text }) {
      const path = middlePath(jsYaml.load(text));
      const editors = {
        ordoc: () => marshal(unmarshal(text, { format: "yaml" }).set(path, NEW_VALUE)),
        yaml() {
          const document = parseDocument(text);
          document.setIn(path, NEW_VALUE);
          return document.toString();
        },
        "js-yaml": () => jsYaml.dump(setPlain(jsYaml.load(text), path)),
      };
      return raceEditors(editors, jsYaml.load, path);
    },
  },
  {
    title: "YAML: parse and visit every value",
    baseline: "js-yaml",
    target: 1,
    files: yaml,
    measure({ text }) {
      const jobs = {
        ordoc: () => countOrdered(parse(text, { format: "yaml" })),
        "js-yaml": () => countValues(jsYaml.load(text)),
      };
      assert.equal(jobs.ordoc(), jobs["js-yaml"]());
      return race(jobs);
    },
  },
  {
    title: "JSON: memory of an untouched document",
    baseline: "native",
    target: 1,
    unit: "KiB",
    files: json,
    measure: ({ text }) => ({
      ordoc: retainedBytes(() => unmarshal(text)) / 1024,
      native: retainedBytes(() => JSON.parse(text)) / 1024,
    }),
  },
];
