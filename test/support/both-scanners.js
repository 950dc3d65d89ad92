/** Holds the WebAssembly scanner equal to the TypeScript one. `subject` has the library's names, from source or built. */
import assert from "node:assert/strict";
import { mutate } from "./mutate.js";

/** Runs `job` with the fast path for inputs of any length, or of none. */
export function withFastPath({ fastPath }, isOn, job) {
  const usual = { ...fastPath };
  const length = isOn ? 0 : Number.POSITIVE_INFINITY;
  Object.assign(fastPath, { minLength: length, minLengthToCompile: length });
  try {
    return job();
  } finally {
    Object.assign(fastPath, usual);
  }
}

/** What a job gives or throws. Only a coded error is an outcome. */
export function outcomeOf(job) {
  try {
    return job();
  } catch (error) {
    if (error.name !== "OrdocError") throw error;
    return { ...error };
  }
}

export const KEYS = ["a", "b", "é", "雪😀", "", "0"];
const STRING_PARTS = [
  "x",
  "sixteen letters.",
  "é",
  "雪",
  "😀",
  "\x7f",
  "\ufeff",
  "\u2028",
  ",[{",
  "\\n",
  '\\"',
  "\\\\",
  "\\u00E9",
  "\\/",
];
const WORDS = [
  "0",
  "-0",
  "12",
  "1.0",
  "-1e+5",
  "2E-3",
  "0.12345678901234567890",
  "12345678901234567890",
  "true",
  "false",
  "null",
];
const SPACES = ["", "", "", " ", "\n  ", "\r\n", "\t", " ".repeat(17)];
const ODD_BYTES = [
  [0x80],
  [0xc0, 0x80],
  [0xc3],
  [0xe0, 0x9f, 0x80],
  [0xed, 0xa0, 0x80],
  [0xf0, 0x8f, 0x80, 0x80],
  [0xf4, 0x90, 0x80, 0x80],
  [0xf0, 0x9f, 0x98],
  [0xf5, 0x80, 0x80, 0x80],
  [0xed, 0x9f, 0xbf],
  [0xf4, 0x8f, 0xbf, 0xbf],
  [0xe0, 0xa0, 0x80],
];

/** Strict JSON with much that is not ASCII, in an untidy layout. */
export function randomJson(random, depth = 3) {
  const space = () => random.pick(SPACES);
  if (depth === 0 || random.chance(0.15)) {
    if (random.chance(0.5)) return random.pick(WORDS);
    return `"${Array.from({ length: random.below(6) }, () => random.pick(STRING_PARTS)).join("")}"`;
  }
  const isMap = random.chance(0.6);
  const key = () => (isMap ? `"${random.pick([...KEYS, "\\u0061"])}"${space()}:${space()}` : "");
  const members = Array.from(
    { length: random.below(5) },
    () => space() + key() + randomJson(random, depth - 1) + space(),
  );
  return isMap ? `{${members.join() || space()}}` : `[${members.join() || space()}]`;
}

/** A text or its bytes, half the time with something wrong. */
export function randomInput(random, isLines) {
  const values = Array.from({ length: isLines ? 1 + random.below(3) : 1 }, () => randomJson(random));
  const whole =
    (random.chance(0.1) ? "\ufeff" : "") + values.join(random.pick(["\n", " \r\n\n", "\r"])) + random.pick(SPACES);
  const text = random.chance(0.5) ? mutate(whole, random) : whole;
  if (random.chance(0.4)) return text;
  const bytes = [...Buffer.from(text)];
  if (random.chance(0.15)) bytes.splice(random.below(bytes.length + 1), 0, ...random.pick(ODD_BYTES));
  return Uint8Array.from(bytes);
}

export function randomRules(random) {
  const verbs = [
    { set: "ü" },
    { delete: true },
    { delete: true },
    { update: (value, path) => [value, path] },
    { add: { é: 7 } },
    { rename: "b" },
    { rename: (key) => key.toUpperCase() },
    { keep: ["é", "*.a"] },
    { delete: true, where: (_, path) => path.length === 2 },
    { add: { b: 0 }, where: { a: null } },
  ];
  return Array.from({ length: 1 + random.below(2) }, () => ({
    path: Array.from({ length: 1 + random.below(3) }, () =>
      random.pick([...KEYS, "*", "**", "**", "A", "É*", "{b,0}"]),
    ),
    ignoreCase: random.chance(0.2),
    ...random.pick(verbs),
  }));
}

function isStrict(text) {
  try {
    JSON.parse(text.replace(/^\ufeff/, ""));
    return true;
  } catch {
    return false;
  }
}

export function checkBothScanners(subject, random) {
  const lines = random.chance(0.3);
  const input = randomInput(random, lines);
  const maxDepth = random.pick([undefined, undefined, 2]);
  const options = {
    maxDepth,
    ...random.pick([{}, {}, { filename: "a.json" }, { format: "json5" }, { tolerant: true }]),
  };
  const rules = randomRules(random);
  const describe = ({ format, diagnostics, root, tree: { outline } }) => [
    format,
    diagnostics,
    subject.stringify(root),
    outline.nodes,
    outline.root,
    outline.from,
    outline.to,
  ];
  const read = () => (lines ? subject.unmarshalAll(input, options) : [subject.unmarshal(input, options)]).map(describe);
  const rewrite = () => subject.rewriteText(input, rules, { lines, maxDepth });
  const message = `on ${JSON.stringify([typeof input === "string" ? input : Buffer.from(input).toString(), options, rules])}`;
  for (const job of [read, rewrite]) {
    const [fast, slow] = [true, false].map((isOn) => withFastPath(subject, isOn, () => outcomeOf(job)));
    assert.deepEqual(fast, slow, `${job.name} differs ${message}`);
  }
  if (typeof input !== "string") return;
  // Falling back gives the right result too, so the fast path must also be seen to take what it should.
  const nodes = withFastPath(subject, true, () => subject.scanWhole(new subject.SourceText(`${input} `), false, 512));
  assert.equal(nodes !== undefined, isStrict(input), `the verdict differs from JSON.parse ${message}`);
}
