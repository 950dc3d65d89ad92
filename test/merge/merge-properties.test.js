/** @module-tag slow */
import assert from "node:assert/strict";
import { isDeepStrictEqual } from "node:util";
import { it } from "vitest";
import { parse } from "yaml";
import { marshal, unmarshal } from "../../src/index.js";
import { merge } from "../../src/merge/index.js";
import { withLog } from "../support/laws.js";
import { forSeeds } from "../support/random.js";

const KEYS = ["a", "b", "c", "name"];
const SCALARS = ["p", "'p'", "q", "1", "0x1", "2.5", "true", "null", "~", '"two words"'];

/** A YAML text with few keys and values, so that two of them have much in common. */
function randomYaml(random) {
  const anchors = [];
  let count = 0;
  const comment = () => (random.chance(0.2) ? ` # c${random.below(1000)}` : "");
  const above = (indent) =>
    (random.chance(0.1) ? "\n" : "") + (random.chance(0.1) ? `${indent}# d${random.below(1e6)}\n` : "");
  const someKeys = () => KEYS.filter(() => random.chance(0.6)).sort(() => random.below(3) - 1);
  const map = (indent, depth) => {
    const bases = anchors.filter(({ kind }) => kind === "map");
    const base = bases.length > 0 && random.chance(0.3) ? `${indent}<<: *${random.pick(bases).name}\n` : "";
    const entry = (key) => `${above(indent)}${indent}${key}:${value(`${indent}  `, key === "name" ? 0 : depth)}`;
    return base + someKeys().map(entry).join("") || `${indent}a: 1\n`;
  };
  const list = (indent, depth) =>
    Array.from({ length: 1 + random.below(3) }, () => `${indent}-${value(`${indent}  `, depth)}`).join("");
  function value(indent, depth) {
    if (depth > 0 && anchors.length > 0 && random.chance(0.2)) return ` *${random.pick(anchors).name}${comment()}\n`;
    if (depth > 0 && random.chance(0.08)) return ` ${random.pick(["{}", "[]", "{a: 1, name: p}", "[p, 1]"])}\n`;
    const kind = depth > 0 ? random.pick(["map", "map", "list", "scalar"]) : "scalar";
    const name = random.chance(0.25) ? `x${count++}` : undefined;
    const body =
      kind === "scalar"
        ? ` ${random.pick(SCALARS)}${comment()}\n`
        : `${comment()}\n${(kind === "map" ? map : list)(indent, depth - 1)}`;
    if (name) anchors.push({ name, kind });
    return name ? ` &${name}${body}` : body;
  }
  return random.chance(0.3) ? list("", 2) : map("", 3);
}

const isObject = (value) => typeof value === "object" && value !== null && !Array.isArray(value);
const nameOf = (item) => (isObject(item) ? (item.name ?? undefined) : undefined);

function joined(olds, news, options) {
  if (options.lists === "append") return [...olds, ...news];
  const result = [...olds];
  for (const given of news) {
    const name = options.lists === "match" ? nameOf(given) : undefined;
    const [old, ...others] = olds.filter((item) => name !== undefined && nameOf(item) === name);
    const isOnly = others.length === 0 && news.filter((item) => nameOf(item) === name).length === 1;
    const item = name === undefined ? given : merged(undefined, given, options);
    if (old && isOnly) result[olds.indexOf(old)] = merged(old, given, options);
    else if (!result.some((other) => isDeepStrictEqual(other, item))) result.push(item);
  }
  return result;
}

/** The judge: a deep merge of plain values. Undefined is a missing one. */
function merged(old, given, options) {
  if (Array.isArray(old) && Array.isArray(given) && options.lists !== "replace") return joined(old, given, options);
  if (old !== undefined && options.existing === "keep" && !(isObject(old) && isObject(given))) return old;
  if (Array.isArray(given) && options.lists === "match")
    return given.map((item) => (nameOf(item) === undefined ? item : merged(undefined, item, options)));
  if (!isObject(given)) return given === null && options.nulls === "delete" ? undefined : given;
  const result = new Map(Object.entries(isObject(old) ? old : {}));
  for (const [key, value] of Object.entries(given)) result.set(key, merged(result.get(key), value, options));
  return Object.fromEntries([...result].filter(([, value]) => value !== undefined));
}

const readYaml = (text) => parse(text, { merge: true, maxAliasCount: -1 });

function randomInput(random) {
  const text = randomYaml(random);
  if (random.chance(0.8)) return { text, format: "yaml", read: readYaml };
  return { text: JSON.stringify(readYaml(text), null, random.pick([0, 2])), format: "json", read: JSON.parse };
}

it("gives the data of a plain deep merge, and nothing more the second time", () => {
  forSeeds(400, (random) =>
    withLog((log) => {
      const [base, layer] = [randomInput(random), randomInput(random)];
      const options = {
        lists: random.pick(["replace", "append", "unique", "match"]),
        nulls: random.pick(["keep", "delete"]),
        existing: random.pick(["replace", "replace", "keep"]),
      };
      log(base.text, layer.text, options);
      const open = ({ text, format }) => unmarshal(text, { format });
      const [doc, overlay] = [open(base), open(layer)];
      const text = marshal(merge(doc, overlay, options));
      log(text);
      assert.deepEqual(base.read(text), merged(base.read(base.text), layer.read(layer.text), options));
      assert.deepEqual(JSON.parse(JSON.stringify(doc)), base.read(text));
      assert.equal(marshal(overlay), layer.text);
      if (options.lists === "append") return;
      assert.equal(marshal(merge(doc, overlay, options)), text);
      assert.equal(marshal(merge(open({ ...base, text }), overlay, options)), text);
    }),
  );
});

it("changes nothing when a document is laid over itself", () => {
  forSeeds(150, (random) => {
    const { text, format } = randomInput(random);
    const options = { lists: random.pick(["replace", "unique", "match"]) };
    assert.equal(marshal(merge(unmarshal(text, { format }), unmarshal(text, { format }), options)), text);
  });
});
