import Ajv from "ajv";
import { expect, it } from "vitest";
import { marshal, unmarshal } from "../../src/index.js";
import { validate } from "../../src/schema/index.js";
import { forSeeds } from "../support/random.js";
import { yaml } from "./support.js";

const KINDS = `
  - {required: [a], properties: {x: {default: 1}}}
  - {required: [b], properties: {y: {default: 2}}}`;

it.each([
  ["follows $ref", "{properties: {a: {$ref: '#/definitions/a'}}, definitions: {a: {default: 1}}}", "{}", { a: 1 }],
  ["takes the oneOf branch that fits", `oneOf:${KINDS}`, "b: 0", { b: 0, y: 2 }],
  ["takes the anyOf branch that fits", `anyOf:${KINDS}`, "a: 0", { a: 0, x: 1 }],
  [
    "takes nothing from not or if",
    "{not: {required: [z], properties: {a: {default: 1}}}, if: {properties: {b: {default: 1}}}}",
    "{}",
    {},
  ],
  [
    "leaves out a default that breaks its own schema",
    "properties: {a: {type: string, default: 1}, b: {default: 2}}",
    "{}",
    { b: 2 },
  ],
  ["leaves out one that needs another key", "{dependencies: {a: [z]}, properties: {a: {default: 1}}}", "{}", {}],
  ["stops at maxProperties", "{maxProperties: 1, properties: {a: {default: 1}, b: {default: 2}}}", "{}", { a: 1 }],
  [
    "keeps items unique",
    "{uniqueItems: true, items: {properties: {a: {default: 1}}}}",
    "[{}, {a: 1}, {b: 1}]",
    [{}, { a: 1 }, { b: 1, a: 1 }],
  ],
  [
    "lets a default choose the branch",
    `{properties: {mode: {default: b}}, if: {properties: {mode: {const: a}}},
      then: {properties: {x: {default: 1}}}, else: {properties: {y: {default: 2}}}}`,
    "{}",
    { mode: "b", y: 2 },
  ],
  [
    "fills required keys, also in a default",
    "{required: [a], properties: {a: {default: {}, required: [b], properties: {b: {default: 1}}}}}",
    "{}",
    { a: { b: 1 } },
  ],
  ["fills a tuple", "items: [{}, {default: 2}, {default: 3}]", "[1]", [1, 2, 3]],
  ["ends in a recursive schema", "properties: {next: {default: {}, allOf: [{$ref: '#'}]}}", "{}", { next: {} }],
  ["fills a key named constructor", "properties: {constructor: {default: 1}}", "{}", { constructor: 1 }],
  [
    "does not break an alias through its anchor",
    "properties: {a: {properties: {x: {default: 1}}}, b: {maxProperties: 1}}",
    "a: &a {k: 0}\nb: *a\n",
    { a: { k: 0 }, b: { k: 0 } },
  ],
  [
    "gives an alias its own default",
    "properties: {a: {properties: {x: {default: 1}}}, b: {properties: {x: {default: 2}}}}",
    "a: &a {k: 0}\nb: *a\n",
    { a: { k: 0, x: 1 }, b: { k: 0, x: 2 } },
  ],
])("%s", (_, schema, text, expected) => {
  const doc = yaml(text);
  expect(validate(doc, yaml(schema), { defaults: true })).toEqual([]);
  expect(JSON.stringify(yaml(marshal(doc)))).toBe(JSON.stringify(expected));
});

it("takes no default from the closest of branches that all fail", () => {
  const doc = yaml("c: 0\n");
  expect(validate(doc, yaml(`oneOf:${KINDS}`), { defaults: true })).toHaveLength(1);
  expect(marshal(doc)).toBe("c: 0\n");
});

const KEYS = ["a", "b", "c"];

function entries(random, make) {
  return Object.fromEntries(KEYS.filter(() => random.chance(0.5)).map((key) => [key, make()]));
}

function randomValue(random, depth) {
  return depth === 0 || random.chance(0.4) ? random.below(2) : entries(random, () => randomValue(random, depth - 1));
}

function randomSchema(random, depth) {
  const inner = () => randomSchema(random, depth - 1);
  const assertions = [
    () => ({ type: random.pick(["object", "integer"]) }),
    () => ({ required: [random.pick(KEYS)] }),
    () => ({ maxProperties: 1 + random.below(2) }),
    () => ({}),
  ];
  const applicators = [
    () => ({ additionalProperties: false }),
    () => ({ [random.pick(["oneOf", "anyOf", "allOf"])]: [inner(), inner()] }),
    () => ({ not: inner() }),
    () => ({ if: inner(), [random.pick(["then", "else"])]: inner() }),
  ];
  const schema = { default: randomValue(random, 1), ...random.pick(assertions)() };
  return depth === 0 ? schema : { ...schema, properties: entries(random, inner), ...random.pick(applicators)() };
}

it("gives plain Ajv's verdict on random schemas, and keeps a valid document valid", { tags: "slow" }, () => {
  const ajv = new Ajv({ strict: false, validateSchema: false });
  let filled = 0;
  forSeeds(25, (random) => {
    const schema = randomSchema(random, 2);
    const isValid = ajv.compile(schema);
    for (let count = 0; count < 8; count++) {
      const text = JSON.stringify(randomValue(random, 2));
      const doc = unmarshal(text);
      const wasValid = isValid(JSON.parse(text));
      expect(validate(doc, schema).length === 0).toBe(wasValid);
      if (!wasValid) continue;
      expect(validate(doc, schema, { defaults: true })).toEqual([]);
      expect(isValid(JSON.parse(marshal(doc)))).toBe(true);
      if (marshal(doc) !== text) filled++;
    }
  });
  expect(filled).toBeGreaterThan(0);
});
