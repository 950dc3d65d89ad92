import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { chmodSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { describe, expect, it } from "vitest";
import { folderWith, ROOT } from "../support/helpers.js";

const CLI = join(ROOT, "dist/cli.cjs");
const ordoc = (args, input = "", cwd = ROOT) =>
  spawnSync(process.execPath, [CLI, ...args], { input, cwd, encoding: "utf8" });
const STREAM = "a: 1\n---\nb: 2\n";

it.each([
  [["get", "a"], '{"a":"x y"}', "x y\n"],
  [["get", "a"], "a: 1.10", "1.10\n"],
  [["get", "b", "--json"], "a: &a [1.0]\nb: *a", "[\n  1.0\n]\n"],
  [["get", "b"], STREAM, "2\n"],
  [["set", "a", "1.10"], "a: '1.9'\n", "a: '1.10'\n"],
  [["set", "a", "-1.10", "-"], '{"a":1}', '{"a":-1.10}'],
  [["set", "a", "{oops"], "a: 1\n", 'a: "{oops"\n'],
  [["set", "a", "2", "--string"], "a: 1\n", 'a: "2"\n'],
  [["set", "a", "[1.0]", "--json"], "a: x\n", "a:\n  - 1.0\n"],
  [["set", "b", "3", "--doc", "1"], STREAM, "a: 1\n---\nb: 3\n"],
  [["delete", "a"], '{"a":1}\n{"b":2}\n', '{}\n{"b":2}\n'],
  [["set", "a", '{"b":[1.0]}'], '{"a":1}\n{"a":2}\n', '{"a":{"b":[1.0]}}\n{"a":{"b":[1.0]}}\n'],
  [["rename", "a", "b"], "{a: 1}", "{b: 1}"],
  [["move", "a", "b.c"], "a: 1 # c\n", "b:\n  c: 1 # c\n"],
  [["sort", "m"], '{"m":{"b":1,"a":2}}', '{"m":{"a":2,"b":1}}'],
  [["fmt", "--style", "prettier", "--width", "14"], '{"a":[1.50,2]}', '{\n  "a": [\n    1.5, 2\n  ]\n}\n'],
  [["fmt", "--indent", "tab", "--eol", "crlf"], "[1]", "[\r\n\t1\r\n]\r\n"],
  [["convert", "yaml"], '{"a":1} // c', "a: 1\n# c\n"],
  [["patch", '{"a":1.50}'], "a: 1\n", "a: 1.50\n"],
  [["patch", '[{"op":"remove","path":"/0"}]'], "[1, 2]", "[2]"],
  [["select", "*.a"], '[{"a": [1, 2.0]}, {"a": "x"}]', '[1,2.0]\n"x"\n'],
  [["rewrite", '{"path":"*","set":1.0}'], "[5, 6]", "[1.0, 1.0]"],
  [["select", "*.{a,b*}"], '[{"a": 1, "bc": 2, "c": 3}]', "1\n2\n"],
  [
    ["rewrite", '{"path":["*"],"where":{"n":1.50},"keep":["id",["t",0]]}'],
    '[{"id":1,"n":1.5,"t":[1,2]},{"n":2}]',
    '[{"id":1,"t":[1]},{"n":2}]',
  ],
  [["rewrite", '{"path":"$","where":{"a":1},"delete":true}'], '{"a":1}\n{"a":2}\n', '{"a":2}\n'],
  [["fmt", "--indent", "keep", "--width", "16"], '{\n    "a":[1,\n2],"b":0}', '{\n    "a": [1, 2],\n    "b": 0\n}\n'],
  [["validate", '{"type":"object"}'], STREAM, ""],
  [
    ["validate", '{"items":{"minimum":0,"exclusiveMinimum":true,"type":"integer"}}', "--draft", "4", "--skip-tagged"],
    "- !Ref a",
    "",
  ],
])("%j on %j", (args, input, stdout) => expect(ordoc(args, input)).toMatchObject({ stdout, stderr: "", status: 0 }));

it.each([
  [["get", "a.x"], "a: {}", 1, "<stdin>:1:4: There is no value at a.x\n  a: {}\n     ^\n"],
  [["delete", "x"], "{}", 1, "no value at x"],
  [["rewrite", '{"path":"a","delete":true,"when":1}'], "{}", 2, 'Rule 0 has the unknown key "when"'],
  [["select", "x"], "{}", 1, "Nothing matches"],
  [["fmt", "--check"], "[1]", 1, "would change"],
  [["validate", '{"required":["a"]}'], STREAM, 1, "<stdin>:3:1: the root lacks"],
  [["set", "a", "1"], STREAM, 2, "--doc"],
  [["get", "a"], '{"a": "\x1b[2J"}', 2, "␛[2J"],
  [["get", "a", "--format", "json"], "{} // c", 2, "--format jsonc"],
  [["get", "a"], Buffer.from("a: \xe9", "latin1"), 2, "--encoding"],
  [["get", "a", "--max-depth", "1"], "[[]]", 2, "--max-depth"],
  [["convert", "json"], "a: 1 # c", 2, "--lossy"],
  [["set", "a", "{", "--json"], "{}", 2, "VALUE:1:2"],
  [["set", "a", "1", "-i"], "{}", 2, "needs a file"],
  [["set", "a"], "", 2, "needs VALUE"],
  [["get", "a", "--frob"], "", 2, "--frob"],
  [["get", "a", "missing.json"], "", 2, "no such file"],
  [["toString"], "", 2, "not a command"],
])("%j on %j exits with %i", (args, input, status, words) => {
  const result = ordoc(args, input);
  expect(result).toMatchObject({ status, stdout: "", stderr: expect.stringContaining(words) });
  expect(result.stderr.includes("\x1b") || /\n\s+at /.test(result.stderr)).toBe(false);
});

it("validates against schemas that are given by their $id, and the files beside them", () => {
  const folder = folderWith({
    "main.json": '{"properties": {"a": {"$ref": "urn:example:a"}, "b": {"$ref": "https://schemas.invalid/b"}}}',
    "one.yaml": "$id: urn:example:a\ntype: string\n",
    "two.json": '{"$id": "https://schemas.invalid/b", "$ref": "leaf.json"}',
    "leaf.json": '{"type": "array"}',
  });
  const run = (...refs) => ordoc(["validate", "main.json", ...refs], "{a: 1, b: 1}", folder);
  expect(run("--ref", "one.yaml", "--ref", "two.json")).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/a must be a string.*b must be an array/s),
  });
  expect(run("--ref", "one.yaml")).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/^main.json:1:63: .*--ref/),
  });
});

describe("files", () => {
  const FILES = { "a.YAML": "v: 1\n", "b.json": '{"v": 1}' };
  const contents = (folder) => Object.keys(FILES).map((name) => readFileSync(join(folder, name), "utf8"));

  it("are written in place, all or none", () => {
    const folder = folderWith({ ...FILES, "broken.json": "{", "locked.json": "{}" });
    chmodSync(join(folder, "locked.json"), 0o444);
    for (const last of ["broken.json", "locked.json"]) {
      expect(ordoc(["set", "v", "2", "-i", "a.YAML", "b.json", last], "", folder).status).toBe(2);
      expect(contents(folder)).toEqual(Object.values(FILES));
    }
    expect(ordoc(["set", "v", "2", "-i", "a.YAML", "b.json", "./b.json"], "", folder)).toMatchObject({
      status: 0,
      stdout: "",
    });
    expect(ordoc(["rewrite", '{"path":"v","rename":"w"}', "-i", "b.json"], "", folder).status).toBe(0);
    expect(contents(folder)).toEqual(["v: 2\n", '{"w": 2}']);
  });

  it("are compared, and left alone by --diff and --check", () => {
    const folder = folderWith(FILES);
    const stdout = "--- a.YAML\n+++ a.YAML\n@@ -1,1 +1,1 @@\n-v: 1\n+v: 2\n";
    expect(ordoc(["set", "v", "2", "--diff", "--check", "-i", "a.YAML"], "", folder)).toMatchObject({
      status: 1,
      stdout,
    });
    expect(ordoc(["sort", "--check", "a.YAML", "b.json"], "", folder).status).toBe(0);
    expect(ordoc(["diff", "a.YAML", "b.json"], "", folder).stdout).toBe("[]\n");
    expect(ordoc(["diff", "a.YAML", "-", "--check"], "v: 2", folder).status).toBe(1);
    expect(contents(folder)).toEqual(Object.values(FILES));
  });
});

it("JSON Lines is answered line by line, and errors count all lines", async () => {
  const child = spawn(process.execPath, [CLI, "get", "a", "--format", "jsonl"]);
  child.stdin.write('{"a":1}\n');
  expect(String(await once(child.stdout, "data"))).toBe("1\n");
  child.stdin.end("\n{oops}\n");
  expect(await text(child.stderr)).toMatch(/^<stdin>:3:2: /);
});

it("a closed pipe ends the command quietly", async () => {
  const folder = folderWith({ "big.json": `[${"1,".repeat(3e5)}1]` });
  const child = spawn(process.execPath, [CLI, "fmt", "big.json"], { cwd: folder });
  child.stdout.destroy();
  expect(await Promise.all([text(child.stderr), once(child, "close")])).toEqual(["", [0, null]]);
});

it("loads none of the dependencies, except yaml for unusual YAML", () => {
  const folder = folderWith({
    "spy.cjs": 'process.on("exit", () => console.error(Object.keys(require.cache).join("\\n")));',
  });
  const packagesFor = (input) => {
    const { stderr } = spawnSync(process.execPath, ["-r", join(folder, "spy.cjs"), CLI, "set", "a", "2"], {
      input,
      encoding: "utf8",
    });
    return [...new Set(stderr.match(/(?<=node_modules.)[\w-]+/g))];
  };
  expect([packagesFor('{"a":1}'), packagesFor("a: 1"), packagesFor("a: 1\n[b]: 1")]).toEqual([[], [], ["yaml"]]);
});

it("--help shows examples", () => {
  for (const args of [["--help"], ["move", "-h"]]) expect(ordoc(args).stdout).toMatch(/Examples:\n {2}ordoc /);
});

it("prints several files as one stream that keeps their values", () => {
  const folder = folderWith({
    "a.yaml": "a: |\n  x",
    "b.yaml": "\ufeffb: 1\n",
    "c.yaml": "%YAML 1.2\n---\nc: 1\n",
    "one.json": "1",
  });
  const stream = "a: |\n  x\n---\nb: 1\n...\n%YAML 1.2\n---\nc: 1\n";
  expect(ordoc(["convert", "yaml", "a.yaml", "b.yaml", "c.yaml"], "", folder).stdout).toBe(stream);
  expect(ordoc(["fmt", "a.yaml", "b.yaml", "c.yaml"], "", folder).stdout).toBe(stream);
  expect(ordoc(["convert", "json", "one.json", "one.json"], "", folder).stdout).toBe("1\n1");
  expect(ordoc(["rewrite", "[]", "one.json", "one.json"], "", folder).stdout).toBe("1\n1");
  expect(ordoc(["get", ".", "b.yaml", "c.yaml"], "", folder).stdout).toBe("b: 1\n---\nc: 1\n");
});

it("get without a query loads two files", () => {
  const folder = folderWith({
    "spy.cjs": 'process.on("exit", () => console.error(Object.keys(require.cache).join("\\n")));',
  });
  const args = ["-r", join(folder, "spy.cjs"), CLI, "get", "a"];
  const { stdout, stderr } = spawnSync(process.execPath, args, { input: '{"a":1}', encoding: "utf8" });
  expect([stdout, stderr.trim().split("\n").slice(1).length]).toEqual(["1\n", 2]);
});

it("patch with a file of nothing but comments changes nothing", () => {
  const cwd = folderWith({ "none.yaml": "# later\n" });
  expect(ordoc(["patch", "none.yaml"], "a: 1\n", cwd)).toMatchObject({ status: 0, stdout: "a: 1\n" });
});
