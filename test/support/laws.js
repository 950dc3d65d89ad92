/** Checks of the laws, shared by the property tests and the fuzzer. `ordoc` is the library under test. */
import assert from "node:assert/strict";
import { AWKWARD_STRINGS, randomValue } from "./generate.js";
import { describe, readElsewhere } from "./judges.js";

export function applyEdits(text, edits) {
  for (const [index, { offset, length }] of edits.entries()) {
    assert.ok(offset + length <= (edits[index + 1]?.offset ?? text.length), "edits overlap or are out of order");
  }
  return edits.reduceRight(
    (result, edit) => result.slice(0, edit.offset) + edit.text + result.slice(edit.offset + edit.length),
    text,
  );
}

export function assertTruth(ordoc, text, format, expected) {
  const loosely = { sorted: format === "json5", rounded: format === "json5" };
  assert.equal(
    describe(readElsewhere(text, format), loosely),
    describe(expected, loosely),
    "another parser reads something else",
  );
  const docs = format === "yaml" ? ordoc.unmarshalAll(text, { format }) : [ordoc.unmarshal(text, { format })];
  assert.equal(
    describe(docs.filter((doc) => !doc.isEmpty).map((doc) => doc.root)),
    describe(expected),
    "ordoc reads something else",
  );
}

export function allPaths(value, path = []) {
  const children = value !== null && typeof value === "object" ? [...value.entries()] : [];
  return [path, ...children.flatMap(([step, child]) => allPaths(child, [...path, step]))];
}

/** Runs `check`, and adds to its failure what it logged. */
export function withLog(check) {
  const log = [];
  try {
    check((...parts) => log.push(parts.map((part) => describe(part).slice(0, 900)).join(" ")));
  } catch (error) {
    throw new Error(`${error.message.slice(0, 1500)}\n${log.join("\n")}`, { cause: error });
  }
}

/** Makes one edit that may well be impossible, chosen by looking at the document alone. */
export function editBlindly(doc, random, log, donor = doc) {
  const paths = allPaths(doc.root);
  const [path, other, key] = [random.pick(paths), random.pick(paths), random.pick([...AWKWARD_STRINGS, "fresh"])];
  const live = doc.get(path);
  const step = Array.isArray(live) ? random.below(live.length + 1) : key;
  const donorPath = random.pick(allPaths(donor.root));
  const value = random.chance(0.3) ? donor.get(donorPath) : randomValue(random);
  const options = { aliases: random.pick([undefined, "follow", "detach"]) };
  const comment = () => random.pick([undefined, null, random.pick(AWKWARD_STRINGS)]);
  const [name, ...args] = random.pick([
    ["set", path, value, options],
    ["set", [...path, step], value, options],
    ["insert", [...path, step], value, options],
    ["delete", path, { ...options, keepComments: random.chance(0.3) }],
    ["rename", path, key, options],
    ["move", other, [...path, step], options],
    ["sortKeys", path, { ...options, deep: random.chance(0.5) }],
    ["setComments", path, { above: comment(), beside: comment() }, options],
    [
      "live",
      path,
      Array.isArray(live)
        ? random.pick(["reverse", "shift", "pop"])
        : random.pick(["reverse", "pop", "popFront", "clear"]),
    ],
  ]);
  log(name, donorPath, ...args);
  if (name !== "live") doc[name](...args);
  else if (live !== null && typeof live === "object") live[args[1]]();
}

/** Edits `text` blindly and holds Identity, Truth, Nothing lost, and that `edits()` tells the same story. */
export function holdLawsBlindly(ordoc, text, format, random, donorText = text) {
  withLog((log) => {
    log(text);
    if (donorText !== text) log("donor", donorText);
    const open = (input) =>
      format === "yaml" ? ordoc.unmarshalAll(input, { format }) : [ordoc.unmarshal(input, { format })];
    const docs = open(text);
    const donors = [...docs, ...open(donorText)];
    for (const doc of docs) allPaths(doc.root);
    assert.equal(ordoc.marshal(docs), text);
    for (let count = 1 + random.below(4); count > 0; count--) {
      const before = ordoc.marshal(docs);
      try {
        editBlindly(random.pick(docs), random, log, random.pick(donors));
      } catch (error) {
        if (!(error instanceof ordoc.OrdocError)) throw error;
        assert.equal(ordoc.marshal(docs), before, "a refused edit changed the text");
      }
      const after = ordoc.marshal(docs);
      log("gives", after);
      assertTruth(
        ordoc,
        after,
        format,
        docs.filter((doc) => !doc.isEmpty).map((doc) => doc.root),
      );
      assert.equal(
        applyEdits(
          text,
          docs.flatMap((doc) => doc.edits()),
        ),
        after,
      );
    }
  });
}
