// Holds the built library to the model of test/support/model: check-model.mjs [--runs N] [--seed N] [--steps N]
// Sequence number n has the seed n, so `--seed n --runs 1` repeats it.
import { parseArgs } from "node:util";
import * as ordoc from "ordoc";
import { runSequence } from "../../test/support/model/sequence.js";
import { createRandom } from "../../test/support/random.js";

const { values: options } = parseArgs({
  options: {
    runs: { type: "string", default: "4000" },
    seed: { type: "string", default: "1" },
    steps: { type: "string", default: "6" },
  },
});
const FORMATS = ["yaml", "json", "yaml", "jsonc", "yaml", "json5"];
const first = Number(options.seed);
let passed = 0;
let failed = 0;

for (let seed = first; seed < first + Number(options.runs); seed++) {
  try {
    runSequence(ordoc, FORMATS[seed % FORMATS.length], createRandom(seed), Number(options.steps));
    passed++;
  } catch (error) {
    if (failed++ < 30) console.log(`Seed ${seed}: ${error.message}\n`);
  }
  if ((passed + failed) % 10_000 === 0) console.log(`${passed + failed} run`);
}
console.log(`${passed} passed, ${failed} failed`);
process.exitCode = failed > 0 || passed === 0 ? 1 : 0;
