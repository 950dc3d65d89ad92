// Renders generated templates with their engines before and after an edit, and demands that only the edit differs:
// check-templates.mjs [--runs N] [--seed N] [--show N] [--refusals]
// Each engine gets N templates. Template number n has the seed n, so `--seed n --runs 1` repeats it.
import { parseArgs } from "node:util";
import * as ordoc from "ordoc";
import { EDITS } from "../../test/support/rendering/edits.js";
import { ENGINES } from "../../test/support/rendering/engines.js";
import { judge } from "../../test/support/rendering/judge.js";

const { values: options } = parseArgs({
  options: {
    runs: { type: "string", default: "200" },
    seed: { type: "string", default: "1" },
    show: { type: "string", default: "8" },
    refusals: { type: "boolean", default: false },
  },
});
const KINDS = ["open", ...Object.keys(EDITS)];
const BATCH_SIZE = 2000;

/** The generator writes many shapes that no edit can pass safely, so these are far above the shares in real files. */
const MOST_REFUSED = { open: 0.06, "one kind": 0.4, all: 0.2 };
const LEAST_KEPT = 0.5;

/** A share of fewer trials is too much a matter of chance. */
const FEWEST_TO_JUDGE = 50;

const seeds = Array.from({ length: Number(options.runs) }, (_, index) => Number(options.seed) + index);
const percent = (share) => `${(100 * share).toFixed(1)}%`;
const having = (trials, ...verdicts) => trials.filter(({ verdict }) => verdicts.includes(verdict));
const quoted = (text) => text.replaceAll("\r", "␍").replace(/^/gm, "  | ");

function trialsOf(engine) {
  const trials = [];
  for (let start = 0; start < seeds.length; start += BATCH_SIZE) {
    for (const trial of judge(ordoc, engine, seeds.slice(start, start + BATCH_SIZE))) trials.push({ ...trial, engine });
  }
  return trials;
}

function showShortest(trials) {
  const shortest = trials.toSorted((a, b) => a.template.text.length - b.template.text.length);
  for (const { verdict, engine, template, call = "open", edited, reason } of shortest.slice(0, Number(options.show))) {
    console.log(`${verdict}: ${engine.name}, seed ${template.seed}, ${template.filename}\n${quoted(template.text)}`);
    for (const [name, text] of Object.entries(template.partials)) console.log(`${name} is ${JSON.stringify(text)}`);
    console.log(edited === undefined ? call : `${call} wrote\n${quoted(edited)}`);
    console.log(`${reason}\n`);
  }
}

const complaints = [];
const table = {};

function tabulate(engine, row, trials, ceiling) {
  const share = having(trials, "refused").length / (trials.length || 1);
  table[row] = { ...table[row], [engine.name]: `${percent(share)} of ${trials.length}` };
  if (trials.length >= FEWEST_TO_JUDGE && share > ceiling) {
    complaints.push(`${engine.name}, ${row}: ${percent(share)} refused, more than ${percent(ceiling)}`);
  }
}

const allTrials = ENGINES.flatMap((engine) => {
  const trials = trialsOf(engine);
  const edits = trials.filter(({ kind }) => kind !== "open");
  for (const kind of KINDS) {
    const ofKind = trials.filter((trial) => trial.kind === kind);
    tabulate(engine, kind, ofKind, MOST_REFUSED[kind] ?? MOST_REFUSED["one kind"]);
  }
  tabulate(engine, "all edits", edits, MOST_REFUSED.all);
  const kept = trials.length - edits.length;
  if (seeds.length >= FEWEST_TO_JUDGE && kept < LEAST_KEPT * seeds.length) {
    complaints.push(`${engine.name}: only ${kept} of ${seeds.length} templates rendered as they were meant to`);
  }
  return trials;
});

const faults = having(allTrials, "wrong", "failed");
showShortest(options.refusals ? having(allTrials, "refused") : faults);
console.log("Refused:");
console.table(table);
for (const complaint of complaints) console.log(complaint);
const count = (verdict) => `${having(allTrials, verdict).length} ${verdict}`;
console.log(["right", "refused", "wrong", "failed"].map(count).join(", "));
process.exitCode = faults.length > 0 || complaints.length > 0 || having(allTrials, "right").length === 0 ? 1 : 0;
