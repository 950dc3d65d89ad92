// Runs the public RFC 8785 vectors and the JSON Schema Test Suite: node scripts/check-suites.mjs FOLDER
// FOLDER holds jcs/{input,output} and json-schema/{draft7,draft2020-12}.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import Ajv from "ajv";
import Ajv2020 from "ajv/dist/2020.js";
import addFormats from "ajv-formats";
import { OrdocError, parse, stringify, unmarshal } from "ordoc";
import { validate } from "ordoc/schema";

const folder = process.argv[2];
const read = (...path) => readFileSync(join(folder, ...path), "utf8");
let [passed, failed] = [0, 0];

function check(label, isRight) {
  if (isRight) passed++;
  else console.log(`${++failed}. ${label}`);
}

/** The result, or the error that prevents one. */
function verdict(decide) {
  try {
    return decide();
  } catch (error) {
    return error;
  }
}

for (const name of readdirSync(join(folder, "jcs/input"))) {
  check(`jcs ${name}`, stringify(parse(read("jcs/input", name)), { canonical: true }) === read("jcs/output", name));
}

for (const [name, draft, Validator] of [
  ["draft7", "7", Ajv],
  ["draft2020-12", "2020-12", Ajv2020],
]) {
  for (const file of readdirSync(join(folder, "json-schema", name)).filter((entry) => entry.endsWith(".json"))) {
    for (const { description, schema, tests } of JSON.parse(read("json-schema", name, file))) {
      const ajv = addFormats(new Validator({ strict: false, logger: false }));
      const compiled = verdict(() => ajv.compile(schema));
      for (const test of tests) {
        const theirs = compiled instanceof Error ? compiled : verdict(() => compiled(test.data));
        const ours = verdict(() => validate(unmarshal(JSON.stringify(test.data)), schema, { draft }).length === 0);
        const agrees = theirs instanceof Error ? ours instanceof OrdocError || ours === test.valid : ours === theirs;
        check(`${name}/${file}: ${description}: ${test.description}: ${ours}, but Ajv says ${theirs}`, agrees);
      }
    }
  }
}

console.log(`${passed} passed, ${failed} failed`);
process.exitCode = failed > 0 || passed === 0 ? 1 : 0;
