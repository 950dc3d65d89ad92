import { expect, it } from "vitest";
import { validate } from "../../src/schema/index.js";
import { messages, yaml } from "./support.js";

const pipeline = yaml(`
  additionalProperties: false
  patternProperties:
    "^[a-z]+$":
      oneOf:
        - {type: string, enum: [skip, manual]}
        - {type: object, additionalProperties: false, required: [call], properties: {call: {type: string}, with: {}}}
        - type: object
          additionalProperties: false
          required: [machine]
          properties:
            machine: {type: string}
            minutes: {anyOf: [{type: integer, minimum: 1}, {type: string, pattern: "^[$]"}]}
            tasks: {items: {$ref: "#/definitions/task"}}
  definitions:
    task:
      type: object
      additionalProperties: false
      oneOf: [{required: [shell]}, {required: [plugin]}]
      dependencies: {folder: [shell]}
      not: {required: [only, except]}
      properties: {shell: {}, plugin: {}, folder: {}, only: {}, except: {}, retry-count: {}}`);

it.each([
  ["a: {machine: x, tsaks: []}", 'a.tsaks is not a known key; did you mean "tasks"?'],
  ["a: {mahcine: x}", 'a.mahcine is not a known key; did you mean "machine"?'],
  ["a: {cal: x}", 'a.cal is not a known key; did you mean "call"?'],
  ["a: {tasks: []}", 'a lacks the required key "machine"'],
  ["a: {}", 'a needs one of the keys "call" or "machine"'],
  ["a: 1", 'a must be "skip", "manual" or an object, not the number 1'],
  ["a: manul", 'a must be "skip", "manual" or an object, not the string "manul"; did you mean "manual"?'],
  ["a: {call: x, colour: red}", 'a.colour is not a known key; remove it, or use "with"'],
  ["A1: skip", 'A1 is not a known key; remove it, or use a key that matches "^[a-z]+$"'],
  ["a: {machine: x, minutes: 0}", "a.minutes must be >= 1, not the number 0"],
  ["a: {machine: x, minutes: b}", 'a.minutes must be an integer or a string that matches "^[$]", not the string "b"'],
])("%s is one fault", (text, message) => expect(messages(text, pipeline)).toEqual([message]));

it.each([
  ["{shel: x, folder: y}", '.shel is not a known key; did you mean "shell"?'],
  ["{shell: x, retry: 1}", '.retry is not a known key; did you mean "retry-count"?'],
  ["{shell: x, RetryCount: 1}", '.RetryCount is not a known key; did you mean "retry-count"?'],
  ["text", ' must be an object, not the string "text"'],
  ["{plugin: x, folder: y}", ' lacks the key "shell", which "folder" needs'],
  ["{plugin: x, shell: y}", ' must have only one of the keys "shell" and "plugin"'],
  ["{shell: x, only: a, except: b}", ' must not have the keys "only" and "except" together'],
])("the task %s is one fault", (task, complaint) => {
  expect(messages(`a: {machine: x, tasks: [${task}]}`, pipeline)).toEqual([`a.tasks[0]${complaint}`]);
});

it("keeps each of several mistakes, though another branch has fewer", () => {
  const faults = validate(yaml("a: {machine: 1, minutes: [], tasks: [{shel: x}, {}]}"), pipeline);
  expect(faults.map(({ path }) => path.join("."))).toEqual(["a.machine", "a.minutes", "a.tasks.0.shel", "a.tasks.1"]);
});

const shapes = yaml(`
  oneOf:
    - {required: [kind, radius], properties: {kind: {const: circle}, radius: {type: number}}}
    - {required: [kind, w, h], properties: {kind: {const: box}, w: {type: number}, h: {type: number}}}`);

it.each([
  ["{kind: circle, w: 1, h: 1}", 'the root lacks the required key "radius"'],
  ["{kind: bx, w: 1, h: 1}", 'kind must be "circle" or "box", not the string "bx"; did you mean "box"?'],
  ["{knid: box, w: 1, h: 1}", 'knid is not a known key; did you mean "kind"?'],
])("a key that names the kind picks the branch in %s", (text, message) => {
  expect(messages(text, shapes)).toEqual([message]);
});

it("does not blame the keys that a mistyped condition leaves unevaluated", () => {
  const schema = `
    $schema: https://json-schema.org/draft/2020-12/schema
    properties: {via: {enum: [tcp, file]}}
    if: {properties: {via: {const: tcp}}}
    then: {properties: {port: {type: integer}}}
    else: {required: [path], properties: {path: {}}}
    unevaluatedProperties: false`;
  expect(messages("{via: tpc, port: 1}", schema)).toEqual([expect.stringMatching(/^via must be "tcp" or "file"/)]);
  expect(messages("{via: tcp, prot: 1}", schema)).toEqual(['prot is not a known key; did you mean "port"?']);
});

it("tells a mistake in an anchor once", () => {
  const schema = { additionalProperties: { properties: { port: { type: "integer" } } } };
  expect(messages("a: &a {port: x}\nb: *a\nc: {<<: *a}\nd: {port: x}", schema)).toEqual([
    'a.port must be an integer, not the string "x"',
    'd.port must be an integer, not the string "x"',
  ]);
});

it("faults the key for propertyNames", () => {
  expect(messages("{colr: 1}", "propertyNames: {enum: [color]}")).toEqual([
    'colr is not a known key; did you mean "color"?',
  ]);
  expect(messages("{abc: 1}", "propertyNames: {maxLength: 2}")).toEqual([
    'abc is not an allowed key: it must not have more than 2 characters, not the string "abc"',
  ]);
});

it("does not say that several forms fit when the key that tells them apart is missing", () => {
  const schema = `
    required: [via]
    additionalProperties: false
    properties: {via: {}, port: {minimum: 1}}
    oneOf: [{properties: {via: {const: tcp}}}, {properties: {via: {const: udp}}}]`;
  const missing = expect.stringContaining('lacks the required key "via"');
  expect(messages("{port: 1}", schema)).toEqual([missing]);
  expect(messages("{port: 0, zzz: 1}", schema)).toEqual([
    missing,
    expect.stringMatching(/^port must be/),
    expect.stringMatching(/^zzz is not a known key/),
  ]);
  expect(messages("{}", "{required: [id], oneOf: [{}, {type: object}]}")).toHaveLength(2);
});

it("does not ask for a key that is needed only because another misses its pattern", () => {
  const schema = `
    properties: {id: {}, fallback: {}}
    patternProperties: {"^[0-9]{3}$": {}}
    additionalProperties: false
    required: [id]
    if: {patternProperties: {"^[0-9]{3}$": false}}
    then: {required: [fallback]}`;
  const unknown = expect.stringContaining("is not a known key");
  expect(messages("{id: 1, 20: a}", schema)).toEqual([unknown]);
  expect(messages("{20: a}", schema)).toEqual([expect.stringContaining('lacks the required key "id"'), unknown]);
  expect(messages("{id: 1}", schema)).toEqual([
    expect.stringContaining('needs the key "fallback", or a key that matches "^[0-9]{3}$"'),
  ]);
});

it("does not ask for the keys of a condition whose own key is missing", () => {
  const schema = "{required: [via], if: {properties: {via: {const: tcp}}}, then: {required: [port]}}";
  expect(messages("{}", schema)).toEqual([expect.stringContaining('lacks the required key "via"')]);
  expect(messages("{via: tcp}", schema)).toEqual([expect.stringContaining('lacks the required key "port"')]);
});
