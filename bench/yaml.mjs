import { createRequire } from "node:module";
import { marshal, parse, unmarshal } from "ordoc";
import { parseDocument } from "yaml";
import { middlePath } from "./data.mjs";
import { raceChecked } from "./measure.mjs";
import { countOrdered, countPlain, NEW_VALUE, setPlain } from "./values.mjs";

// Its CommonJS build reads more than twice as fast as its ES module.
const jsYaml = createRequire(import.meta.url)("js-yaml");

function raceEditors({ text }) {
  const path = middlePath(jsYaml.load(text));
  const jobs = {
    ordoc: () => marshal(unmarshal(text, { format: "yaml" }).set(path, NEW_VALUE)),
    yaml() {
      const document = parseDocument(text);
      document.setIn(path, NEW_VALUE);
      return document.toString();
    },
    "js-yaml": () => jsYaml.dump(setPlain(jsYaml.load(text), path)),
  };
  return raceChecked(jobs, setPlain(jsYaml.load(text), path), jsYaml.load);
}

function raceObjects({ text }) {
  const path = middlePath(jsYaml.load(text));
  const jobs = {
    ordoc() {
      const doc = unmarshal(text, { format: "yaml" });
      return marshal(doc.update(setPlain(doc.toObject(), path)));
    },
    "js-yaml": () => jsYaml.dump(setPlain(jsYaml.load(text), path)),
  };
  return raceChecked(jobs, setPlain(jsYaml.load(text), path), jsYaml.load);
}

function raceReaders({ text }) {
  const jobs = {
    ordoc: () => countOrdered(parse(text, { format: "yaml" })),
    "js-yaml": () => countPlain(jsYaml.load(text)),
  };
  return raceChecked(jobs, jobs["js-yaml"]());
}

export const yamlBenchmarks = ({ yaml }) => [
  { title: "YAML: set one key", baseline: "yaml", files: yaml, measure: raceEditors },
  { title: "YAML: set one key in a plain object", baseline: "js-yaml", files: yaml, measure: raceObjects },
  { title: "YAML: read every value", baseline: "js-yaml", files: yaml, measure: raceReaders },
];
