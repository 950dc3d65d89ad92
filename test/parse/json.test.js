import { describe, expect, it } from "vitest";
import * as ordoc from "../../src/index.js";
import { FIXTURES, fixture } from "../support/fixtures.js";
import { errorOf } from "../support/helpers.js";
import { checkVerdict, mutate } from "../support/mutate.js";
import { forSeeds } from "../support/random.js";

const { marshal, parse, unmarshal, unmarshalAll } = ordoc;

describe("values", () => {
  it("keep order, big integers and bytes", () => {
    const text = '{"b":1.0,"10":12345678901234567890,"2":"\\u00e9"}';
    const doc = unmarshal(text);
    expect([...doc.root]).toEqual([
      ["b", 1],
      ["10", 12345678901234567890n],
      ["2", "é"],
    ]);
    expect([marshal(doc), doc.source("b")]).toEqual([text, "1.0"]);
  });

  it("are bigints only past the safe range", () => {
    expect(parse("[9007199254740991,9007199254740992,-9007199254740993,1e20,-0]")).toEqual([
      2 ** 53 - 1,
      2n ** 53n,
      -(2n ** 53n) - 1n,
      1e20,
      -0,
    ]);
  });

  it("follow JSON5", () => {
    expect(parse(fixture("garden.json5"), { format: "json5" }).toObject()).toEqual({
      beds: [1, 0.5, 5, 255, -Infinity, Number.NaN],
      "first sowing": "it's April, or May",
      größe: "2 m",
      $id: null,
    });
  });

  it("of a repeated key are the last, in the first one's place", () => {
    const text = '{"a":1,"b":2,"\\u0061":3}';
    const doc = unmarshal(text);
    expect([...doc.root]).toEqual([
      ["a", 3],
      ["b", 2],
    ]);
    expect(doc.diagnostics).toMatchObject([
      { code: "DUPLICATE_KEY", severity: "warning", path: ["a"], position: { offset: 13 } },
    ]);
    expect(errorOf(() => parse(text, { duplicateKeys: "error" })).code).toBe("DUPLICATE_KEY");
  });

  it("are the same when a text is long enough to be scanned in pieces", () => {
    const value = Array.from({ length: 3000 }, (_, index) => ({
      [`k${index}`]: [index * 1.5e-9, "é\\\n".repeat(index % 9), index % 2 === 0],
    }));
    const text = JSON.stringify(value);
    expect(JSON.stringify(parse(text))).toBe(text);
    expect(errorOf(() => parse(`${text.slice(0, -1)}}`)).position.offset).toBe(text.length - 1);
  });
});

describe("formats", () => {
  it.each([
    ["a.JSON", "{}", "json"],
    ["tsconfig.json", "{} // c", "jsonc"],
    ["a.json5", "{}", "json5"],
    ["a.Yml", "{}", "yaml"],
    [".rc", "a: 1", "yaml"],
    [".rc", "{a: 1}", "json5"],
    [".rc", "[1,]", "jsonc"],
  ])("%s holding %j is %s", (filename, text, format) => expect(unmarshal(text, { filename }).format).toBe(format));

  it("never retries broken JSON as YAML", () => {
    expect(errorOf(() => parse('{"a": oops}', { filename: ".rc" }))).toMatchObject({
      code: "UNEXPECTED_TOKEN",
      filename: ".rc",
    });
  });

  it("JSON Lines gives documents that hold every byte and stay on their lines", () => {
    const docs = unmarshalAll('{}\r\n\r\n{"a":1}\r\n');
    docs[0].set("b", [1]);
    expect(marshal([...docs, unmarshal("2"), unmarshal("3")])).toBe('{"b": [1]}\r\n\r\n{"a":1}\r\n2\r\n3');
  });

  it("an empty JSONC text is an empty document", () => {
    expect(unmarshal("// c\n", { format: "jsonc" })).toMatchObject({ isEmpty: true, root: null });
  });
});

describe("bad input", () => {
  it.each([
    ["{\n  // c\n}", "COMMENT_NOT_ALLOWED", 2, 3, "jsonc"],
    ["[1,\r\n]", "TRAILING_COMMA", 2, 1, "remove it"],
    ["{a:1}", "UNEXPECTED_TOKEN", 1, 2, "json5"],
    ["[1\r2]", "UNEXPECTED_TOKEN", 2, 1, "comma"],
    ["[01]", "INVALID_NUMBER", 1, 2, "quotes"],
    ['"a\\qb"', "INVALID_STRING", 1, 4, "backslash"],
    ['"a\nb"', "INVALID_STRING", 1, 3, "close it"],
    ['{"a":', "UNEXPECTED_END", 1, 6, "cut off"],
    ["{“a”:1}", "UNEXPECTED_TOKEN", 1, 2, "straight"],
    ["```json\n{}", "UNEXPECTED_TOKEN", 1, 1, "Markdown"],
    ["", "UNEXPECTED_END", 1, 1, "empty"],
  ])("%j is %s", (text, code, line, column, advice) => {
    expect(errorOf(() => parse(text))).toMatchObject({
      code,
      position: { line, column },
      message: expect.stringContaining(advice),
    });
  });

  it("has a short excerpt without control characters", () => {
    expect(errorOf(() => parse('["\x1b[31m"]')).excerpt).toBe('["␛[31m"]\n  ^');
    expect(errorOf(() => parse(`[${"1,".repeat(999)}?${",1".repeat(999)}]`)).excerpt.length).toBeLessThan(130);
  });

  it("names wrong arguments", () => {
    const calls = [
      () => parse(5),
      () => parse("1", { format: "xml" }),
      () => parse("1", { maxDepth: -1 }),
      () => marshal({}),
      () => parse("1", null),
    ];
    expect(calls.map((call) => errorOf(call).code)).toEqual(calls.map(() => "INVALID_ARGUMENT"));
  });

  it.each(FIXTURES)(
    "mutations of $name get another parser's verdict and values",
    { tags: "slow" },
    ({ text, format }) => {
      const verdicts = new Set();
      forSeeds(400, (random) => verdicts.add(checkVerdict(ordoc, mutate(text, random), format)));
      expect(verdicts.size).toBe(2);
    },
  );
});

it("a long array of numbers keeps its big integers and zeros", () => {
  const numbers = "1.5,".repeat(20);
  expect(parse(`[${numbers}-0,[1e999,0.12345678901234567890]]`).slice(20)).toEqual([
    -0,
    [Infinity, 0.12345678901234568],
  ]);
  expect(parse(`[${numbers}[-9007199254740993]]`).at(-1)).toEqual([-9007199254740993n]);
});
