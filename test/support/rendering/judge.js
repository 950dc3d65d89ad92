/** Edits generated templates with a library, and judges each edit by what the engine renders afterwards. */
import { loadAll } from "js-yaml";
import { createRandom } from "../random.js";
import { Author } from "./author.js";
import { EDITS, NEW_COMMENT, NEW_KEY, targetsOf } from "./edits.js";
import { renderBatch } from "./engines.js";
import { JsonTemplate } from "./json-template.js";
import { evaluate, SETTINGS } from "./meaning.js";
import { YamlTemplate } from "./yaml-template.js";

function generateTemplate(dialect, random) {
  const author = new Author(dialect, random);
  const format = random.chance(0.8) ? "yaml" : "json";
  const { lines, root } = new (format === "yaml" ? YamlTemplate : JsonTemplate)(author).generate();
  const lineEnd = random.chance(0.1) ? "\r\n" : "\n";
  const text = lines.join(lineEnd) + (random.chance(0.1) ? "" : lineEnd);
  return { format, filename: random.pick(dialect.names[format]), text, partials: author.partials, root };
}

/** The data as a text to compare. The order of keys counts, except that the new key may stand anywhere. */
function canonical(data) {
  return JSON.stringify(data, (_, value) => {
    if (value?.[NEW_KEY] === undefined) return value;
    const { [NEW_KEY]: added, ...others } = value;
    return { ...others, [NEW_KEY]: added };
  });
}

function readRendering(format, { text, error }) {
  if (error) return `the engine's error: ${error}`;
  try {
    const documents = format === "json" ? [JSON.parse(text)] : loadAll(text);
    return documents.length > 1 ? "several documents" : canonical(documents[0] ?? null);
  } catch (fault) {
    return `invalid ${format}: ${fault.message.split("\n")[0]}`;
  }
}

/** A template may be refused with any code when it is opened, since it may not look like one. */
function verdictOnError(ordoc, error, isOpening) {
  const isRefusal = error instanceof ordoc.OrdocError && (isOpening || error.code === "TEMPLATE");
  return { verdict: isRefusal ? "refused" : "failed", reason: `${error.code ?? error.name}: ${error.message}` };
}

/** Opens a template, and makes one edit of each kind that it has a target for. A trial has a verdict or a text. */
function makeTrials(ordoc, { format, filename, text, root }, random) {
  const open = () => ordoc.unmarshal(text, { filename });
  let targets;
  try {
    targets = targetsOf(open(), { value: root, path: [] });
  } catch (error) {
    return [{ kind: "open", ...verdictOnError(ordoc, error, true) }];
  }
  const isWhole = ordoc.marshal(open()) === text;
  const trials = [
    { kind: "open", ...(isWhole ? { verdict: "right" } : { verdict: "wrong", reason: "The text changed" }) },
  ];
  for (const [kind, { suits, make }] of Object.entries(EDITS)) {
    const suitable = targets.filter((target) => suits(target, format));
    if (suitable.length === 0) continue;
    const target = random.pick(suitable);
    const { method, args, ...expectation } = make(root, target, random);
    const call = `${method}(${JSON.stringify(args).slice(1, -1)})`;
    if (kind === "set" ? target.hasHiddenPlace : target.isHidden) {
      trials.push({ kind, call, verdict: "refused", reason: "The document does not show this path" });
      continue;
    }
    try {
      const doc = open();
      doc[method](...args);
      trials.push({ kind, call, ...expectation, edited: ordoc.marshal(doc) });
    } catch (error) {
      trials.push({ kind, call, ...verdictOnError(ordoc, error, false) });
    }
  }
  return trials;
}

/** `usable` are the numbers of the settings under which the template rendered as it was meant to. */
function verdictOnRenderings({ kind, outcomes, mayVary, edited }, format, renderings, usable) {
  if (kind === "comment" && !edited.includes(NEW_COMMENT))
    return { verdict: "wrong", reason: "The comment is missing" };
  const actual = renderings.map((rendering, setting) => usable.includes(setting) && readRendering(format, rendering));
  const expected = (outcome, setting) => canonical(evaluate(outcome, SETTINGS[setting]));
  const misses = outcomes.map((outcome) => usable.filter((setting) => actual[setting] !== expected(outcome, setting)));
  const fewest = misses.toSorted((a, b) => a.length - b.length)[0];
  const setting = fewest.find((missed) => !mayVary || misses.every((settings) => settings.includes(missed)));
  if (setting === undefined) return { verdict: "right" };
  const { hot, big, hosts } = SETTINGS[setting];
  const reason = [
    `With hot ${hot}, big ${big}, and ${hosts.length > 0 ? "filled" : "empty"} hosts and labels`,
    `expected ${expected(outcomes[misses.indexOf(fewest)], setting)}`,
    `but got  ${actual[setting]}`,
  ];
  return { verdict: "wrong", reason: reason.join("\n") };
}

/**
 * Gives a trial for each edit of the templates with these seeds, with its `template`, its `kind` and a `verdict`:
 * "right", "refused", "wrong" or "failed". A template is left out if no setting renders it to the data that it means.
 */
export function judge(ordoc, engine, seeds) {
  const cases = seeds.map((seed) => {
    const random = createRandom(seed);
    const template = { seed, ...generateTemplate(engine.dialect, random) };
    return { template, trials: makeTrials(ordoc, template, random) };
  });
  const jobs = cases.flatMap(({ template, trials }) => [
    { owner: template, text: template.text, partials: template.partials },
    ...trials
      .filter(({ verdict }) => !verdict)
      .map((trial) => ({ owner: trial, text: trial.edited, partials: template.partials })),
  ]);
  const results = renderBatch(
    engine,
    jobs.map(({ text, partials }) => ({ text, partials })),
    SETTINGS,
  );
  const renderings = new Map(jobs.map(({ owner }, index) => [owner, results[index]]));

  return cases.flatMap(({ template, trials }) => {
    const { format, root } = template;
    const before = renderings.get(template).map((rendering) => readRendering(format, rendering));
    const usable = [...SETTINGS.keys()].filter((index) => before[index] === canonical(evaluate(root, SETTINGS[index])));
    // A template that renders nothing whenever it is valid says nothing of its edits.
    if (usable.every((index) => before[index] === "null")) return [];
    return trials.map((trial) => ({
      ...trial,
      template,
      ...(!trial.verdict && verdictOnRenderings(trial, format, renderings.get(trial), usable)),
    }));
  });
}
