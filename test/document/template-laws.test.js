/** @module-tag slow */
// A real engine renders each template before and after an edit, under every setting, and `yaml` reads the results.
import nunjucks from "nunjucks";
import { expect, it } from "vitest";
import { parse } from "yaml";
import { JsonMap, marshal, unmarshal } from "../../src/index.js";
import { errorOf } from "../support/helpers.js";
import { forSeeds } from "../support/random.js";
import { entriesOf, generateTemplate, SETTINGS } from "../support/templates.js";

const environment = new nunjucks.Environment([], { autoescape: false });
const open = (text) => unmarshal(text, { filename: "state.sls" });

function renderings(text) {
  const template = nunjucks.compile(text, environment);
  return SETTINGS.map((setting) => parse(template.render(setting)));
}

/** A copy in which `change` has seen each value, with its key, from the inside out. */
function changed(value, change, key) {
  if (Array.isArray(value))
    return change(
      value.map((item) => changed(item, change)),
      key,
    );
  if (typeof value !== "object" || value === null) return change(value, key);
  const entries = Object.entries(value).map(([name, child]) => [name, changed(child, change, name)]);
  return change(Object.fromEntries(entries), key);
}

const isWord = (value) => typeof value === "string" && /^v\d+$/.test(value);
const isUnderKey = ({ path }) => typeof path.at(-1) === "string";

/** A collection whose members are all left out renders as null. */
const nullIfEmpty = (value) => (typeof value === "object" && Object.keys(value ?? {}).length === 0 ? null : value);

/** For each edit: where it applies, how it is made by path and live, and what it does to a rendered value. */
const EDITS = {
  "a new value": {
    fits: ({ value }) => isWord(value),
    byPath: (doc, path) => doc.set(path, "new"),
    live: (doc, path) => {
      const holder = doc.get(path.slice(0, -1));
      if (Array.isArray(holder)) holder[path.at(-1)] = "new";
      else holder.set(path.at(-1), "new");
    },
    effect: (place) => (value) => (value === place.value ? "new" : value),
  },
  "a new key": {
    fits: (place) => place.value instanceof JsonMap && (place.path.length === 0 || isUnderKey(place)),
    byPath: (doc, path) => doc.set([...path, "added"], { deep: 1 }),
    live: (doc, path) => doc.get(path).set("added", { deep: 1 }),
    effect:
      ({ path }) =>
      (value, key) => {
        const isTarget = path.length === 0 ? value?.k0 !== undefined : key === path.at(-1);
        return isTarget ? { ...value, added: { deep: 1 } } : value;
      },
  },
  "a last item": {
    fits: ({ value }) => Array.isArray(value),
    byPath: (doc, path) => doc.append(path, "new"),
    live: (doc, path) => doc.get(path).push("new"),
    effect: (place) => (value, key) => (key === place.path.at(-1) ? [...(value ?? []), "new"] : value),
  },
  "a first item": {
    fits: ({ value }) => Array.isArray(value),
    byPath: (doc, path) => doc.insert([...path, 0], "new"),
    live: (doc, path) => doc.get(path).unshift("new"),
    effect: (place) => (value, key) => (key === place.path.at(-1) ? ["new", ...(value ?? [])] : value),
  },
  "a deleted key": {
    fits: (place, doc) => isWord(place.value) && isUnderKey(place) && doc.get(place.path.slice(0, -1)).size > 1,
    byPath: (doc, path) => doc.delete(path),
    live: (doc, path) => doc.get(path.slice(0, -1)).delete(path.at(-1)),
    effect: (place) => (value) => {
      if (value?.[place.path.at(-1)] === undefined) return value;
      return nullIfEmpty(Object.fromEntries(Object.entries(value).filter(([key]) => key !== place.path.at(-1))));
    },
  },
};

/**
 * The text does not tell where a call of `toYaml` writes, nor whether blocks are trimmed. So some edits must be refused,
 * and the result is then undefined.
 */
function unlessUnsafe(write) {
  try {
    return write();
  } catch (error) {
    if (error.code !== "TEMPLATE" || !/may write|trims|no place/.test(error.message)) throw error;
    return undefined;
  }
}

it.each(Object.entries(EDITS))("%s is all that changes in any rendering", (_, { fits, byPath, live, effect }) => {
  let made = 0;
  forSeeds(10, (random) => {
    const { text, repeated } = generateTemplate(random);
    const doc = open(text);
    const place = random.pick([...entriesOf(doc.root)].filter((each) => fits(each, doc)));
    if (!place) return;
    const edit = random.pick([byPath, live]);
    const write = () => {
      edit(doc, place.path);
      return marshal(doc);
    };
    if (repeated.has(place.path.at(-1))) {
      expect(errorOf(write).message).toMatch(/several branches/);
      return;
    }
    const after = unlessUnsafe(write);
    if (after === undefined) return;
    const expected = renderings(text).map((value) => changed(value, effect(place)));
    expect(renderings(after), `${place.path}\n${text}\n${after}`).toEqual(expected);
    made++;
  });
  expect(made).toBeGreaterThan(3);
});

it("a key that is added and deleted again leaves the text as it was", () => {
  let made = 0;
  forSeeds(20, (random) => {
    const { text } = generateTemplate(random);
    const doc = open(text);
    const { path } = random.pick([...entriesOf(doc.root)].filter(({ value }) => value instanceof JsonMap));
    const added = unlessUnsafe(() => marshal(doc.set([...path, "added"], 1)));
    if (added === undefined) return;
    const edited = open(added);
    expect([...edited.get(path).keys()]).toEqual([...doc.get(path).keys()]);
    edited.delete([...path, "added"]);
    expect(marshal(edited)).toBe(text);
    made++;
  });
  expect(made).toBeGreaterThan(15);
});
