import { expect, it } from "vitest";
import { shell } from "../support/command.js";

const FILES = {
  "a.yaml": "v: 1 # c\nl:\n  - name: x\n    port: 1\n",
  "b.yaml": "v: 2\nl:\n  - name: z\n    port: 1\n",
  "c.json": '{"v": 3}',
  "blank.yaml": "l:\n  # - name: z\nw:\n",
  "stream.yaml": "kind: A\n---\nkind: B\n",
  "lines.jsonl": '{"v":1}\n{"w":1}\n',
  "page.txt": "---\nv: 1\n---\nText\n",
  "bad.yaml": "v: [\n",
  "inf.yaml": "v: 1\nw: .inf\n",
};
const LIST = "l:\n  - name: x\n    port: 1\n";
const run = (script) => shell(script, FILES);

it.each([
  ["ordoc merge a.yaml b.yaml c.json", "v: 3 # c\nl:\n  - name: z\n    port: 1\n"],
  ["ordoc merge a.yaml b.yaml --lists match", `v: 2 # c\n${LIST}  - name: z\n    port: 1\n`],
  ["ordoc merge a.yaml b.yaml --match-by port,via", "v: 2 # c\nl:\n  - name: z\n    port: 1\n"],
  [`ordoc merge a.yaml '{"l": null}' --nulls delete`, "v: 1 # c\n"],
  [`ordoc merge c.json '{"v": 0, "w": 0}' --keep-existing`, '{"v": 3, "w": 0}'],
  ["ordoc merge a.yaml blank.yaml --check", ""],
  ["ordoc merge -i a.yaml c.json && cat a.yaml c.json", `v: 3 # c\n${LIST}{"v": 3}`],
  ["echo 'v: 5' | ordoc merge -i c.json - && cat c.json", '{"v": 5}'],
  ["ordoc merge - c.json < a.yaml", `v: 3 # c\n${LIST}`],
  ["ordoc merge -i --create new.yaml a.yaml c.json && cat new.yaml", `v: 3 # c\n${LIST}`],
  ["ordoc merge stream.yaml c.json --where kind=B", "kind: A\n---\nkind: B\nv: 3\n"],
  ["ordoc merge stream.yaml c.json --doc all", "kind: A\nv: 3\n---\nkind: B\nv: 3\n"],
  ["ordoc merge lines.jsonl c.json", '{"v":3}\n{"w":1,"v":3}\n'],
  ["ordoc merge --front-matter page.txt inf.yaml", "---\nv: 1\nw: .inf\n---\nText\n"],
  ["ordoc merge --format json5 - inf.yaml < c.json", '{"v": 1, "w": Infinity}'],
  ["echo 'v: 010' | ordoc merge --yaml-version 1.1 c.json -", '{"v": 8}'],
])("%s", (script, stdout) => {
  expect(run(script)).toEqual({ status: 0, stderr: "", stdout });
});

it.each([
  ["a.yaml", /merge needs OVERLAY/],
  ["- -", /Only one of the files/],
  ["a.yaml b.yaml --lists deep", /--lists must be one of/],
  ["a.yaml b.yaml --nulls drop", /--nulls must be one of/],
  ["a.yaml b.yaml --lists append --match-by name", /--match-by goes with/],
  ["a.yaml b.yaml --match-by name,", /--match-by takes keys/],
  ["a.yaml b.yaml bad.yaml", /^bad\.yaml:\d/],
  ["bad.yaml a.yaml", /^bad\.yaml:\d/],
  ["a.yaml missing.yaml", /missing\.yaml/],
  ["c.json a.yaml inf.yaml", /^inf\.yaml:2:4: In the overlay/],
  ["a.yaml stream.yaml", /stream\.yaml must hold one document/],
  ["stream.yaml a.yaml", /^stream\.yaml.*--doc/],
  ["a.yaml '[1]'", /holds an array, and cannot be merged into a map/],
])("refuses %s, and writes nothing", (args, message) => {
  const { stdout, stderr } = run(`ordoc merge -i ${args}; echo $?; cat a.yaml c.json`);
  expect(stderr).toMatch(message);
  expect(stdout).toBe(`2\n${FILES["a.yaml"]}${FILES["c.json"]}`);
});

it("warns once that JSON loses a tag", () => {
  expect(run("echo 'v: !Ref x' | ordoc merge lines.jsonl -")).toEqual({
    status: 0,
    stdout: '{"v":"x"}\n{"w":1,"v":"x"}\n',
    stderr: "ordoc: warning: JSON cannot hold the YAML tags of <stdin>\n",
  });
});

it("patch warns of each blank key that deletes something, once", () => {
  expect(run("ordoc patch blank.yaml a.yaml a.yaml")).toEqual({
    status: 0,
    stdout: "v: 1 # c\n---\nv: 1 # c\n",
    stderr: "ordoc: warning: the blank key l in the patch deletes it; ordoc merge would leave it alone\n",
  });
  expect(shell("ordoc patch p.yaml a.json", { "p.yaml": "a:\n  b:\n", "a.json": '{"a":{"b":1}}' }).stderr).toMatch(
    "a.b",
  );
});

it("patch does not warn of a written null", () => {
  expect(run("echo 'l: null' | ordoc patch - a.yaml")).toEqual({ status: 0, stdout: "v: 1 # c\n", stderr: "" });
});
