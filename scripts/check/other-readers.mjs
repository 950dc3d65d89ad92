// Has PyYAML and Psych read a seeded sample of ordoc's output: check-other-readers.mjs [--runs N] [--seed N]
import { parseArgs } from "node:util";
import * as ordoc from "ordoc";
import { AWKWARD_STRINGS, generateDocument } from "../../test/support/generate.js";
import { collectionsOf, editBoth, fromModel } from "../../test/support/mirror.js";
import { entriesOf, toValue, writtenMembers } from "../../test/support/model/nodes.js";
import { runSequence } from "../../test/support/model/sequence.js";
import { findDisagreements, findRetyped } from "../../test/support/other-readers.js";
import { createRandom } from "../../test/support/random.js";

const { convert, format, marshal, stringify, unmarshal } = ordoc;
const { values: options } = parseArgs({
  options: { runs: { type: "string", default: "1000" }, seed: { type: "string", default: "1" } },
});
const random = createRandom(Number(options.seed));
const yaml = (text) => unmarshal(text, { format: "yaml" });
const several = (most, make) => Array.from({ length: 1 + random.below(most) }, make);

const NUMBER_PARTS = [..."00112789", ..."+-..,,__::eE", "0x", "0X", "0o", "0b", "F", "59", "e+1", "e-1"];
const TIME_PARTS = ["2001-12-14", "2001-1-2", "-", "T", "t", " ", "21:59:43", ".10", "Z", "-5", "+05:30"];
const SYNTAX_PARTS = [..."-?:,[]{}#&*!|>'\"%@`=<~ \t\n\\/a", "\x85", "\xa0", "\u2028", "---", "...", "<<", "😀"];
const WORDS = ["y", "n", "yes", "no", "on", "off", "true", "false", "null", ".inf", "-.inf", ".nan", "yeſ", "oﬀ"];

function awkwardString() {
  if (random.chance(0.1)) return random.pick(AWKWARD_STRINGS);
  if (random.chance(0.1))
    return random.pick(WORDS).replace(/./g, (char) => (random.chance(0.3) ? char.toUpperCase() : char));
  const parts = random.pick([NUMBER_PARTS, NUMBER_PARTS, TIME_PARTS, SYNTAX_PARTS]);
  return several(5, () => random.pick(parts)).join("");
}

function strings() {
  const value = new Map(several(8, () => [awkwardString(), random.chance(0.8) ? awkwardString() : [awkwardString()]]));
  const texts = [
    stringify(value, { format: "yaml" }),
    marshal(yaml("{old: 1}").update(value)),
    marshal(yaml("old: 1").update(value)),
  ];
  return texts.map((text) => ({ text, documents: [value] }));
}

function numbers() {
  const parts = [
    ["", "-"],
    ["0", "1", "25"],
    ["", ".0", ".125"],
    ["", "e5", "E5", "e-05", "e+21", "E-7"],
  ];
  const json = `[${several(5, () => parts.map(random.pick).join(""))}]`;
  const value = JSON.parse(json);
  const texts = [
    stringify(value, { format: "yaml" }),
    convert(unmarshal(json), "yaml"),
    marshal(yaml("").set("", unmarshal(json).root)),
  ];
  return texts.map((text) => ({ text, documents: [value] }));
}

/** Readers disagree on an input that ends in a block scalar without a line end, and ordoc leaves that as it is. */
function generateYaml() {
  const generated = generateDocument(random, "yaml");
  return generated.text.endsWith("# no") ? generateYaml() : generated;
}

function edits() {
  const { text, model } = generateYaml();
  const doc = yaml(text);
  for (let count = 1 + random.below(4); count > 0 && collectionsOf(model).length > 0; count--) {
    editBoth(doc, model, random, () => {});
  }
  const written = marshal(doc);
  return [written, format(written, { format: "yaml" })].map((text) => ({ text, documents: [fromModel(model)] }));
}

/** Psych lets `<<` win over a key that stands before it. */
function overridesBeforeMerge({ node: { members = [] } }) {
  const merge = members.findIndex(({ isMerge }) => isMerge);
  const inherited = entriesOf({ members: merge < 0 ? [] : [members[merge]] }).map(({ step }) => step);
  return members.slice(0, merge).some(({ key }) => inherited.includes(key));
}

/** Edits with anchors, merges and tags. A plain `yes` of the input stays, and is a boolean to these readers. */
function sequences() {
  const { input, text, top } = runSequence(ordoc, "yaml", random, 5);
  const members = writtenMembers(top);
  const hasYes = members.some(({ node }) => node.spelling === "yes" && !node.tag);
  if (hasYes || members.some(overridesBeforeMerge) || input.endsWith("# no")) return sequences();
  return [{ text, documents: [toValue(top.node)], ignoresOrder: text.includes("<<") }];
}

function conversions() {
  const source = random.pick(["json", "jsonc", "json5"]);
  const { text, model } = generateDocument(random, source);
  const withHazards = text.replace(/\bc\d+z/g, (word) => word + random.pick(["", "\x85a: 1", "\x07", "\x7f"]));
  return [{ text: convert(unmarshal(withHazards, { format: source }), "yaml"), documents: [fromModel(model)] }];
}

function joins() {
  const parts = several(3, () => generateDocument(random, "yaml"));
  const before = () => random.pick(["", "", "\n", "      # note\n"]);
  const docs = parts.flatMap(({ text }) => [yaml(before()), yaml(text)]);
  const text = marshal([...docs, yaml("end")]);
  return [{ text, documents: [...parts.map(({ model }) => fromModel(model)), "end"] }];
}

const digits = (least, most) => String(least + random.below(most - least + 1)).padStart(2, "0");
const day = () => `20${digits(0, 99)}-${digits(1, 12)}-${digits(1, 28)}`;
const time = () =>
  `${day()}${random.pick(["T", " "])}${digits(0, 23)}:${digits(0, 59)}:00${random.pick(["", "Z", ".5+01:00"])}`;
const sentence = () =>
  several(12, () => (random.chance(0.8) ? random.pick(["a", "kiln", "fire"]) : awkwardString())).join(" ");

/** Old texts, and new values of their type. */
const FAMILIES = [
  [["2001-12-14"], () => (random.chance(0.5) ? day() : new Date(day()))],
  [["2001-12-14T21:59:43Z", "2001-12-14 21:59:43 -5"], () => (random.chance(0.5) ? time() : new Date(day()))],
  [["0.5", "1.0e-3", "-2.", ".inf", "!!float 1"], () => random.pick([0, 1, -3, 1e6, 0.25, 1e21, 1e-7])],
  [["0x1F", "0644", "7"], () => random.below(5000)],
  [["word", "'2001-12-14'", '"0.5"', '""'], () => random.pick([day, time, awkwardString])()],
  [
    [
      ">\n    a kiln\n    fire a\n\n    kiln",
      "a kiln\n    fire a",
      "'a kiln\n    fire\n\n    a'",
      '"a kiln\n    fire \\u003c"',
      '"a kiln\\xE9\\\n    \\ fire a"',
    ],
    sentence,
  ],
];

function replacements() {
  const [olds, make] = random.pick(FAMILIES);
  const [old, value] = [random.pick(olds), make()];
  const [entry, item] = [`k: ${old}\nz: 1\n`, `k:\n  - ${old}\n`];
  const cases = [
    { before: entry, text: marshal(yaml(entry).set("k", value)) },
    { before: item, text: marshal(yaml(item).update({ k: [value] })) },
  ];
  if (typeof value === "string") cases.push({ before: item, text: marshal(yaml(item).append("k", value)) });
  return cases.map((texts) => ({ ...texts, value }));
}

function styles() {
  const value = random.pick([sentence, awkwardString])();
  return ["plain", "single", "double", "literal", "folded"].flatMap((style) => {
    const doc = yaml("k: x\n  # deep\n\nz: 1\n").set("k", value);
    try {
      return { text: marshal(doc.setStyle("k", style)), documents: [{ k: value, z: 1 }] };
    } catch (error) {
      if (error.code !== "WRONG_TYPE" || style === "double") throw error;
      return [];
    }
  });
}

/** A lone surrogate is no Unicode, and libyaml refuses even its escape. */
const isUnicode = ({ text }) => !/\\ud800/.test(text);

for (const make of [strings, numbers, edits, sequences, conversions, joins, replacements, styles]) {
  const cases = Array.from({ length: Number(options.runs) }, make)
    .flat()
    .filter(isUnicode);
  const disagreements = make === replacements ? findRetyped(cases) : findDisagreements(cases);
  console.log(`${make.name}: ${cases.length} texts, ${disagreements.length} disagreements`);
  disagreements.sort((a, b) => a.text.length - b.text.length);
  for (const disagreement of disagreements.slice(0, 5)) console.log(disagreement);
  if (disagreements.length > 0) process.exitCode = 1;
}
