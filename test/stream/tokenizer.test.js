import { describe, expect, it } from "vitest";
import { OrdocError, parse } from "../../src/index.js";
import { select, Tokenizer } from "../../src/stream/index.js";
import { FIXTURES } from "../support/fixtures.js";
import { errorOf } from "../support/helpers.js";
import { describe as describeValue } from "../support/judges.js";
import { mutate } from "../support/mutate.js";
import { forSeeds, splitRandomly } from "../support/random.js";

const LONG_TOKENS = {
  name: "long tokens",
  format: "json5",
  text: `{${"𝒳a\\u0062".repeat(6)}: [-${"12".repeat(12)}.${"0".repeat(20)}e+${"0".repeat(20)}, 0x${"aE0".repeat(9)},
    "${"x\\\\".repeat(9)}\\u00e9\\\r\n\\0 😀 and a long tail"], /* ${"*".repeat(30)} **/ // ${"/".repeat(30)}\r\n}`,
};

function outcome(chunks, format) {
  const tokenizer = new Tokenizer({ format });
  try {
    return [...chunks.flatMap((chunk) => tokenizer.write(chunk)), ...tokenizer.end()];
  } catch (error) {
    if (!(error instanceof OrdocError)) throw error;
    return { code: error.code, position: error.position };
  }
}

describe("Tokenizer", () => {
  it("gives tokens with offsets, text and value", () => {
    expect(outcome(['{"\\u00e9":[1.', "0,tr", "ue]}"])).toEqual([
      { type: "{", start: 0, end: 1, text: "{" },
      { type: "key", start: 1, end: 9, text: '"\\u00e9"', value: "é" },
      { type: "[", start: 10, end: 11, text: "[" },
      { type: "number", start: 11, end: 14, text: "1.0", value: 1 },
      { type: "boolean", start: 15, end: 19, text: "true", value: true },
      { type: "]", start: 19, end: 20, text: "]" },
      { type: "}", start: 20, end: 21, text: "}" },
    ]);
  });

  it.each([...FIXTURES.filter(({ format }) => format !== "yaml"), LONG_TOKENS])(
    "gives the same tokens or fault for any split of $name",
    { tags: "slow" },
    ({ text: original, format }) => {
      expect(outcome([original], format).length).toBeGreaterThan(5);
      forSeeds(300, (random) => {
        const text = (random.chance(0.5) ? original : mutate(original, random)).toWellFormed();
        const whole = outcome([text], format);
        const chunks = splitRandomly(random.chance(0.5) ? text : Buffer.from(text), random, random.pick([1, 5, 40]));
        expect(outcome(chunks, format)).toEqual(whole);
        if (whole.code) expect(errorOf(() => parse(text, { format }))).toMatchObject(whole);
        else expect(() => parse(text, { format })).not.toThrow();
      });
    },
  );

  it("refuses bad UTF-8, long tokens past the limit, and use after the end", () => {
    expect(outcome([Buffer.from('[\n"a'), Buffer.from([0xff])])).toEqual({
      code: "INVALID_ENCODING",
      position: { offset: 4, line: 2, column: 3 },
    });
    expect(outcome([Buffer.from([0x31, 0xc3])]).code).toBe("INVALID_ENCODING");
    expect(errorOf(() => new Tokenizer({ maxBytes: 5 }).write('"123456')).code).toBe("MAX_BYTES");
    const tokenizer = new Tokenizer({ lines: true });
    tokenizer.end();
    expect(errorOf(() => tokenizer.write("1")).code).toBe("INVALID_ARGUMENT");
  });
});

describe("select", () => {
  const TEXT = '{"a":[{"id":1},{"\\u0069d":{"id":12345678901234567890,"2":0,"1":0}}],"*":{"id":"x"}}';
  const collect = async (values) => {
    const found = [];
    for await (const value of values) found.push(describeValue(value));
    return found;
  };

  it.each([
    ["a[*].id", ["1", '{"id":12345678901234567890,"2":0,"1":0}']],
    ["**.id", ["1", '{"id":12345678901234567890,"2":0,"1":0}', "12345678901234567890", '"x"']],
    ['["*"]', ['{"id":"x"}']],
    ["/a/0", ['{"id":1}']],
    ["nothing", []],
  ])("%s", async (pattern, expected) => {
    for (const source of [TEXT, [...TEXT], new Response(TEXT).body])
      expect(await collect(select(source, pattern))).toEqual(expected);
  });

  it("holds only what matches", async () => {
    const chunks = [
      '{"skip":["',
      ...Array(50).fill("x".repeat(100)),
      '"],"text":"',
      ...Array(50).fill("x".repeat(100)),
      '","a":1}',
    ];
    expect(await collect(select(chunks, "a", { maxBytes: 200 }))).toEqual(["1"]);
    await expect(collect(select(chunks, "skip", { maxBytes: 200 }))).rejects.toMatchObject({ code: "MAX_BYTES" });
  });

  it("gives the matches before a fault, and then the fault", async () => {
    const values = select("[1, oops]", "*");
    expect((await values.next()).value).toBe(1);
    await expect(values.next()).rejects.toMatchObject({ code: "UNEXPECTED_TOKEN", position: { column: 5 } });
  });

  it("cancels its source when the loop is left", async () => {
    let isCancelled = false;
    const cancel = () => {
      isCancelled = true;
    };
    const source = new ReadableStream({ pull: (controller) => controller.enqueue("1\n"), cancel });
    for await (const value of select(source, "", { lines: true })) if (value === 1) break;
    expect(isCancelled).toBe(true);
  });
});
