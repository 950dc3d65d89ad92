// node bench/validation.mjs [CORPUS SCHEMAS]
// Times `validate` against Ajv. Both get parsed values and a schema that they have used before, and list all faults.
// SCHEMAS holds the files that KINDS names. Without the two folders, only generated orders are checked.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import Ajv from "ajv";
import Ajv4 from "ajv-draft-04";
import addFormats from "ajv-formats";
import { unmarshal } from "ordoc";
import { validate } from "ordoc/schema";
import { order } from "./data.mjs";
import { raceChecked } from "./measure.mjs";

const KINDS = [
  { name: "GitHub workflows", files: /workflows[/_].*\.ya?ml$/, schema: "github-workflow.json", Peer: Ajv },
  { name: "tsconfig", files: /tsconfig[^/]*\.json$/, schema: "tsconfig.schema.json", Peer: Ajv4 },
  {
    name: "OpenAPI 3.0",
    files: /api\.yaml$/,
    isOne: (doc) => doc.has("openapi"),
    schema: "openapi-3.0.yaml",
    Peer: Ajv4,
  },
];

const record = (properties) => ({
  type: "object",
  properties,
  required: Object.keys(properties),
  additionalProperties: false,
});
const text = { type: "string", minLength: 1 };
const ORDERS = {
  type: "array",
  items: { $ref: "#/definitions/order" },
  definitions: {
    order: record({
      id: { type: "integer" },
      customer: record({ name: text, city: text, email: { type: "string", format: "email" } }),
      lines: { type: "array", items: { $ref: "#/definitions/line" } },
      paid: { type: "boolean" },
      note: { anyOf: [{ type: "null" }, text] },
    }),
    line: record({
      sku: { type: "string", pattern: "^SKU-" },
      quantity: { type: "integer", minimum: 1 },
      price: { type: "number", minimum: 0 },
    }),
  },
};

const read = (folder, filename) => unmarshal(readFileSync(join(folder, filename), "utf8"), { filename });
const toPlain = (doc) => JSON.parse(JSON.stringify(doc));

function realInputs(corpus, schemas) {
  const names = readdirSync(corpus, { recursive: true }).sort();
  return KINDS.map(({ name, files, schema, Peer, isOne = () => true }) => ({
    name,
    Peer,
    schema: toPlain(read(schemas, schema)),
    docs: names
      .filter((each) => files.test(each))
      .map((each) => read(corpus, each))
      .filter(isOne),
  }));
}

async function measure(label, docs, schema, isValid) {
  const values = docs.map(toPlain);
  const jobs = {
    ordoc: () => docs.map((doc) => validate(doc, schema).length === 0),
    ajv: () => values.map((value) => isValid(value)),
  };
  const { ordoc, ajv } = await raceChecked(jobs, jobs.ajv());
  const figures = [ordoc, ajv, ordoc / ajv].map((figure) => figure.toPrecision(2));
  console.log(`| ${[label, docs.length, ...figures].join(" | ")} |`);
}

const [corpus, schemas] = process.argv.slice(2);
const orders = unmarshal(JSON.stringify(Array.from({ length: 2000 }, (_, index) => order(index))));
const inputs = corpus ? realInputs(corpus, schemas) : [];
inputs.push({ name: "2,000 generated orders", schema: ORDERS, docs: [orders], Peer: Ajv });

console.log("| input | files | ordoc, ms | Ajv, ms | ratio |\n| --- | --- | --- | --- | --- |");
for (const { name, schema, docs, Peer } of inputs) {
  const ajv = addFormats(new Peer({ strict: false, logger: false, allErrors: true, unicodeRegExp: false }));
  const isValid = ajv.compile(schema);
  const valid = docs.filter((doc) => isValid(toPlain(doc)));
  const faulty = docs.filter((doc) => !valid.includes(doc));
  if (valid.length > 0) await measure(`${name}, valid`, valid, schema, isValid);
  if (faulty.length > 0) await measure(`${name}, with faults`, faulty, schema, isValid);
}
