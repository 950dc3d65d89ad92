import { describe, expect, it } from "vitest";
import { merge3 } from "../../src/merge/index.js";
import { errorOf } from "../support/helpers.js";
import { sideOf } from "../support/merges.js";

const YAML = { format: "yaml" };
const JSONC = { format: "jsonc" };

const marked = (ours, theirs) => `<<<<<<< ours\n${ours}=======\n${theirs}>>>>>>> theirs\n`;
const plain = (value) => JSON.parse(JSON.stringify(value));

/** Each case is a name, the three versions, the result, and the conflicts if there are any. */
function itMerges(options, cases) {
  for (const [name, base, ours, theirs, text, conflicts = []] of cases)
    it(name, () => expect(plain(merge3(base, ours, theirs, options))).toEqual({ text, conflicts }));
}

describe("entries", () =>
  itMerges(YAML, [
    ["on lines that follow each other", "x: 1\ny: 1\n", "x: 5\ny: 1\n", "x: 1\ny: 6\n", "x: 5\ny: 6\n"],
    [
      "a value that both changed",
      "x: 1\ny: 1\n",
      "x: 2\ny: 2\n",
      "x: 3\ny: 1\n",
      `${marked("x: 2\n", "x: 3\n")}y: 2\n`,
      [{ path: ["x"], base: 1, ours: 2, theirs: 3 }],
    ],
    [
      "two conflicts have markers of their own",
      "x: 1\ny: 1\n",
      "x: 2\ny: 2\n",
      "x: 3\ny: 3\n",
      marked("x: 2\n", "x: 3\n") + marked("y: 2\n", "y: 3\n"),
      ["x", "y"].map((key) => ({ path: [key], base: 1, ours: 2, theirs: 3 })),
    ],
    ["the same change in other quotes", "x: a\ny: 1\n", "x: 'b'\ny: 1\n", 'x: "b"\ny: 2\n', "x: 'b'\ny: 2\n"],
    ["new quotes yield to a new value", "x: a\n", "x: 'a'\n", "x: b\n", "x: b\n"],
    [
      "3.10 is not 3.1",
      "v: 3.1\n",
      "v: 3.10\n",
      "v: 3.2\n",
      marked("v: 3.10\n", "v: 3.2\n"),
      [{ path: ["v"], base: 3.1, ours: 3.1, theirs: 3.2 }],
    ],
    [
      "a deleted entry that was edited, with its comment",
      "w: 1\n# why\nx: 1\n",
      "w: 1\n",
      "w: 1\n# why\nx: 2\n",
      `w: 1\n${marked("", "# why\nx: 2\n")}`,
      [{ path: ["x"], base: 1, theirs: 2 }],
    ],
    [
      "a deleted entry that got a comment",
      "w: 1\nx: 1\n",
      "w: 1\n",
      "w: 1\nx: 1 # keep\n",
      `w: 1\n${marked("", "x: 1 # keep\n")}`,
      [{ path: ["x"], base: 1, theirs: 1 }],
    ],
    ["a deleted entry that was only laid out anew", "w: 1\nx: [1]\n", "w: 1\n", "w: 1\nx:\n  - 1\n", "w: 1\n"],
    ["a map that the two sides empty between them", "m:\n  x: 1\n  y: 1\n", "m:\n  x: 1\n", "m:\n  y: 1\n", "m: {}\n"],
    ["a document that they empty between them", "x: 1\ny: 1\n", "x: 1\n", "y: 1\n", "{}\n"],
    ["a map that both add", "w: 1\n", "w: 1\nm:\n  x: 1\n", "w: 1\nm:\n  y: 1\n", "w: 1\nm:\n  x: 1\n  y: 1\n"],
    [
      "a key that both add is there once, with its comment",
      "v: 1\nw: 1\nx: 1\n",
      "k: 1\nv: 1\nw: 1\nx: 1\n",
      "v: 1\nw: 1\nx: 1\n# why\nk: 1\n",
      "# why\nk: 1\nv: 1\nw: 1\nx: 1\n",
    ],
    [
      "keys that both add stay sorted",
      "a: 1\nm: 1\nz: 1\n",
      "a: 1\nk: 1\nm: 1\nz: 1\n",
      "a: 1\nc: 1\nm: 1\nz: 1\n",
      "a: 1\nc: 1\nk: 1\nm: 1\nz: 1\n",
    ],
    ["two keys that follow each other are renamed", "a: 1\nb: 2\n", "a: 1\nB: 2\n", "A: 1\nb: 2\n", "A: 1\nB: 2\n"],
    [
      "a renamed key that was edited",
      "a: 1\nz: 1\n",
      "b: 1\nz: 1\n",
      "a: 2\nz: 1\n",
      `${marked("b: 1\n", "a: 2\n")}z: 1\n`,
      [{ path: ["a"], base: 1, theirs: 2 }],
    ],
    ["a key that both rename", "a: 1\n", "b: 1\n", "c: 1\n", marked("b: 1\n", "c: 1\n"), [{ path: ["a"], base: 1 }]],
    [
      "an edit follows a renamed section where git would let it",
      "db:\n  x: 1\n  y: 1\n",
      "data:\n  x: 1\n  y: 1\n",
      "db:\n  x: 1\n  y: 2\n",
      "data:\n  x: 1\n  y: 2\n",
    ],
    ["a file that both add", "", "x: 1\n", "y: 1\n", "x: 1\ny: 1\n"],
  ]));

describe("key order", () =>
  itMerges(YAML, [
    [
      "their comments follow the keys that we sorted",
      "z: 1\n# of y\ny: 1\nx: 1\n",
      "x: 1\n# of y\ny: 1\nz: 1\n",
      "z: 1\n# of y!\ny: 1\n# of x\nx: 2\n",
      "# of x\nx: 2\n# of y!\ny: 1\nz: 1\n",
    ],
    ["our edit follows the keys that they sorted", "z: 1\ny: 1\n", "z: 2\ny: 1\n", "y: 1\nz: 1\n", "y: 1\nz: 2\n"],
    [
      "moves in different places",
      "a: 1\nb: 1\nc: 1\nd: 1\ne: 1\nf: 1\n",
      "b: 1\na: 1\nc: 2\nd: 1\ne: 1\nf: 1\n",
      "a: 1\nb: 1\nc: 1\nd: 2\nf: 1\ne: 1\n",
      "b: 1\na: 1\nc: 2\nd: 2\nf: 1\ne: 1\n",
    ],
    [
      "moves that get in each other's way",
      "[a, b, c]\n",
      "[b, a, c]\n",
      "[a, c, b]\n",
      marked("[b, a, c]\n", "[a, c, b]\n"),
      [{ path: [], base: ["a", "b", "c"], ours: ["b", "a", "c"], theirs: ["a", "c", "b"], part: "order" }],
    ],
  ]));

it("a conflict within entries whose order is in conflict is listed once", () => {
  const text = (keys, comment) => keys.map((key) => `${key === "b" ? `# ${comment}\n` : ""}${key}: 1\n`).join("");
  const versions = [text([..."zabc"], "old"), text([..."zbac"], "ours"), text([..."zacb"], "theirs")];
  expect(merge3(...versions, YAML).conflicts.map(({ part }) => part)).toEqual(["order", "comment"]);
});

describe("lists", () =>
  itMerges(YAML, [
    [
      "one side raises versions and the other adds one",
      "- v: '18.1'\n- v: '19.7'\n",
      "- v: '18.1'\n- v: '19.7'\n- v: '20.1'\n",
      "- v: '18.19'\n- v: '19.9'\n",
      "- v: '18.19'\n- v: '19.9'\n- v: '20.1'\n",
    ],
    [
      "an item with other keys takes no edit of the old one",
      "- uses: a\n",
      "- run: b\n",
      "- uses: a\n  if: c\n",
      marked("- run: b\n", "- uses: a\n  if: c\n"),
      [{ path: [0], base: { uses: "a" }, ours: { run: "b" }, theirs: { uses: "a", if: "c" } }],
    ],
    ["a comment follows a number that moved", "- 1\n- 2\n", "- 2\n- 1\n", "- 1 # c\n- 2\n", "- 2\n- 1 # c\n"],
    [
      "an edit does not land on the item that took an old one's place",
      "- uses: node@3\n- uses: cache@3\n",
      "- uses: git@4\n- uses: node@4\n",
      "- uses: node@3\n  v: 20\n- uses: cache@3\n",
      marked("- uses: git@4\n- uses: node@4\n", "- uses: node@3\n  v: 20\n- uses: cache@3\n"),
      [{ path: [0], base: { uses: "node@3" }, theirs: { uses: "node@3", v: 20 } }],
    ],
    [
      "nor does a comment",
      "- a==1\n- b==1\n",
      "- b==2\n- c==1\n",
      "- a==1 # pin\n- b==1\n",
      marked("- b==2\n- c==1\n", "- a==1 # pin\n- b==1\n"),
      [{ path: [0], base: "a==1", theirs: "a==1" }],
    ],
    [
      "both add the same flag, with other values",
      "[run, --rm, img]\n",
      "[run, -e, A=1, --rm, img]\n",
      "[run, --rm, -e, B=2, img]\n",
      "[run, -e, A=1, --rm, -e, B=2, img]\n",
    ],
    [
      "a deleted flag comes back with its edited value",
      "[-a, x, -b]\n",
      "[-b]\n",
      "[-a, y, -b]\n",
      marked("[-b]\n", "[-a, y, -b]\n"),
      [{ path: [1], base: "x", theirs: "y" }],
    ],
    [
      "the numbers of a pair are known by their places",
      "[80, 120]\n",
      "[120, 160]\n",
      "[80, 100]\n",
      marked("[120, 160]\n", "[120, 100]\n"),
      [{ path: [1], base: 120, ours: 160, theirs: 100 }],
    ],
    [
      "different items at one place",
      "- a\n",
      "- a\n- b\n",
      "- a\n- c\n",
      `- a\n${marked("- b\n", "- c\n")}`,
      [{ path: [], base: ["a"], ours: ["a", "b"], theirs: ["a", "c"] }],
    ],
    ["the same item, and one more on one side", "- a\n", "- a\n- b\n", "- a\n- b\n- c\n", "- a\n- b\n- c\n"],
    [
      "the same item in two places",
      "- a\n- b\n",
      "- x\n- a\n- b\n",
      "- a\n- b\n- x\n",
      `${marked("- x\n", "")}- a\n- b\n${marked("", "- x\n")}`,
      [{ path: [0], ours: "x", theirs: "x" }],
    ],
    [
      "a replaced item takes no edit of the old one",
      "- name: A\n  v: 1\n",
      "- name: B\n  v: 1\n",
      "- name: A\n  v: 2\n",
      marked("- name: B\n  v: 1\n", "- name: A\n  v: 2\n"),
      [{ path: [0], base: { name: "A", v: 1 }, ours: { name: "B", v: 1 }, theirs: { name: "A", v: 2 } }],
    ],
    [
      "an item that may have been edited is not deleted",
      "- a\n- b\n",
      "- a\n- x\n- y\n",
      "- a\n",
      `- a\n${marked("- x\n- y\n", "")}`,
      [{ path: [1], base: "b" }],
    ],
    [
      "an alias is the same item when its anchor changes",
      "- &n [1, 2]\n- *n\n- z\n",
      "- &n [1, 2]\n- *n\n",
      "- &n [3]\n- *n\n",
      "- &n [3]\n- *n\n",
    ],
  ]));

describe("comments", () =>
  itMerges(YAML, [
    [
      "each side brings another line back to life",
      "s:\n  # a: 1\n  # b: 2\n  # c: 3\nz: 1\n",
      "s:\n  # a: 1\n  b: 2\n  # c: 3\nz: 1\n",
      "s:\n  a: 1\n  # b: 2\n  # c: 3\nz: 1\n",
      "s:\n  a: 1\n  b: 2\n  # c: 3\nz: 1\n",
    ],
    [
      "those below an empty map that both fill are there once",
      "s: {}\n  # a: 1\n  # b: 2\n",
      "s:\n  a: 5\n  # b: 2\n",
      "s:\n  n: 1\n  # a: 1\n  # b: 2\n",
      "s:\n  n: 1\n  a: 5\n  # b: 2\n",
    ],
    [
      "an entry that is commented out is no comment on the next",
      "a: 1\nb: 2\nc: 3\nd: 1\n",
      "a: 1\n# b: 2\nc: 3\nd: 1\n",
      "a: 1\nb: 2\nd: 1\n",
      "a: 1\n# b: 2\nd: 1\n",
    ],
    [
      "one that both changed",
      "w: 1\n# old\nx: 1\n",
      "w: 1\n# ours\nx: 1\n",
      "w: 2\n# theirs\nx: 2\n",
      `w: 2\n${marked("# ours\n", "# theirs\n")}x: 2\n`,
      [{ path: ["x"], base: "# old", ours: "# ours", theirs: "# theirs", part: "comment" }],
    ],
    [
      "one beside a value that one side changed and the other deleted",
      "x: 1 # a\n",
      "x: 1 # b\n",
      "x: 2\n",
      marked("x: 2 # b\n", "x: 2\n"),
      [{ path: ["x"], base: "# a", ours: "# b", part: "comment" }],
    ],
    ["one beside a value that becomes a map", "x: 1\n", "x: 1 # c\n", "x:\n  k: 1\n", "x: # c\n  k: 1\n"],
    [
      "one stays with its key when the other side adds a key above",
      "w: 1\nx: 1\n",
      "w: 1\n# of x\nx: 1\n",
      "w: 1\nn: 1\nx: 1\n",
      "w: 1\nn: 1\n# of x\nx: 1\n",
    ],
    ["a new header stays at the top", "x: 1\n", "n: 1\nx: 1\n", "# file\n\nx: 1\n", "# file\n\nn: 1\nx: 1\n"],
    [
      "one that both add keys below is there once",
      "m:\n  x: 1\n  # p: 1\nw: 1\n",
      "m:\n  x: 1\n  # p: 1\n  u: 1\nw: 1\n",
      "m:\n  x: 1\n  # p: 1\n  v: 1\nw: 1\n",
      "m:\n  x: 1\n  # p: 1\n  u: 1\n  v: 1\nw: 1\n",
    ],
    [
      "a heading outlives the entries that each side deletes",
      "a: 1\n\n# part\n\nb: 1\nc: 1\nd: 1\n",
      "a: 1\n\n# part\n\nc: 1\nd: 1\n",
      "a: 1\n\n# part\n\nb: 1\nd: 1\n",
      "a: 1\n\n# part\n\nd: 1\n",
    ],
    ["the header of an empty map", "# a\n{}\n", "# a\nx: 1\n", "# b\n{}\n", "# b\nx: 1\n"],
  ]));

describe("layout", () => {
  itMerges(YAML, [
    [
      "a byte order mark goes within the markers",
      "\ufeffx: 1\n",
      "\ufeffx: 2\n",
      "\ufeffx: 3\n",
      marked("\ufeffx: 2\n", "\ufeffx: 3\n"),
      [{ path: ["x"], base: 1, ours: 2, theirs: 3 }],
    ],
    [
      "a paragraph that the sides delete between them leaves one blank line",
      "a: 1\n\nb: 1\nc: 1\n\nd: 1\n",
      "a: 1\n\nc: 1\n\nd: 1\n",
      "a: 1\n\nb: 1\n\nd: 1\n",
      "a: 1\n\nd: 1\n",
    ],
    [
      "their step stays where nobody has indented anew",
      "l:\n    - a\nx: 1\n",
      "l:\n    - a\nx: 2\n",
      "l:\n    - a\nx: 1\nm:\n  y: 1\n",
      "l:\n    - a\nx: 2\nm:\n  y: 1\n",
    ],
    [
      "their section gets our step",
      "m:\n  x: 1\n",
      "m:\n    x: 1\n",
      "m:\n  x: 1\n  n:\n    y: 0x1F # c\n",
      "m:\n    x: 1\n    n:\n        y: 0x1F # c\n",
    ],
    [
      "their items go between our brackets",
      "l: [a, b]\n",
      "l: [z, a, b]\n",
      "l:\n  - a\n  - b\n  - c\n",
      "l: [z, a, b, c]\n",
    ],
    [
      "unless they need a block",
      "l: [a]\n",
      "l: [z, a]\n",
      "l:\n  - a # c\n  - k: 1\n",
      "l:\n  - z\n  - a # c\n  - k: 1\n",
    ],
    ["each new section keeps its blank line", "a: 1\n", "a: 1\n\nb: 1\n", "a: 1\n\nc: 1\n", "a: 1\n\nb: 1\n\nc: 1\n"],
    [
      "our line ends and byte order mark",
      "x: 1\ny: 1\n",
      "\ufeffx: 2\r\ny: 1",
      "x: 1\ny: 2\nz: 1\n",
      "\ufeffx: 2\r\ny: 2\r\nz: 1",
    ],
  ]);
  itMerges(JSONC, [
    [
      "our tabs",
      '{\n  "x": 1\n}\n',
      '{\n\t"x": 1\n}\n',
      '{\n  "x": 1,\n  "m": {\n    "y": 1\n  }\n}\n',
      '{\n\t"x": 1,\n\t"m": {\n\t\t"y": 1\n\t}\n}\n',
    ],
    [
      "our single line",
      '{"x":1,"m":{"y":1}}',
      '{"x":2,"m":{"y":1}}',
      '{\n  "x": 1,\n  "m": {\n    "y": 2\n  }\n}',
      '{"x":2,"m":{"y":2}}',
    ],
    [
      "a comma goes before their comment",
      '{\n  "x": 1 // a\n}',
      '{\n  "x": 1, // a\n  "y": 1\n}',
      '{\n  "x": 1 // b\n}',
      '{\n  "x": 1, // b\n  "y": 1\n}',
    ],
    [
      "commas that start their lines",
      '{ "x": 1\n, "y": 1\n}',
      '{ "y": 1\n}',
      '{ "x": 1\n, "y": 1\n, "z": 1\n}',
      '{ "y": 1\n, "z": 1\n}',
    ],
    [
      "the comma before a last entry is within the markers",
      '{\n  "x": 1,\n  "y": 1\n}',
      '{\n  "x": 1\n}',
      '{\n  "x": 1,\n  "y": 2\n}',
      `{\n${marked('  "x": 1\n', '  "x": 1,\n  "y": 2\n')}}`,
      [{ path: ["y"], base: 1, theirs: 2 }],
    ],
  ]);
});

describe("block scalars", () =>
  itMerges(YAML, [
    [
      "lines, at our indentation",
      "r: |\n  a\n  b\n  c\nw: 1\n",
      "r: |\n    A\n    b\n    c\nw: 1\n",
      "r: |-\n  a\n  b\n  C\nw: 2\n",
      "r: |-\n    A\n    b\n    C\nw: 2\n",
    ],
    [
      "a line that both changed",
      "r: |\n  a\n  b\n  c\n",
      "r: |\n  A\n  b\n  C\n",
      "r: |\n  X\n  b\n  c\n",
      `r: |\n${marked("  A\n", "  X\n")}  b\n  C\n`,
      [{ path: ["r"], base: "a\nb\nc\n", ours: "A\nb\nC\n", theirs: "X\nb\nc\n" }],
    ],
  ]));

describe("tags and anchors", () => {
  itMerges(YAML, [
    [
      "a tag stays with its side of a conflict",
      "x: a\n",
      "x: b\n",
      "x: !Ref c\n",
      marked("x: b\n", "x: !Ref c\n"),
      [{ path: ["x"], base: "a", ours: "b", theirs: "c" }],
    ],
    [
      "a key that both add, one with a tag",
      "w: 1\n",
      "w: 1\nx: a\n",
      "w: 1\nx: !Ref a\n",
      `w: 1\n${marked("x: a\n", "x: !Ref a\n")}`,
      [{ path: ["x"], theirs: "!Ref", part: "tag" }],
    ],
    ["our tag and their value", "x: !A a\n", "x: !B a\n", "x: !A b\n", "x: !B b\n"],
    ["our anchor and their tag", "x: a\n", "x: &n a\n", "x: !T a\n", "x: &n !T a\n"],
    [
      "two tags",
      "x: !A a\n",
      "x: !B a\n",
      "x: !C a\n",
      marked("x: !B a\n", "x: !C a\n"),
      [{ path: ["x"], base: "!A", ours: "!B", theirs: "!C", part: "tag" }],
    ],
    [
      "a tag for a value that becomes a map",
      "x: a\n",
      "x: !T a\n",
      "x:\n  k: 1\n",
      marked("x: !T a\n", "x:\n  k: 1\n"),
      [{ path: ["x"], base: "a", ours: "a", theirs: { k: 1 } }],
    ],
    ["their alias of a value that we changed", "x: &n 1\n", "x: &n 2\n", "x: &n 1\ny: *n\n", "x: &n 2\ny: *n\n"],
    [
      "their alias of an anchor that we removed",
      "x: &n 1\nv: 1\nw: 1\n",
      "x: 1\nv: 2\nw: 1\n",
      "x: &n 1\nv: 1\nw: 2\ny: *n\n",
      `${marked("x: 1\n", "x: &n 1\n")}v: 2\nw: 2\n${marked("", "y: *n\n")}`,
      [{ path: ["x"], base: 1, theirs: 1, part: "anchor" }],
    ],
  ]);

  it("our alias does not come to mean their anchor of the same name", () => {
    const base = "a: 1\nb: 1\nc: 1\nd: 1\ne: 1\n";
    const [ours, theirs] = ["a: &n 1\nb: 1\nc: 1\nd: 1\ne: *n\n", "a: 1\nb: 1\nc: &n 5\nd: 1\ne: 1\n"];
    const { text, conflicts } = merge3(base, ours, theirs, YAML);
    expect([sideOf(text, "ours"), sideOf(text, "theirs"), conflicts.length]).toEqual([ours, theirs, 1]);
  });
});

describe("several documents", () => {
  const resource = (kind, value = 1) => `kind: ${kind}\nmetadata: {name: web}\nv: ${value}\n`;
  const stream = (...docs) => docs.join("---\n");
  itMerges(YAML, [
    [
      "by kind and name",
      stream(resource("A"), resource("B")),
      stream(resource("B"), resource("A")),
      stream(resource("A", 2), resource("B")),
      stream(resource("B"), resource("A", 2)),
    ],
    [
      "both add one",
      resource("A"),
      stream(resource("A"), resource("B")),
      stream(resource("A"), resource("C")),
      stream(resource("A"), resource("B"), resource("C")),
    ],
    [
      "a deleted one that was edited",
      "x: 1\n---\ny: 1\n",
      "x: 1\n",
      "x: 1\n---\ny: 2\n",
      `x: 1\n${marked("", "---\ny: 2\n")}`,
      [{ path: [], document: 1, base: { y: 1 }, theirs: { y: 2 } }],
    ],
  ]);

  it("an only document that became another resource takes no edit of the old one", () => {
    const text = (kind, spec) => `kind: ${kind}\nmetadata: {name: ${kind}}\nspec:\n${spec}`;
    const { conflicts } = merge3(text("A", "  x: 1\n"), text("B", "  y: 1\n"), text("A", "  x: 1\n  p: 3\n"), YAML);
    expect(conflicts.map(({ path }) => path)).toEqual([[]]);
  });

  it("a new header and a new first document are in conflict", () => {
    const theirs = `# file\n\n${resource("A")}`;
    const { text, conflicts } = merge3(resource("A"), stream(resource("B"), resource("A")), theirs, YAML);
    expect(conflicts.map(({ part }) => part)).toEqual(["order"]);
    expect(sideOf(text, "theirs")).toBe(`---\n${stream(theirs, resource("B"))}`);
  });

  itMerges({ filename: "a.jsonl" }, [
    [
      "JSON Lines",
      '{"id":1}\n{"id":2}\n',
      '{"id":1,"v":1}\n{"id":2}\n',
      '{"id":1}\n{"id":2,"v":2}\n',
      '{"id":1,"v":1}\n{"id":2,"v":2}\n',
    ],
  ]);
  itMerges({ filename: "a.md" }, [
    [
      "front matter, and its body by lines",
      "---\nt: 1\nu: 1\n---\nx\ny\nz\n",
      "---\nt: 2\nu: 1\n---\nX\ny\nz\n",
      "---\nt: 1\nu: 2\n---\nx\ny\nZ\n",
      "---\nt: 2\nu: 2\n---\nX\ny\nZ\n",
    ],
  ]);
});

describe("by lines", () =>
  itMerges({ filename: "a.yaml" }, [
    [
      "a template",
      "a: {{ x }}\nb: 1\nc: 1\n",
      "a: {{ y }}\nb: 1\nc: 1\n",
      "a: {{ x }}\nb: 1\nc: 2\n",
      "a: {{ y }}\nb: 1\nc: 2\n",
    ],
    [
      "a broken text",
      "a: 1\nb: 1\n",
      "a: [\nb: 1\n",
      "a: 1\nb: 2\n",
      marked("a: [\nb: 1\n", "a: 1\nb: 2\n"),
      [{ path: [], base: "a: 1\nb: 1", ours: "a: [\nb: 1", theirs: "a: 1\nb: 2", part: "lines" }],
    ],
  ]));

describe("resolve", () => {
  const versions = ["m:\n  x: 1\ny: 1\nz: 1\n", "m:\n  x: 2\nz: 2\n", "m:\n  x: 3\ny: 3\nz: 1\n"];

  it.each([
    ["ours", "m:\n  x: 2\nz: 2\n"],
    ["theirs", "m:\n  x: 3\ny: 3\nz: 2\n"],
  ])("settles all for %s", (resolve, text) =>
    expect(merge3(...versions, { ...YAML, resolve })).toEqual({ text, conflicts: [] }),
  );

  it("is asked once about each conflict, in the order of the text, and may leave one open", () => {
    const asked = [];
    const resolve = ({ path }) => (asked.push(path.join(".")) === 1 ? "theirs" : undefined);
    const { text, conflicts } = merge3(...versions, { ...YAML, resolve });
    expect([asked, conflicts.map(({ path }) => path)]).toEqual([["m.x", "y"], [["y"]]]);
    expect(text).toBe(`m:\n  x: 3\n${marked("", "y: 3\n")}z: 2\n`);
  });
});

describe("bad input", () => {
  it.each([
    [["{}", 5, "{}"], {}, "INVALID_ARGUMENT", /^In ours: /],
    [["[[[]]]", "[]", "[1]"], { maxDepth: 2 }, "MAX_DEPTH", /^In base: /],
    [["{}", "{}", Uint8Array.of(0x22, 0xff, 0x22)], {}, "INVALID_ENCODING", /^In theirs: /],
    [["{}", '{"a":1}', '{"b":1,"b":2}'], { duplicateKeys: "error" }, "DUPLICATE_KEY", /^In theirs: /],
    [["1", "2", "3"], { resolve: "mine" }, "INVALID_ARGUMENT", /^resolve must be/],
    [["1", "2", "3"], { resolve: ({ ours }) => ours }, "INVALID_ARGUMENT", /^The result of resolve must be/],
  ])("%j with %j", (inputs, options, code, message) =>
    expect(errorOf(() => merge3(...inputs, options))).toMatchObject({ code, message: expect.stringMatching(message) }),
  );
});

it("a move past items that the other side replaced gives one order, whichever side made it", () => {
  const base = "- a\n# of b\n- b\n# of c\n- c\n";
  const [replaced, moved] = ["# of b\n- x\n# of c\n- c\n", "# of c\n- c\n- a\n# of b\n- b\n"];
  for (const sides of [
    [replaced, moved],
    [moved, replaced],
  ])
    expect(merge3(base, ...sides, YAML).text).toBe("# of c\n- c\n# of b\n- x\n");
});

it("an item that keeps no value and has new keys takes no edit of the old one", () => {
  const { conflicts } = merge3("- uses: a\n", "- name: n\n  uses: b\n", "- uses: a\n  if: c\n", YAML);
  expect(conflicts.map(({ path }) => path)).toEqual([[0]]);
});
