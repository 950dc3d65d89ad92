/** @module-tag slow */
/** Inputs at and just past each fixed number of the readers. */
import JSON5 from "json5";
import { describe, expect, it } from "vitest";
import { parseDocument } from "yaml";
import { marshal, marshalBytes, parse, stringify, unmarshal, unmarshalAll } from "../../src/index.js";
import { errorOf } from "../support/helpers.js";

const YAML = { format: "yaml" };
const LENIENT = { format: "yaml", lenient: true };
const lines = (count, line) => Array.from({ length: count }, (_, index) => line(index)).join("");
const range = (from, to) => Array.from({ length: to - from + 1 }, (_, index) => from + index);
const plain = (value) => JSON.parse(stringify(value));
const lenient = (text) => unmarshal(text, LENIENT);
const tolerant = (text, format = "yaml") => unmarshal(text, { format, tolerant: true });
const faultLines = (doc) => doc.diagnostics.map(({ position }) => position.line);

describe("JSON", () => {
  it("integers are added up digit by digit below 10 characters, and are doubles up to 15", () => {
    for (const digits of range(8, 17).map((count) => "9".repeat(count))) {
      const exact = digits.length <= 15 ? Number(digits) : BigInt(digits);
      expect(parse(`[${digits},-${digits}]`)).toEqual([exact, -exact]);
      expect(parse(`[${"0,".repeat(20)}${digits},-${digits}]`).slice(20)).toEqual([exact, -exact]);
    }
  });

  it.each([14, 15, 16])("an array of 16 nodes or more, down to 4 levels, is read at once: %i numbers", (count) => {
    for (const depth of range(1, 6)) {
      const nest = (last) => `${"[".repeat(depth)}${"0.5,".repeat(count - 1)}${last}${"]".repeat(depth)}`;
      expect(parse(nest(1))).toEqual(JSON.parse(nest(1)));
      expect(parse(nest("9007199254740993")).flat(depth).at(-1)).toBe(9007199254740993n);
    }
  });

  it.each([2 ** 10, 2 ** 14, 2 ** 21])("the fast scanner starts at 1 or 16 KiB, and keeps 2 MiB: %i", (size) => {
    for (const length of range(size - 1, size + 1)) {
      const filler = "x".repeat(length - '["é",12]'.length);
      const text = `["é${filler}",12]`;
      for (const input of [text, Buffer.from(text)]) {
        expect(marshal(unmarshal(input).set([1], 3)) === `["é${filler}",3]`).toBe(true);
        expect(errorOf(() => parse(input.slice(0, -1))).code).toBe("UNEXPECTED_END");
      }
    }
  });

  it("the slow scanner reads 16 KiB at a time, and a token may lie across the cut", () => {
    const tokens = String.raw`{aLongKeyWithoutQuotes\u00e9: -1234567890.1234567e+10, b: 'a string of some length\u00e9'}`;
    for (const before of range(2 ** 14 - tokens.length, 2 ** 14 + 66)) {
      const text = " ".repeat(before) + tokens;
      expect(plain(parse(text, { format: "json5" }))).toEqual(JSON5.parse(tokens));
    }
  });

  it("undecoded bytes have a checkpoint every 32 units", () => {
    for (const before of range(0, 66)) {
      const text = (value) => `["${"x".repeat(before)}😀€é",${value},"${"é".repeat(2 ** 14)}"]`;
      const bytes = marshalBytes(unmarshal(Buffer.from(text(1))).set([1], 22));
      expect(Buffer.from(text(22)).equals(bytes)).toBe(true);
    }
  });

  it("the fast scanner's memory grows by 1 MiB at least when its nodes fill it", () => {
    const text = `[${"[],".repeat(300_000)}7]`;
    expect(stringify(parse(text)) === text).toBe(true);
  });

  it.each([2 ** 31 - 1, 2 ** 31, 2 ** 32 + 1])("the fast scanner counts depth in 31 bits: maxDepth %i", (maxDepth) => {
    expect(parse(`[[[1]]]${" ".repeat(2 ** 14)}`, { maxDepth })).toEqual([[[1]]]);
  });

  it.each([100_000, 100_001])("a format is told from content down to 100,000 levels: %i", (depth) => {
    expect(errorOf(() => parse("[".repeat(depth) + "]".repeat(depth), { filename: "a" })).code).toBe("MAX_DEPTH");
  });
});

describe("any format", () => {
  it.each([4095, 4096, 8192])("the tables of nodes start with 4,096 rows and then double: %i items", (count) => {
    const items = range(1, count).map(String);
    expect(parse(JSON.stringify(items), { format: "json5" })).toEqual(items);
    const text = items.map((item) => `- &a${item} !!str ${item}\n`).join("");
    expect(parse(`${text}- *a${count}\n`, YAML)).toEqual([...items, String(count)]);
  });

  it("UTF-16 is decoded 8,192 units at a time, and a pair may lie across the cut", () => {
    for (const before of range(8188, 8192)) {
      const value = `${"x".repeat(before)}😀`;
      expect(parse(Buffer.from(`"${value}"`, "utf16le"))).toBe(value);
    }
  });

  it.each([
    [40, ""],
    [41, "…"],
  ])("an excerpt shows 40 characters on each side: %i", (count, dots) => {
    const { excerpt } = errorOf(() => parse(`${" ".repeat(count)}${"?".repeat(count)}`));
    expect(excerpt).toBe(`${dots}${" ".repeat(40)}${"?".repeat(40)}${dots}\n${" ".repeat(40 + dots.length)}^`);
  });

  it("the start of a line is searched for 200 characters back, and then looked up", () => {
    for (const length of range(185, 205)) {
      const text = `{\n    "${"k".repeat(length)}": {\n      "a": 1\n    }\n}`;
      expect(marshal(unmarshal(text).set(["k".repeat(length), "b"], [2]))).toBe(
        text.replace('"a": 1', '"a": 1,\n      "b": [\n          2\n      ]'),
      );
    }
  });

  it.each([
    [60, ""],
    [61, "…"],
  ])("a message shows 60 characters of a string: %i", (length, dots) => {
    expect(errorOf(() => parse("1", { format: "x".repeat(length) })).message).toContain(`"${"x".repeat(60)}${dots}"`);
  });

  it.each([
    [5, "[1, 2, 3, 4, 5]"],
    [6, "[1, 2, 3, 4, 5, …]"],
  ])("a message shows 5 items of an array: %i", (count, shown) => {
    expect(errorOf(() => parse("1", { format: range(1, count) })).message).toContain(shown);
  });
});

describe("YAML", () => {
  it("the scanner takes keys of 1,000 characters, and YAML allows 1,024", () => {
    for (const key of [1000, 1001, 1024].map((length) => "k".repeat(length))) {
      expect(plain(parse(`a: 1\n${key}: 2\n`, YAML))).toEqual({ a: 1, [key]: 2 });
      expect(lenient(`{{ if .a }}\n${key.slice(1)}: 2\n{{ end }}\n`).diagnostics).toHaveLength(1);
    }
    const text = `a: 1\n${"k".repeat(1025)}: 2\n`;
    expect(errorOf(() => parse(text, YAML)).position.line).toBe(2);
    expect(lenient(`{{ if .a }}\n${text}{{ end }}\n`).diagnostics).toHaveLength(2);
  });

  it.each([2 ** 18, 2 ** 18 + 1])("rare syntax goes to yaml with all its text up to 256 KiB: %i", (length) => {
    const start = `? [k]\n: 0\n${lines(40, (index) => `k${index}: ${"v".repeat(index + 1)}\n? [${index}]\n: 0\n`)}z: `;
    const text = `${start}${"x".repeat(length - start.length - 1)}\n`;
    const doc = unmarshal(text, YAML);
    expect(range(0, 39).map((index) => doc.get(`k${index}`).length)).toEqual(range(1, 40));
    expect([doc.root.size, marshal(doc.set("z", 1))]).toEqual([82, `${start}1\n`]);
  });

  it.each([2, 3, 4])("yaml gets a large text 3 times with stand-ins, then whole: %i wrong ones", (count) => {
    // The scanner takes the items for well indented, until it is told their place.
    const items = `${"a".repeat(20)}, ${"b".repeat(20)}`;
    const text = `${lines(count, (index) => `k${index}:\n  [j]: [${items},\n  ${items}]\n`)}z: ${"x".repeat(2 ** 18)}\n`;
    const [expected] = parseDocument(text).errors;
    expect(errorOf(() => parse(text, YAML))).toMatchObject({
      code: "BAD_INDENT",
      position: { offset: expected.pos[0] },
    });
  });

  it.each([
    [20, 60n ** 20n],
    [21, `1${":00".repeat(21)}`],
  ])("a number in base 60 has at most 20 colons: %i", (count, value) => {
    expect(parse(`1${":00".repeat(count)}`, { ...YAML, yamlVersion: "1.1" })).toBe(value);
  });

  it.each([
    [1023, 1],
    [1025, 1027],
  ])("a no-break space is blamed across 1,024 characters of white space: %i blank lines", (count, line) => {
    const { position } = errorOf(() => parse(`b:\xa02 # c\n${"\n".repeat(count)}c: 3\n`, YAML));
    expect(position.line).toBe(line);
  });

  it("a message of yaml is cut after 160 characters", () => {
    const reasonFor = (length) => errorOf(() => parse(`!${"h".repeat(length)}!a 1`, YAML)).reason;
    const whole = `Could not resolve tag: !${"h".repeat(134)}!a`;
    expect([whole.length, reasonFor(134)]).toEqual([160, whole]);
    expect(reasonFor(135)).toBe(`Could not resolve tag: !${"h".repeat(135)}!…`);
  });
});

describe("lenient YAML", () => {
  const CONDITION = "{{ if .a }}\na: 1\n{{ end }}\n";

  it("a template may nest 100 blocks", () => {
    const nested = (depth) => `${"{{ if .a }}\n".repeat(depth)}a: 1\n${"{{ end }}\n".repeat(depth)}`;
    expect(plain(lenient(nested(100)))).toEqual({ a: 1 });
    expect(errorOf(() => lenient(nested(101))).code).toBe("UNEXPECTED_TOKEN");
  });

  it("a text with more than 250,000 actions is no template", () => {
    expect(errorOf(() => lenient(`${CONDITION}b: x${"{{a}}".repeat(249_999)}\n`)).position.line).toBe(1);
  });

  it("a template is read at most 48 times, twice for each condition whose branches clash", () => {
    const clashing = (count) =>
      lines(count, (index) => `k${index}:\n{{ if .a }}\n  - 1\n{{ else }}\n  b: 1\n{{ end }}\n`);
    expect([...lenient(clashing(23)).root.values()]).toEqual(Array(23).fill([1]));
    expect(errorOf(() => lenient(clashing(24))).code).toBe("BAD_INDENT");
  });

  it.each(["<%", "{#"])(
    "the search for closers may read the text 8 times in vain: 400 times %s cost once",
    (opener) => {
      const text = `${CONDITION}${lines(400, (index) => `k${index}: a${opener} b\n`)}b: {{ .b }}\n`;
      expect(lenient(text).get("b")).toBe("{{ .b }}");
    },
  );

  it("a text that costs that search more is refused, not read as half a template", () => {
    const text = (count) => `${CONDITION}k: a${" {{".repeat(count)}\nc: {{ .c }}\nb: {{ .b }}\n`;
    expect(lenient(text(100)).get("b")).toBe("{{ .b }}");
    expect(errorOf(() => lenient(text(400))).position.line).toBe(1);
  });

  it("the mask is turned into text 8,192 characters at a time", () => {
    for (const before of range(8155, 8165)) {
      const doc = lenient(`${CONDITION}#${"x".repeat(before)}\nb: {{ .b }}\n`);
      expect(plain(doc)).toEqual({ a: 1, b: "{{ .b }}" });
    }
  });

  describe.each([1, 300])("nothing depends on the length of a name or of white space: %i", (length) => {
    const [name, space] = ["n".repeat(length), " ".repeat(length)];

    it.each([
      ["before a comment", `{{-${space}/* it's }}\nb: 2\n*/}}\na: 1\n`, { a: 1 }],
      ["after a comment", `{{/* c */${space}-}}\na: 1\n{{/* d */}}\nb: 2\n`, { a: 1, b: 2 }],
      ["before a statement", `a: x {%${space}if b %} # c {% endif %}\n`, { a: `x {%${space}if b %} # c {% endif %}` }],
      ["in Maven's placeholder", `a: @${name}@\n`, { a: `@${name}@` }],
      [
        "in a key after a lost closer",
        `${CONDITION}b: x {{ .b\n${name}: y }}\n`,
        { a: 1, b: "x {{ .b", [name]: "y }}" },
      ],
    ])("%s", (_, text, value) => {
      expect(plain(lenient(text))).toEqual(value);
    });

    it("in a key after a lost quote", () => {
      expect(errorOf(() => lenient(`a: "x\n${name}: y"\n`)).reason).toContain("quote");
    });

    it("in the parameters of a loop", () => {
      const loop = `<% list.each do |${name}| %>\nb: 1\n<% end %>\n`;
      expect(marshal(lenient(`a: 1\n${loop}`).set("c", 2))).toBe(`a: 1\nc: 2\n${loop}`);
    });

    it("after nindent", () => {
      const doc = lenient(`a:\n  b: {{ toYaml .b | nindent${space}4 }}\n`);
      expect(errorOf(() => doc.move("a.b", "b")).code).toBe("TEMPLATE");
    });

    it("in a new string that Maven would fill", () => {
      expect(errorOf(() => lenient("a: @a@\n").set("b", `x @${name}@`)).code).toBe("TEMPLATE");
    });
  });

  it.each([
    ["Unity's ids have 20 digits", 20, (count) => `--- !u!1 &${"1".repeat(count)} stripped\na: 1\n`],
    [
      "a handle of 100 characters holds for later documents",
      100,
      (count) => `%TAG !${"h".repeat(count)}! tag:x,\n---\nb: 1\n--- !${"h".repeat(count)}!a\na: 1\n`,
    ],
  ])("%s", (_, most, text) => {
    expect(plain(unmarshalAll(text(most), LENIENT).at(-1))).toEqual({ a: 1 });
    expect(errorOf(() => unmarshalAll(text(most + 1), LENIENT)).code).toBe("INVALID_YAML");
  });
});

describe("tolerant reading", () => {
  it.each([100, 101])("100 lines of JSON are repaired, and later faults are still reported: %i", (count) => {
    const text = `{\n${lines(count, (index) => `  "k${index}": [1,\n`)}  "z": 1\n}`;
    const doc = tolerant(text, "json");
    expect([faultLines(doc).at(-1) > count, doc.get("k99"), marshal(doc)]).toEqual([true, [1], text]);
    expect(doc.get("z")).toBe(count === 100 ? 1 : undefined);
  });

  it.each([
    ["yaml", (length) => `a: 1\nb: "${"x".repeat(length - 4)}\nc: 2\n`],
    ["json", (length) => `{"a": 1,\n"b": "${"x".repeat(length - 7)},\n"c": 2}`],
  ])("a line of %s is repaired up to 4,096 characters, and a longer one is still reported", (format, text) => {
    expect(plain(tolerant(text(4096), format))).toEqual({ a: 1, b: expect.stringMatching(/^x+,?$/), c: 2 });
    const doc = tolerant(text(4097), format);
    expect([doc.get("a"), faultLines(doc).includes(2), marshal(doc)]).toEqual([1, true, text(4097)]);
  });

  it("all tries read 32 MiB, and the faults that are left then are still reported", () => {
    const text = `{\n${lines(40, (index) => `  "k${index}": [1,\n`)}  "z": "${"x".repeat(2 ** 20)}"\n}`;
    const doc = tolerant(text, "json");
    expect([doc.get("k0"), doc.has("z"), marshal(doc) === text]).toEqual([[1], false, true]);
    expect(doc.diagnostics.length).toBeGreaterThanOrEqual(40);
  });

  it.each([8, 9])("the last 8 commas in an open string are tried as its end: %i", (count) => {
    const doc = tolerant(`{\n  "a": "${"x,".repeat(count)} "b": 1\n}`, "json");
    expect([plain(doc), faultLines(doc)]).toEqual([{ a: "x,".repeat(count).slice(0, -1), b: 1 }, [2]]);
  });

  it.each([2, 3])("a line of JSON with up to 2 commas may be left out: %i", (count) => {
    const doc = tolerant(`{\n  "a": 1,\n  ${"? ?,".repeat(count)}\n  "b": 2\n}`, "json");
    expect([plain(doc), new Set(faultLines(doc))]).toEqual([expect.objectContaining({ a: 1, b: 2 }), new Set([3])]);
  });

  it.each([4, 5])("the 4 innermost lines are suspected of a lost bracket: %i", (depth) => {
    const value = range(1, depth).reduce((inner) => ({ a: inner }), { b: 1 });
    const doc = tolerant(JSON.stringify(value, null, 2).replace(/ *}\n/, ""), "json");
    expect([plain(doc), faultLines(doc)]).toEqual([value, [depth + 1]]);
  });

  it.each([3, 4, 5])("the first and the last 3 open brackets of YAML are suspected: %i", (count) => {
    const doc = tolerant(`a: ${"[".repeat(count)}1\nb: 2\n`);
    expect([doc.get("a").flat(count), doc.get("b"), faultLines(doc)]).toEqual([[1], 2, [1]]);
  });

  it.each([1000, 1001, 1002])("1,000 lines in brackets are indented as one repair: %i", (count) => {
    const text = `s:\n  a: [\n${"  1,\n".repeat(count - 1)}  ]\nb: 2\n`;
    const doc = tolerant(text);
    expect([doc.get("b"), doc.diagnostics.length > 0, marshal(doc)]).toEqual([2, true, text]);
  });

  it.each([199, 200, 201])("indentation is compared with 200 lines, and 200 characters of each: %i", (count) => {
    const entries = lines(count, (index) => `    k${index}: 1\n`);
    const doc = tolerant(`a: # ${"c".repeat(count)}\n  b:\n${entries}   c: 2\nd: 3\n`);
    expect([doc.get(`a.b.k${count - 1}`), doc.get("d"), faultLines(doc)]).toEqual([1, 3, [count + 3]]);
  });

  it.each([8, 9])("faults that hide each other are repaired in 6 rounds, and the rest reported: %i", (count) => {
    const text = lines(count, (index) => `k${index}: @\n s${index}: [\n`);
    const doc = tolerant(text);
    expect([faultLines(doc), marshal(doc)]).toEqual([expect.arrayContaining([1, ...range(3, 2 * count)]), text]);
  });

  it.each([1, 300])("a key of any length in a broken part is not added again: %i", (length) => {
    const key = "k".repeat(length);
    const docs = [tolerant(`a:\n  x: 1\n${key}\n  w: 2\nb: 1\n`), tolerant(`{"b": 1}, "${key}": 8}`, "json")];
    for (const doc of docs) expect(errorOf(() => doc.set([key], 1)).code).toBe("BROKEN_SOURCE");
  });
});
