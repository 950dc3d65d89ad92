import { describe, expect, it } from "vitest";
import { marshal, parse, unmarshal } from "../../src/index.js";
import { query, visit } from "../../src/query/index.js";
import { errorOf } from "../support/helpers.js";

const valuesIn = (text, jsonPath) => query(unmarshal(text), jsonPath).map(({ value }) => value);
const ROWS = '[{"k":1,"a":1,"b":1,"c":1},{"k":2,"a":1,"c":1},{"k":3,"a":1,"b":1},{"k":4,"s":"b\\u00e9e","l":[1,2]}]';

it.each([
  ['{"b":1,"10":2,"2":3}', "$.*", [1, 2, 3]],
  ['{"a b":1,"é":2,"\'":3}', `$['a b', "\\u00e9", '\\'']`, [1, 2, 3]],
  ['{"0":1}', "$[0]", []],
  ["[1]", "$['0']", []],
  ["[0,1,2,3,4]", "$[-1, 0, 9, -9]", [4, 0]],
  ["[0,1,2,3,4]", "$[1:-1]", [1, 2, 3]],
  ["[0,1,2,3,4]", "$[::-2]", [4, 2, 0]],
  ["[0,1,2,3,4]", "$[9:-9:-3]", [4, 1]],
  ["[0,1]", "$[::0]", []],
  ['{"x":{"a":1},"a":2,"y":[{"a":3}]}', "$..a", [2, 1, 3]],
  [ROWS, "$[?@.a && @.b && @.c].k", [1]],
  [ROWS, "$[?@.s || @.a && !@.b].k", [2, 4]],
  [ROWS, "$[?!(@.k < 2 || @.k >= 4)].k", [2, 3]],
  [ROWS, "$[?@.x == @.s].k", [1, 2, 3]],
  [ROWS, "$[?@.k == $[1].k].k", [2]],
  [ROWS, "$[?length(@.s) == 3 && count(@.l[*]) == 2 && value(@..s) > 'b'].k", [4]],
  [ROWS, "$[?match(@.s, 'b\\\\p{Ll}')].k", []],
  [ROWS, "$[?search(@.s, 'b\\\\p{Ll}')].k", [4]],
  ['[{"k":1,"a":{"x":[0],"y":1},"b":{"y":1.0,"x":[-0]}},{"k":2,"a":[1],"b":[2]}]', "$[?@.a == @.b].k", [1]],
  ['["\\uffff", "😀"]', "$[?@ > '\uffff']", ["😀"]],
  ['["a\\rb", "a😀b", "1"]', "$[?match(@, 'a.b')]", ["a😀b"]],
  ['["1", "a"]', "$[?match(@, '\\\\d') || match(@, '(?i)A') || match(@, '(a')]", []],
  ["[9007199254740992, 9007199254740993]", "$[?@ == 9007199254740993]", [9007199254740993n]],
  ["[9007199254740992.0, 9007199254740993]", "$[?@ < 9007199254740993]", [9007199254740992]],
])("in %s, %s finds %o", (text, jsonPath, expected) => expect(valuesIn(text, jsonPath)).toEqual(expected));

it.each([
  ["a", 0],
  [" $", 0],
  ["$ ", 1],
  ["$.a.", 4],
  ["$.1", 2],
  ["$[01]", 2],
  ["$[9007199254740992]", 2],
  ["$[1 2]", 4],
  ["$['a", 2],
  ["$['\\x']", 3],
  ["$['\\ud800']", 2],
  ["$[?@.a = 1]", 7],
  ["$[?@.* == 1]", 3],
  ["$[?1]", 3],
  ["$[?length(@)]", 3],
  ["$[?count(1) == 1]", 9],
  ["$[?match(@)]", 3],
  ["$[?match(@, 'a') == true]", 3],
  ["$[?match(@, 'a{1001}')]", 12],
  ["$[?constructor(@)]", 3],
  ["$[(@.length-1)]", 2],
  [`$[?${"(".repeat(1e4)}`, 103],
])("refuses %.40s at its fault", (jsonPath, offset) => {
  expect(errorOf(() => query([], jsonPath))).toMatchObject({ code: "INVALID_PATH", position: { offset } });
});

it("runs a pattern that backtracking would never finish", () => {
  const doc = { pattern: "(a+)+b", texts: ["a".repeat(5000), "aab"] };
  expect(query(doc, "$.texts[?search(@, $.pattern)]")).toEqual([{ path: ["texts", 1], value: "aab" }]);
});

it("gives live values, pushed objects too, and finds no inherited property", () => {
  const doc = unmarshal('[{"a": 1}]');
  doc.root.push({ a: 2 });
  for (const { value } of query(doc, "$[?@.a]")) value.set("b", 0);
  expect(JSON.parse(marshal(doc))).toEqual([
    { a: 1, b: 0 },
    { a: 2, b: 0 },
  ]);
  expect(query(parse('[{}, [], "s"]'), "$[*]['length', 'constructor', 'size']")).toEqual([]);
});

describe("visit", () => {
  const visited = (answer) => {
    const paths = [];
    visit(unmarshal('{"b": [1, {"c": 2}], "1": null}'), (value, path) => {
      paths.push(path.join("/"));
      return answer(value);
    });
    return paths;
  };

  it("goes through every value in order", () =>
    expect(visited(() => false)).toEqual(["", "b", "b/0", "b/1", "b/1/c", "1"]));
  it("skips", () => expect(visited((value) => Array.isArray(value) && "skip")).toEqual(["", "b", "1"]));
  it("stops", () => expect(visited((value) => value === 1 && "stop")).toEqual(["", "b", "b/0"]));
});
