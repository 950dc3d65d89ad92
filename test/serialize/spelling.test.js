import { describe, expect, it } from "vitest";
import { parse as parseElsewhere } from "yaml";
import { diff, marshal, marshalBytes, rawNumber, unmarshal } from "../../src/index.js";
import { forSeeds } from "../support/random.js";

const yaml = (text, options) => unmarshal(text, { format: "yaml", ...options });

const ROUTES = {
  path: (doc, value) => doc.set("k", value),
  live: (doc, value) => doc.root.set("k", value),
  object: (doc, value) => doc.update({ ...doc.toObject(), k: value }),
  parent: (doc, value) => doc.set("", { ...doc.toObject(), k: value }),
  patch: (doc, value) => doc.patch(diff(doc, { ...doc.toObject(), k: value })),
  mergePatch: (doc, value) => doc.mergePatch({ k: value }),
};

/** Each row is the old text of a value, the new value, and its text. */
function replaces(format, rows) {
  const around = (text) => (format === "yaml" ? `k: ${text}\nz: 0\n` : `{"k": ${text}, "z": 0}`);
  it.each(rows)(`in ${format}, %j set to %o is %j by every route`, (old, value, expected) => {
    for (const [name, change] of Object.entries(ROUTES)) {
      const doc = unmarshal(around(old), { format });
      change(doc, value);
      expect(marshal(doc), name).toBe(around(expected));
    }
  });
}

describe("a date", () => {
  replaces("yaml", [
    ["2024-03-01", "2025-12-31", "2025-12-31"],
    ["2024-03-01", "2024-02-29T10:00:00Z", "2024-02-29T10:00:00Z"],
    ["2024-03-01 10:00:00 +0100", "2024-03-02 11:30:00 -0500", "2024-03-02 11:30:00 -0500"],
    ["2024-03-01", new Date("2025-01-02"), "2025-01-02"],
    ["2024-03-01T08:00:00Z", new Date("2025-01-02"), "2025-01-02T00:00:00.000Z"],
    ["2024-03-01", "2023-02-29", '"2023-02-29"'],
    ["2024-03-01", "2024-13-01", '"2024-13-01"'],
    ["2024-03-01", "2024-03-01 24:00:00", '"2024-03-01 24:00:00"'],
    ["2024-03-01", "2024-03-01 10:00:00 ", '"2024-03-01 10:00:00 "'],
    ["'2024-03-01'", "2024-03-02", "'2024-03-02'"],
    ["!!timestamp '2024-03-01'", "2024-03-02", "!!timestamp '2024-03-02'"],
    ["!!timestamp 2024-03-01", "soon", "soon"],
    ["soon", "2024-03-02", '"2024-03-02"'],
  ]);

  it("is plain as a new item among dates alone", () => {
    const appended = (list) => marshal(yaml(list).append("", "2024-03-02"));
    expect(appended("[2024-01-01, 2024-02-01]")).toBe("[2024-01-01, 2024-02-01, 2024-03-02]");
    expect(appended("[2024-01-01, soon]")).toBe('[2024-01-01, soon, "2024-03-02"]');
  });
});

describe("binary data", () => {
  replaces("yaml", [
    ["!!binary aGk=", "aG8=", "!!binary aG8="],
    ["!!binary aGk=", "no base 64!", "no base 64!"],
  ]);
});

describe("a number", () => {
  replaces("yaml", [
    ["0.5", 1, "1.0"],
    ["1e-3", 0, "0.0"],
    ["0.5", -0, "-0.0"],
    [".inf", 30, "30.0"],
    ["!!float 1", 2, "2.0"],
    ["0.5", 0.25, "0.25"],
    ["0.5", 2n ** 64n, "18446744073709551616"],
    ["0.5", rawNumber("1"), "1"],
    ["'0.5'", 1, "1"],
    ["v1.e", 1, "1"],
    ["0xfe", 171, "0xab"],
    ["0x00FF", 171, "0x00AB"],
    ["0xE", 1.5, "1.5"],
    ["0x1F", -1, "-1"],
    ["0o644", 0o755, "0o755"],
    ["0644", 0o755, "493"],
    ["True", false, "False"],
  ]);
  replaces("json", [
    ["1.0", 2, "2.0"],
    ["0.5", 2, "2"],
    ["1e3", 2, "2"],
    ["1.0", rawNumber("2"), "2"],
  ]);
  replaces("json5", [["0XFF", -171, "-0XAB"]]);

  it("from JSON takes the family of a YAML float", () => {
    expect(marshal(yaml("a: 0.5\nb: 0.5\n").mergePatch(unmarshal('{"a": 1, "b": 1.50}')))).toBe("a: 1.0\nb: 1.50\n");
  });

  it("takes the family of the value that it overrides", () => {
    const base = "a: &a {gain: 0.5}\nb:\n  <<: *a\n";
    expect(marshal(yaml(base).set("b.gain", 2))).toBe(`${base}  gain: 2.0\n`);
  });

  it("gives way to a later spelling or tag", () => {
    const changed = () => yaml("a: 0.5\n").set("a", 1);
    expect(marshal(changed().set("a", rawNumber("1")))).toBe("a: 1\n");
    expect(marshal(changed().set("a", yaml("1")))).toBe("a: 1\n");
    expect(marshal(changed().setTag("a", "!!int"))).toBe("a: !!int 1\n");
  });

  it("does not change a key that is its alias", () => {
    const doc = yaml("a: &n 0.5\n*n : x\n").set("a", 1);
    expect(yaml(marshal(doc)).toObject()).toEqual(doc.toObject());
  });
});

describe("escapes", () => {
  replaces("json", [
    [String.raw`"\u003c/b\u003e"`, "</i> & co", String.raw`"\u003c/i\u003e \u0026 co"`],
    [String.raw`"\u003C \u0022 >"`, '<"a">', String.raw`"\u003C\u0022a\u0022>"`],
    [String.raw`"a\/b"`, "/c/", String.raw`"\/c\/"`],
    [String.raw`"\\/ \\u003c"`, "/<", '"/<"'],
    [String.raw`"\u00C9"`, "ü😀", String.raw`"\u00FC\uD83D\uDE00"`],
    [String.raw`"\ud83d\ude00 é"`, "😀 ü", String.raw`"\ud83d\ude00 ü"`],
    [String.raw`"a\u0020"`, "b c", '"b c"'],
  ]);
  replaces("json5", [[String.raw`'\x3c'`, "<'", String.raw`'\x3c\''`]]);
  replaces("yaml", [
    [String.raw`"caf\xE9"`, "ü 中 😀", String.raw`"\xFC \u4E2D \U0001F600"`],
    [String.raw`"\e[0m"`, "\x1b[1m", String.raw`"\e[1m"`],
    [String.raw`'\u00e9'`, "é", "'é'"],
  ]);

  it.each([
    ["json", String.raw`{"a":"\u00e9"}`, String.raw`{"a":"\u00e9","\u00fc":["\u00df"]}`],
    ["json", String.raw`{"a":"\u00e9é"}`, String.raw`{"a":"\u00e9é","ü":["ß"]}`],
    ["json", String.raw`{"a":"\u2028\\u00e9"}`, String.raw`{"a":"\u2028\\u00e9","ü":["ß"]}`],
    ["yaml", `\ufeffa: "\\u00e9"\n`, `\ufeffa: "\\u00e9"\n"\\u00fc":\n  - "\\u00df"\n`],
    ["yaml", "a: '[\\u4e00-\\u9fa5]'\n", "a: '[\\u4e00-\\u9fa5]'\nü:\n  - ß\n"],
  ])("in %s, new text follows the habit of %j", (format, text, expected) => {
    expect(marshal(unmarshal(text, { format }).set("ü", ["ß"]))).toBe(expected);
  });

  it("takes an invisible character or an emoji of libyaml for no habit", () => {
    expect(marshal(yaml(String.raw`["\u00a0\U0001F600", a]`).set([1], "ü"))).toBe(String.raw`["\u00a0\U0001F600", ü]`);
  });

  it("stay in an update with parsed JSON", () => {
    expect(marshal(unmarshal(String.raw`["\u003c"]`).update(unmarshal('["<b"]')))).toBe(String.raw`["\u003cb"]`);
  });

  it("sees characters beyond ASCII in bytes that were never decoded", () => {
    const text = `{"a":"\\u00e9","b":"${"x".repeat(20000)}é"}`;
    const written = marshalBytes(unmarshal(new TextEncoder().encode(text)).set("c", "ü"));
    expect(new TextDecoder().decode(written).slice(-8)).toBe('"c":"ü"}');
  });

  it("keeps markup out of a file that escapes all of it", () => {
    expect(marshal(unmarshal(String.raw`["\u003cb\u003e"]`).append("", "</script>"))).toBe(
      String.raw`["\u003cb\u003e", "\u003c/script\u003e"]`,
    );
  });
});

describe("a string on several lines", () => {
  const prose = ">\n  Fire the kiln at dawn, and let\n  it cool for a day or so.\n\n  Never hurry.";
  const proseWith = (word, by) => yaml(`k: ${prose}\n`).get("k").replace(word, by);
  replaces("yaml", [
    [prose, proseWith("dawn", "noon"), prose.replace("dawn", "noon")],
    [prose, proseWith("let it ", ""), prose.replace(" let\n  it", "\n ")],
    [prose, proseWith("dawn", "first light"), prose.replace("dawn, and let", "first light,\n  and let")],
    [prose, proseWith("hurry", "open it while it is warm"), prose.replace("hurry", "open it while it is\n  warm")],
    [prose, "Glazes crack when the air gets in too soon.", ">-\n  Glazes crack when the air gets\n  in too soon."],
    [">-\n  --cone 6\n  --hold 5", "--cone 6 --hold 1500", ">-\n  --cone 6\n  --hold 1500"],
    [">-\n  --a 1\n  --b 2", "--a 1 --b 2 --long value", ">-\n  --a 1\n  --b 2\n  --long value"],
    [">-\n  -a\n  -b", "-a -b -c", ">-\n  -a\n  -b\n  -c"],
    [">-\n  run\n    --it\n  now", "run\n  --rm\nnow", ">-\n  run\n    --rm\n  now"],
    [">-\n  short", "no width to be seen in one line", ">-\n  no width to be seen in one line"],
    ["one two three\n    four five", "one two three four six", "one two three\n    four six"],
    ["one two three\n  four five", "one two three four: 5", '"one two three\n  four: 5"'],
    ["'one two\n  three\n\n  four\n\n  '", "one two three\nfive\n", "'one two\n  three\n\n  five\n\n  '"],
    [
      '"one two\\n\\\n  three four\\\n  \\ five"',
      "one two\nthree four six",
      '"one two\\n\\\n  three four\\\n  \\ six"',
    ],
    ['"one two \\\n  three"', "one two four", '"one two \\\n  four"'],
    ['""', "a\nb\n", "|\n  a\n  b"],
    ['"x"', "a\nb\n", '"a\\nb\\n"'],
  ]);

  it.each([
    [">-\n  one\n  two\n", "- >-\n  one\n  two\n"],
    [">+\n  one\n  two\n\n", "- >+\n  one\n  two\n\n"],
    ["one\ntwo\n", "- one\n  two\n"],
    ['"one\n  two"\n', '- "one\n  two"\n'],
  ])("is written as the document %j has it", (text, expected) => {
    expect(marshal(yaml("").set([0], yaml(text)))).toBe(expected);
  });

  it("keeps CRLF", () => {
    expect(marshal(yaml("k: a b\r\n  c d\r\n").set("k", "a b c e"))).toBe("k: a b\r\n  c e\r\n");
  });

  it("reads as the new value, whatever the old layout", { tags: "slow" }, () => {
    const parts = [
      "a",
      "bb",
      "kiln",
      "-",
      "---",
      "#",
      ":",
      "'",
      '"',
      "\\",
      "é",
      "[",
      "%",
      "\t",
      "\n",
      "\n\n",
      " ",
      "|",
    ];
    const olds = [
      ">\n  a bb\n  kiln a\n\n  bb\n   a",
      "a bb\n  kiln a\n\n  bb",
      "'a bb\n  kiln a\n\n  bb'",
      '"a bb\n  kiln a\n\n  bb"',
      '"a\\xE9\\\n  kiln a\\\n  \\ bb"',
      '"a bb \\\n  kiln"',
    ];
    forSeeds(1500, (random) => {
      const old = random.pick(olds);
      const places = [
        [`k: ${old}\nz: 1\n`, ["k"]],
        [`- ${old}\n`, [0]],
        [`${old}\n`, []],
      ];
      const [text, path] = random.pick(old[0] === ">" ? places : [...places, [`k: [${old}]\n`, ["k", 0]]]);
      const doc = yaml(text);
      const part = () => random.pick(random.chance(0.7) ? parts.slice(0, 3) : parts);
      const words = doc.get(path).split(" ");
      words.splice(random.below(words.length + 1), random.below(3), ...Array.from({ length: random.below(6) }, part));
      const written = marshal(doc.set(path, words.join(random.chance(0.9) ? " " : "")));
      expect(parseElsewhere(written), written).toEqual(doc.toObject());
      expect(yaml(written).toObject(), written).toEqual(doc.toObject());
    });
  });
});

describe("a new item", () => {
  it.each([
    ["yaml", "- 'a'\n- 'b'\n", "- 'a'\n- 'b'\n- 'c'\n"],
    ["yaml", '[1, "a"]', '[1, "a", c]'],
    ["yaml", '["*", a]', '["*", a, c]'],
    ["yaml", `["a", 'b']`, `["a", 'b', c]`],
    ["json5", `[['a'], "x", "y"]`, `[['a', 'c'], "x", "y"]`, [0]],
  ])("in %s is quoted as the items of %j all are", (format, text, expected, path = []) => {
    const changes = [
      (doc) => doc.append(path, "c"),
      (doc) => doc.get(path).push("c"),
      (doc) => doc.set(path, [...doc.get(path), "c"]),
    ];
    for (const change of changes) {
      const doc = unmarshal(text, { format });
      change(doc);
      expect(marshal(doc)).toBe(expected);
    }
  });

  it("has the comments at the top of its document above its dash", () => {
    const item = () => yaml("# why\n\n# more\nk: b\n").set("z", 1);
    const doc = yaml("l:\n  - k: a\n").append("l", item());
    expect(marshal(doc)).toBe("l:\n  - k: a\n  # why\n  # more\n  - k: b\n    z: 1\n");
    expect(marshal(doc.setComments("l[1]", { above: null }))).toBe("l:\n  - k: a\n  # more\n  - k: b\n    z: 1\n");
    const fromJsonc = unmarshal('{\n  // why\n  "k": "b"\n}', { format: "jsonc" });
    expect(marshal(yaml("- a\n").append("", fromJsonc))).toBe("- a\n# why\n- k: b\n");
  });

  it("does not pile up its comment when it is set again", () => {
    const doc = yaml("l:\n  # old\n  - k: a\n").set("l[0]", yaml("# new\nk: b\n"));
    expect(marshal(doc)).toBe("l:\n  # new\n  - k: b\n");
  });
});
