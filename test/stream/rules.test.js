import { describe, expect, it } from "vitest";
import { JsonMap, rawNumber, rewrite, rewriteText, select } from "../../src/stream/index.js";
import { Rewriter } from "../../src/stream/rewriting/rewriter.js";
import { errorOf } from "../support/helpers.js";

/** The output, which must be the same when the input comes byte by byte. */
function rewritten(text, rules, options = {}) {
  const whole = rewriteText(text, [rules].flat(), options);
  const rewriter = new Rewriter([rules].flat(), options);
  const pieces = [...Buffer.from(text)].map((byte) => rewriter.write(Buffer.of(byte), false));
  expect(pieces.join("") + rewriter.write("", true)).toBe(whole);
  return whole;
}

const faultOf = (text, rules, options) => errorOf(() => rewriteText(text, [rules].flat(), options));

describe("a malformed rule is refused at once, by its number and key", () => {
  it.each([
    [{ path: "a", delete: true, when: () => false }, "INVALID_ARGUMENT", /unknown key "when"/],
    [{ path: "a", delete: true, ignorecase: true }, "INVALID_ARGUMENT", /unknown key "ignorecase"/],
    [{ path: "a", remove: true }, "INVALID_ARGUMENT", /unknown key "remove"/],
    [{ path: "a", set: 1, keep: [] }, "INVALID_ARGUMENT", /not set and keep/],
    [{ path: "a", delete: true, ignoreCase: "yes" }, "INVALID_ARGUMENT", /ignoreCase/],
    [{ path: "a", update: String, plain: 1 }, "INVALID_ARGUMENT", /plain/],
    [{ path: "a", delete: true, where: "x" }, "INVALID_ARGUMENT", /where/],
    [{ path: "a", delete: true, where: null }, "INVALID_ARGUMENT", /where/],
    [{ path: "a", delete: true, where: [] }, "INVALID_ARGUMENT", /where/],
    [{ path: "a", delete: true, where: { a: /x/ } }, "INVALID_VALUE", /where/],
    [{ path: "a", delete: true, where: { a: undefined } }, "INVALID_VALUE", /where/],
    [{ path: "a", delete: true, where: { "b.*.c": 1 } }, "INVALID_PATH", /where.*pattern/],
    [{ path: "a", keep: ["b", ""] }, "INVALID_PATH", /keep.*empty/],
    [{ path: "a", delete: true, where: async () => false }, "INVALID_ARGUMENT", /where.*async/],
    [{ path: "a", update: async () => 1 }, "INVALID_ARGUMENT", /update.*async/],
    [{ path: "a", rename: async () => "b" }, "INVALID_ARGUMENT", /rename.*async/],
    [{ path: "a", rename: 1 }, "INVALID_ARGUMENT", /rename/],
    [{ path: "a", keep: "id" }, "INVALID_ARGUMENT", /keep/],
    [{ path: "a", keep: ["id", 1] }, "INVALID_PATH", /keep/],
    [{ path: "a", keep: ["a..b"] }, "INVALID_PATH", /keep.*"a\.\*\*\.b"/],
    [{ path: "a", set: Number.NaN }, "INVALID_VALUE", /set/],
    [{ path: "a", add: { b: undefined } }, "INVALID_VALUE", /add/],
    [{ delete: true }, "INVALID_PATH", /path/],
    [{ path: "**.{a, b}", delete: true }, "INVALID_PATH", /path.*choice/],
    [{ path: "{a.b,c.d}", delete: true }, "INVALID_PATH", /path.*choice/],
    [{ path: "{a,{b,c}}", delete: true }, "INVALID_PATH", /path.*choice/],
    [{ path: "{a,b}".repeat(30), delete: true }, "INVALID_PATH", /path.*more than/],
    [{ path: "", rename: "a", where: {} }, "INVALID_PATH", /rename the root/],
    [{ name: "no pins", path: "a", delete: 1 }, "INVALID_ARGUMENT", /\("no pins"\)'s delete/],
    [new Map([["path", "a"]]), "INVALID_ARGUMENT", /an object/],
    [undefined, "INVALID_ARGUMENT", /an object/],
  ])("%o", (rule, code, words) => {
    const error = errorOf(() => rewrite([{ path: "z", delete: true }, rule]));
    expect([error.code, error.message.slice(0, 6)]).toEqual([code, "Rule 1"]);
    expect(error.message).toMatch(words);
  });

  it("but it may be described", () => {
    expect(rewritten('{"a":1}', { path: "a", delete: true, name: "n", description: "d", comment: "c" })).toBe("{}");
  });
});

describe("a step", () => {
  /** The keys that a pattern deletes, in a text that is long enough for the fast scanner. */
  function deletedKeys(path, keys, ignoreCase) {
    const record = JSON.stringify(Object.fromEntries([["first", 0], ...keys.map((key) => [key, 1])]));
    const text = `[${Array(Math.ceil(2 ** 15 / record.length)).fill(record)}]`;
    const output = rewriteText(Buffer.from(text), [
      { path: `**.${path}`.replace(".[", "["), ignoreCase, delete: true },
    ]);
    const left = JSON.parse(Buffer.from(output)).at(-2);
    return keys.filter((key) => !(key in left));
  }

  it.each([
    ["*_token", ["api_token", "_token", "é\n_token"], ["token", "api_tokens", "API_TOKEN"]],
    ["x-*-id", ["x-a-id", "x--id"], ["x-id"]],
    ["*ab*b", ["abb", "xabxb"], ["ab"]],
    ["{mail,pin}", ["mail", "pin", "{mail,pin}"], ["mailpin", ""]],
    ["{api,old}_{key,t*}", ["api_key", "old_t", "old_token"], ["api_", "key"]],
    ["{id}", ["id", "{id}"], ["i"]],
    ["größe*", ["größe2"], ["grösse"]],
    ['["*_x"]', ["*_x"], ["a_x"]],
    ['"{a,b}"', ["{a,b}"], ["a"]],
    ["*/*", ["*/*"], ["a/b"]],
    ["image/*", ["image/*"], ["image/png"]],
    ["/tiles/{x,y}", ["/tiles/{x,y}"], ["/tiles/x"]],
    ["{{name}}", ["{{name}}"], ["name"]],
  ])("%s", (path, matched, others) => {
    expect(deletedKeys(path, [...others, ...matched], false)).toEqual(matched);
  });

  it.each([
    ["token", ["token", "Token", "TOKEN", "to\u212aen"], ["tokens"]],
    ["*Secret", ["apisecret", "ſecreT"], ["secrets"]],
    ["straße", ["STRASSE", "Straße"], ["strase"]],
    ["*ς*", ["ΟΔΟΣ", "σα"], ["s"]],
    ["{É,k}", ["é", "\u212a"], ["e"]],
    ['["a b"]', ["A B"], ["ab"]],
  ])("%s in any case", (path, matched, others) => {
    expect(deletedKeys(path, [...others, ...matched], true)).toEqual(matched);
  });

  it("matches escaped keys and indexes", () => {
    expect(rewritten('{"a_\\u0054oken":1}', { path: "*_token", ignoreCase: true, delete: true })).toBe("{}");
    expect(rewritten("[0,1,2]", { path: "{0,2}", delete: true })).toBe("[1]");
  });

  it("ignores case only for its own rule", () => {
    const rules = [
      { path: "a", ignoreCase: true, set: 0 },
      { path: "b", set: 0 },
    ];
    expect(rewritten('{"A":1,"B":1}', rules)).toBe('{"A":0,"B":1}');
  });

  it("does not backtrack", () => {
    const text = `{"${"a".repeat(100_000)}c":1}`;
    expect(rewriteText(text, [{ path: `${"*a".repeat(40)}*b*c`, delete: true }])).toBe(text);
  });

  it("$ alone is the root", () => {
    expect(rewritten('{"$":{}}', { path: "$", add: { b: 2 } })).toBe('{"$":{},"b":2}');
  });
});

describe("keep", () => {
  it.each([
    ['{"pin":1, "id":1.0, "owner":{"mail":2, "name":{"a":3}}}', '{"id":1.0, "owner":{"name":{"a":3}}}'],
    ['{"owner":"secret","id":null}', '{"id":null}'],
    ['{"owner":null}', "{}"],
    ['{"owner":["secret",{"name":1}]}', '{"owner":[]}'],
    ['{"\\u0069d":1,"pin":2,"id":3,"ID":4}', '{"\\u0069d":1,"id":3}'],
    ['{\n  "pin": 1,\n  "id": 2,\n  "x": {}\n}', '{\n  "id": 2\n}'],
    ['["secret"]', "[]"],
    ['"secret"', ""],
  ])("leaves of %j only what is listed", (item, expected) => {
    expect(rewritten(`[${item}]`, { path: "*", keep: ["id", "owner.name"] })).toBe(`[${expected}]`);
  });

  it.each([
    [{ keep: ["tags.*.a"] }, '{"tags":[{"a":1}]}'],
    [{ keep: ["*_id"] }, '{"x_id":4}'],
    [{ keep: ["X_ID"], ignoreCase: true }, '{"x_id":4}'],
    [{ keep: [["tags", 1], "/x_id"] }, '{"tags":[3],"x_id":4}'],
    [{ keep: ["tags.0.a", "tags"] }, '{"tags":[{"a":1,"b":2},3]}'],
    [{ keep: [] }, "{}"],
  ])("takes patterns: %j", (rule, expected) => {
    expect(rewritten('{"tags":[{"a":1,"b":2},3],"x_id":4}', { path: "$", ...rule })).toBe(expected);
  });

  it("names the keys of the input, and comes before the other rules on its value", () => {
    const rules = [
      { path: "", add: { n: 1 } },
      { path: "", update: (map) => map.set("seen", [...map.keys()]) },
      { path: "", keep: ["a", "b", "z"] },
      { path: "", keep: ["a", "c", "z"] },
      { path: "a", rename: "x" },
      { path: "c", rename: "z" },
    ];
    expect(rewritten('{"a":1,"b":2,"c":3}', rules)).toBe('{"x":1,"n":1,"seen":["x","n"]}');
  });

  it("holds nothing", () => {
    const long = `"${"x".repeat(500)}"`;
    expect(rewritten(`{"a":[${long}],"b":${long}}`, { path: "", keep: ["a.*"] }, { maxBytes: 50 })).toBe(
      `{"a":[${long}]}`,
    );
  });

  it("lets no scalar root through", () => {
    expect(faultOf('"secret"', { path: "", keep: ["id"] }).code).toBe("INVALID_PATH");
    expect(rewritten('"secret"\n{"id":1}\n', { path: "", keep: ["id"] }, { lines: true })).toBe('{"id":1}\n');
  });
});

describe("where", () => {
  const TEXT = '{"x": {"on": true, "n": 1.0}, "y": {"on": false, "n": 2.0}}';
  const REST = '"y": {"on": false, "n": 2.0}}';

  describe.each([
    ["entries", { where: { on: true } }],
    ["a function", { where: (map) => map.get("on") }],
    ["a plain function", { where: ({ on }) => on, plain: true }],
    ["a function of the path", { where: (_, [key]) => key === "x" }],
  ])("as %s", (_, condition) => {
    it.each([
      [{ delete: true }, `{${REST}`],
      [{ set: 0 }, `{"x": 0, ${REST}`],
      [{ update: (value) => [value].length }, `{"x": 1, ${REST}`],
      [{ rename: "z" }, `{"z": {"on": true, "n": 1.0}, ${REST}`],
      [{ add: { n: 5 } }, `{"x": {"on": true, "n": 5}, ${REST}`],
      [{ keep: ["n"] }, `{"x": {"n": 1.0}, ${REST}`],
    ])("limits %o", (verb, expected) => {
      expect(rewritten(TEXT, { path: "*", ...verb, ...condition })).toBe(expected);
    });
  });

  it.each([
    [{ a: 1 }, '{"a":1.0}', '{"a":"1"}'],
    [{ a: null }, '{"a":null}', "{}"],
    [{ a: 1, b: 2 }, '{"b":2,"a":1,"c":3}', '{"a":1}'],
    [{ a: { x: 1, y: [2] } }, '{"a":{"y":[2],"x":1}}', '{"a":{"x":1,"y":[2],"z":3}}'],
    [{ "a.b": 1 }, '{"a":{"b":1}},{"a.b":1}', '{"a":1}'],
    [{ a: 12345678901234567891n }, '{"a":12345678901234567891}', '{"a":12345678901234567890}'],
    [new Map([["a", rawNumber("1.50")]]), '{"\\u0061":1.5}', "[1.5],1.5,null"],
  ])("compares the entries %o", (where, equal, others) => {
    expect(rewritten(`[${equal},${others}]`, { path: "*", where, delete: true })).toBe(`[${others}]`);
  });

  it("sees the input, whatever other rules or conditions do to it", () => {
    const rules = [
      { path: "**.role", delete: true },
      { path: "*", where: (user) => user.clear(), set: 0 },
      { path: "*", where: { role: "admin" }, delete: true },
    ];
    expect(rewritten('[{"role":"admin"},{"role":"guest","id":1}]', rules)).toBe('[{"id":1}]');
  });

  it("leaves out lines", () => {
    const rule = { path: "$", where: { level: "debug" }, delete: true };
    const debug = '{"level":"debug"}';
    expect(rewritten(`${debug} \r\n1\r\n${debug}\n\n${debug}\n22\n${debug}`, rule, { lines: true })).toBe(
      "1\r\n\n22\n",
    );
    expect(rewritten(`${debug}\r1\r2`, [rule, { path: "", set: 0 }], { lines: true })).toBe("0\r0");
    expect([rewritten("{}", rule), faultOf(debug, rule).code]).toEqual(["{}", "INVALID_PATH"]);
  });

  it("holds its value within maxBytes, but no array for entries", () => {
    const text = `[${Array(50).fill('{"a":1}')}]`;
    expect(faultOf(text, { path: "", where: () => false, set: 0 }, { maxBytes: 50 }).code).toBe("MAX_BYTES");
    expect(rewritten(text, { path: "**", where: { a: 1 }, delete: true }, { maxBytes: 50 })).toBe("[]");
  });

  it("follows nested matches to the deepest level", { tags: "slow" }, () => {
    const nested = (inner) => "[".repeat(511) + inner + "]".repeat(511);
    expect(rewriteText(nested("null,1"), [{ path: "**", where: (value) => value === null, delete: true }])).toBe(
      nested("1"),
    );
  });

  it("refuses a promise, which would count as true", () => {
    const where = () => Promise.reject(new Error("late"));
    expect(faultOf("[1]", { path: "*", where, delete: true }).message).toMatch(/Rule 0's where .*promise/);
  });
});

describe("rename with a function", () => {
  const camelCase = (key) => key.replace(/_(.)/g, (_, letter) => letter.toUpperCase());

  it("gets each key, after the rules before it", () => {
    const rules = [
      { path: "a_b", rename: "x_y" },
      { path: "**.*", rename: camelCase },
    ];
    expect(rewritten('{"a_b":[{"c_d":1.0,"\\u0065":2}]}', rules)).toBe('{"xY":[{"cD":1.0,"\\u0065":2}]}');
  });

  it.each(['{"aB":1,"a_b":2}', '{"a_b":1,"aB":2}'])(
    "finds the clash in %s, among keys that no pattern names",
    (map) => {
      const text = `[${Array(5000).fill('{"c":1}')},${map},0]`;
      expect(faultOf(text, { path: "**.a_b", rename: camelCase }).code).toBe("KEY_EXISTS");
    },
  );

  it("must give a string", () => {
    expect(faultOf('{"a":1}', { path: "a", rename: (key) => ({})[key] }).message).toMatch(
      /Rule 0's rename must be a string/,
    );
  });
});

describe("update", () => {
  const USER = '{"id": 1.0, "token": "t", "hash": "h", "contents": "c", "owner": {"pin": 1}}';
  const after = (change) => (value) => {
    change(value);
    return value;
  };

  it.each([
    ["token", after((user) => Object.assign(user, { token: "*" }))],
    ["token", after((user) => delete user.token)],
    ["token", (user) => (user.token ? 0 : user)],
    ["added", after((user) => Object.assign(user, { added: 1 }))],
    ["hash", after((user) => Object.assign(user, { hash: "*" }))],
    ["contents", after((user) => Object.assign(user, { contents: "*" }))],
    ["pin", after((user) => Object.assign(user.get("owner"), { pin: 0 }))],
    ["token", (user) => ({ wrapped: [Object.assign(user.clone(), { token: "*" })] })],
  ])("refuses %s as a property of a JsonMap (%#)", (key, update) => {
    const words = new RegExp(`Rule 0's update used "${key}".*plain: true`);
    expect(faultOf(USER, { path: "", update }).message).toMatch(words);
    expect(faultOf(`[${USER}]`, { path: "", update: (users) => users.map(update) }).message).toMatch(words);
  });

  it("as where does", () => {
    expect(faultOf(USER, { path: "", where: (user) => user.token, set: 0 }).message).toMatch(/where used "token"/);
  });

  it("works on a map whose keys are named like members", () => {
    const names = [
      "size",
      "get",
      "length",
      "then",
      "value",
      "root",
      "node",
      "note",
      "slot",
      "holder",
      "__proto__",
      "0",
    ];
    const text = `{${names.map((name) => `"${name}":{}`)}}`;
    const update = (map) => [map.set("value", new JsonMap([["size", map.size]])), map.length ?? null];
    expect(rewritten(text, { path: "", update })).toBe(`[${text.replace('"value":{}', '"value":{"size":12}')},null]`);
  });

  it.each([false, true])("lets no hidden value of a repeated key through (plain: %s)", (plain) => {
    const text = '{"t": "A", "o": {"t": "B"}, "n": 1.0, "\\u0074": "*", "o": [{"t": "C", "t": "*"}]}';
    expect(rewritten(text, { path: "", plain, update: (map) => map })).toBe('{"t": "*", "o": [{"t": "*"}], "n": 1.0}');
  });

  it.each([
    [({ token, hash, contents, ...rest }) => ({ ...rest, n: 2 }), '{"id": 1.0, "owner": {"pin": 1}, "n": 2}'],
    [after((user) => Object.assign(user.owner, { pin: 0 })), USER.replace('"pin": 1', '"pin": 0')],
    [after((user) => delete user.token), USER.replace('"token": "t", ', "")],
  ])("with plain objects keeps the bytes of what it leaves (%#)", (update, expected) => {
    expect(rewritten(USER, { path: "", plain: true, update })).toBe(expected);
  });

  it.each([false, true])("must return a value, at once (plain: %s)", (plain) => {
    expect(faultOf("[1]", { path: "*", plain, update: () => {} })).toMatchObject({ code: "INVALID_VALUE", path: [0] });
    expect(faultOf("[1]", { path: "*", plain, update: () => Promise.resolve(1) }).code).toBe("INVALID_ARGUMENT");
  });
});

it("select gives paths on request", async () => {
  const found = [];
  for await (const match of select(['{"12":[{"a_i', 'd":{"b_id":2}}]}'], "**.*_id", { paths: true })) found.push(match);
  expect(found).toEqual([
    { path: ["12", 0, "a_id"], value: new JsonMap([["b_id", 2]]) },
    { path: ["12", 0, "a_id", "b_id"], value: 2 },
  ]);
});

describe("a key that is named like a member of JsonMap", () => {
  const update = (change) => rewriteText('{"version":1,"filter":2}', [{ path: "$", update: change }]);

  it.each(["version", "filter"])("cannot be assigned or deleted as the property %s", (key) => {
    for (const misuse of [(map) => Object.assign(map, { [key]: 0 }), (map) => delete map[key] && map]) {
      expect(errorOf(() => update(misuse))).toMatchObject({
        code: "INVALID_ARGUMENT",
        message: expect.stringContaining("plain: true"),
      });
    }
  });

  it("leaves that member working", () => {
    expect(update((map) => map.filter((_, key) => key === "filter"))).toBe('{"filter":2}');
  });
});
