/** @module-tag slow */
import assert from "node:assert/strict";
import { describe, it } from "vitest";
import { diff, marshal, unmarshal } from "../../src/index.js";
import { generateDocument } from "../support/generate.js";
import { withLog } from "../support/laws.js";
import { forSeeds } from "../support/random.js";

const isCollection = (value) => typeof value === "object" && value !== null;
const at = (value, path) => path.reduce((inner, step) => inner[step], value);
const stepsIn = (value) => (Array.isArray(value) ? [...value.keys()] : Object.keys(value));

function collectionsIn(value, path = []) {
  return isCollection(value)
    ? [path, ...stepsIn(value).flatMap((step) => collectionsIn(value[step], [...path, step]))]
    : [];
}

function take(holder, step) {
  const value = holder[step];
  if (Array.isArray(holder)) holder.splice(step, 1);
  else delete holder[step];
  return value;
}

/**
 * One change, as `{ byPath, live, onObject }`. It `needsIdentity` if a clone of the object cannot show what was meant,
 * and `isAmbiguous` if only a path can.
 */
function pickChange(object, random) {
  const path = random.pick(collectionsIn(object));
  const holder = at(object, path);
  const isList = Array.isArray(holder);
  const step = random.pick(stepsIn(holder));
  const here = [...path, step];
  const value = random.pick(["new", "no", "two\nlines\n", 7, null, ["x", 1], { fresh: [true] }]);
  const index = random.below(stepsIn(holder).length + 1);
  const isRepeated = (item) =>
    stepsIn(holder).filter((other) => JSON.stringify(holder[other]) === JSON.stringify(item)).length > 1;
  const hasRepeats = isList && (holder.some(isRepeated) || holder.includes(value));
  const changes = [
    isList
      ? {
          name: "insert",
          byPath: (doc) => doc.insert([...path, index], value),
          live: (doc) => doc.get(path).splice(index, 0, value),
          onObject: (plain) => at(plain, path).splice(index, 0, value),
          isAmbiguous: hasRepeats,
        }
      : {
          name: "add",
          byPath: (doc) => doc.set([...path, "added"], value),
          live: (doc) => doc.get(path).set("added", value),
          onObject: (plain) => Object.assign(at(plain, path), { added: value }),
        },
  ];
  if (step === undefined) return changes[0];

  const old = holder[step];
  // Where identity is known, a map that shares nothing with the old one is another item.
  const isAnotherItem = isList && [old, value].every((item) => isCollection(item) && !Array.isArray(item));
  changes.push(
    {
      name: "set",
      byPath: (doc) => doc.set(here, value),
      live: (doc) => (isList ? Object.assign(doc.get(path), { [step]: value }) : doc.get(path).set(step, value)),
      onObject: (plain) => Object.assign(at(plain, path), { [step]: value }),
      isAmbiguous: isAnotherItem,
    },
    {
      name: "delete",
      byPath: (doc) => doc.delete(here),
      live: (doc) => (isList ? doc.get(path).splice(step, 1) : doc.get(path).delete(step)),
      onObject: (plain) => take(at(plain, path), step),
      isAmbiguous: hasRepeats,
    },
  );
  const to = random.below(stepsIn(holder).length);
  const relocate = (list) => list.splice(to, 0, ...list.splice(step, 1));
  if (isList && Math.abs(to - step) > 1) {
    changes.push({
      name: "move within",
      byPath: (doc) => doc.move(here, [...path, to]),
      live: (doc) => relocate(doc.get(path)),
      onObject: (plain) => relocate(at(plain, path)),
      isAmbiguous: hasRepeats,
    });
  }
  if (!isList && isCollection(old)) {
    changes.push({
      name: "rename",
      byPath: (doc) => doc.rename(here, "renamed"),
      live: (doc) => doc.get(path).rename(step, "renamed"),
      onObject: (plain) => Object.assign(at(plain, path), { renamed: take(at(plain, path), step) }),
      needsIdentity: true,
    });
  }
  const isOutside = (other) => other.length !== path.length || other.some((part, depth) => part !== path[depth]);
  const lists = collectionsIn(object).filter((other) => Array.isArray(at(object, other)) && isOutside(other));
  const target = random.pick(lists.filter((other) => here.some((part, depth) => other[depth] !== part)));
  if (isList && isCollection(old) && target) {
    changes.push({
      name: "move to another list",
      byPath: (doc) => doc.move(here, [...target, "-"]),
      live: (doc) => doc.get(target).push(...doc.get(path).splice(step, 1)),
      onObject: (plain) => at(plain, target).push(take(at(plain, path), step)),
      needsIdentity: true,
    });
  }
  return { ...random.pick(changes), place: here, value };
}

/** Anchors may differ between the routes, so these documents have tags in their place. */
function taggedDocument(random, format) {
  const { text } = generateDocument(random, format);
  const tagged = (match) => (random.chance(0.3) ? `${match}!t ` : match);
  return format === "yaml" ? text.replace(/(?<=[:-]) (?=["']?v\d|[[{])/g, tagged) : text;
}

describe("one change gives one text by every route", () => {
  it.each([
    ["yaml", 400],
    ["json", 100],
    ["jsonc", 150],
    ["json5", 100],
  ])("in %s", (format, count) => {
    forSeeds(count, (random) =>
      withLog((log) => {
        const text = taggedDocument(random, format);
        const edited = (edit) => {
          const doc = unmarshal(text, { format });
          edit(doc);
          return marshal(doc);
        };
        const object = unmarshal(text, { format }).toObject();
        if (!isCollection(object)) return;
        let change = pickChange(object, random);
        while (change.isAmbiguous) change = pickChange(object, random);
        log(text, change.name, change.place ?? null, JSON.stringify(change.value ?? null));
        const changed = (plain) => {
          change.onObject(plain);
          return plain;
        };
        const routes = {
          live: change.live,
          update: (doc) => doc.update(changed(doc.toObject())),
          patch: (doc) => doc.patch(diff(doc, changed(doc.toObject()))),
          ...(!change.needsIdentity && {
            "update with a clone": (doc) => doc.update(changed(structuredClone(doc.toObject()))),
            "patch with a clone": (doc) => doc.patch(diff(doc, changed(structuredClone(doc.toObject())))),
            "set of the whole": (doc) => doc.set("", changed(structuredClone(doc.toObject()))),
          }),
        };
        const expected = edited(change.byPath);
        for (const [name, route] of Object.entries(routes)) {
          log(name);
          assert.equal(edited(route), expected);
        }
      }),
    );
  });
});
