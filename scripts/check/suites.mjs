// Runs the public RFC 8785 vectors and the JSON Schema Test Suite: node scripts/check/suites.mjs FOLDER
// FOLDER holds jcs/{input,output} and json-schema/{draft4,draft7,draft2020-12}.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { parse, stringify, unmarshal } from "ordoc";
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

/** Whether a schema names a file of the suite's server that it does not define itself with an id. */
function needsServer(schema) {
  const text = stringify(schema);
  const files = (keywords) =>
    [...text.matchAll(new RegExp(`"(?:${keywords})":"(?:[^"#]*/)?([^"#/]+\\.json)`, "g"))].map(([, name]) => name);
  const own = files("\\$?id");
  return text.includes("localhost:1234") && files("\\$ref|\\$schema").some((name) => !own.includes(name));
}

/** Why the suite cannot judge a case, if it cannot. */
function excuseFor(draft, file, schema) {
  if (draft === "2020-12" && file === "format.json") return "expect format to be ignored, which ordoc checks";
  return needsServer(schema) ? "need a schema from the suite's server" : undefined;
}

const excused = new Map();

for (const draft of ["4", "7", "2020-12"]) {
  const suite = join("json-schema", `draft${draft}`);
  for (const file of readdirSync(join(folder, suite), { recursive: true }).filter((name) => name.endsWith(".json"))) {
    // Read with ordoc, since JSON.parse would round the suite's big integers.
    const groups = unmarshal(read(suite, file));
    for (const [index, group] of groups.root.entries()) {
      const schema = group.get("schema");
      const excuse = excuseFor(draft, file, schema);
      for (const [at, test] of group.get("tests").entries()) {
        const data = unmarshal(groups.source([index, "tests", at, "data"]));
        const isValid = verdict(() => validate(data, schema, { draft }).length === 0);
        const isRight = isValid === test.get("valid");
        if (excuse && !isRight) excused.set(excuse, (excused.get(excuse) ?? 0) + 1);
        else check(`${suite}/${file}: ${group.get("description")}: ${test.get("description")}: ${isValid}`, isRight);
      }
    }
  }
}

for (const [excuse, count] of excused) console.log(`${count} left out: they ${excuse}`);
console.log(`${passed} passed, ${failed} failed`);
process.exitCode = failed > 0 || passed === 0 ? 1 : 0;
