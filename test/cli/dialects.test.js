import { describe, expect, it } from "vitest";
import { shell } from "../support/command.js";

const prints = (stdout) => ({ status: 0, stdout, stderr: "" });

describe("lenient reading", () => {
  const files = { "a.json": "[NaN, 1]\n" };

  it("is on for a file, and off for a named format and for validate", () => {
    const script = ["get 1", "get 1 --strict", "get 1 --format json", "get 1 --format json --lenient"]
      .concat("validate {}", "validate {} --lenient")
      .map((args) => `ordoc ${args} a.json >/dev/null 2>&1; printf $?`);
    expect(shell(script.join("\n"), files).stdout).toBe("022020");
    expect(shell("ordoc get 1 --lenient --strict a.json", files).stderr).toMatch(/not both/);
  });

  it("holds for select, whose matches stay on their lines, but not for rewrite", () => {
    const log = { "a.jsonl": '{"a":NaN}{"a":["x\n\ty"]}\n' };
    expect(shell("ordoc select a a.jsonl", log)).toEqual(prints('NaN\n["x\\n\\ty"]\n'));
    for (const args of ["select a --strict", "rewrite []"]) expect(shell(`ordoc ${args} a.jsonl`, log).status).toBe(2);
  });

  it("reads front matter from standard input on request", () => {
    const post = { post: "---\na: 1\n---\nb: [\n" };
    expect(shell("ordoc set a 2 --front-matter < post", post)).toEqual(prints("---\na: 2\n---\nb: [\n"));
  });

  it("writes front matter in place", () => {
    expect(shell("ordoc set a 2 -i a.md && cat a.md", { "a.md": "b: [\n" })).toEqual(prints("---\na: 2\n---\nb: [\n"));
  });
});

describe("--tolerant", () => {
  it("passes over a missing anchor in silence, and warns of any other fault", () => {
    const files = { "a.yml": "a:\n  <<: *base\n  b: 1\n", "b.json": '{"a": 1, "b": tru}' };
    expect(shell("ordoc set a.b 2 --tolerant -i a.yml && cat a.yml", files)).toEqual(
      prints("a:\n  <<: *base\n  b: 2\n"),
    );
    expect(shell("ordoc get a --tolerant b.json", files)).toMatchObject({
      stdout: "1\n",
      stderr: expect.stringMatching(/^b.json:1:15: warning: /),
    });
  });
});

describe("YAML 1.1 spellings", () => {
  const files = { "a.yml": "become: yes\nmode: 0644\nname: x\nq: 'no'\non: {k: 1}\n" };

  it.each([
    ["become false", "become: false"],
    ["become no", "become: no"],
    ["become 'a: b'", "become: 'a: b'"],
    ["become no --string", "become: 'no'"],
    ["become no --yaml-version 1.2", "become: 'no'"],
    ["become false --yaml-version 1.1", "become: no"],
    ["become Off --yaml-version 1.1", "become: Off"],
    ["become --yaml off --yaml-version 1.1", "become: off"],
    ["mode 0600", "mode: 0600"],
    ["..mode 644", "mode: 644"],
    ["mode 0600 --yaml-version 1.1", "mode: 0600"],
    ["name no", "name: 'no'"],
    ["q yes", "q: 'yes'"],
  ])("set %s", (args, line) => {
    expect(shell(`ordoc set ${args} a.yml`, files).stdout.split("\n")).toContain(line);
  });

  it("cause one warning where they become JSON", () => {
    const warnings = (args) => shell(`ordoc ${args}`, files).stderr.match(/warning.*--yaml-version/g)?.length ?? 0;
    const runs = ["convert json a.yml a.yml", "get mode --json a.yml", "get on --json a.yml", "get mode a.yml"];
    expect([...runs, "convert json --yaml-version 1.2 a.yml"].map(warnings)).toEqual([1, 1, 0, 0, 0]);
  });
});

describe("a Markdown body in another encoding", () => {
  const post = (head) => Buffer.concat([Buffer.from(`---\n${head}\n---\n`), Buffer.from("2 \xd7 3\n", "latin1")]);
  const files = { "a.md": post("title:   a"), "new.md": post("title:   Öl"), "tidy.md": post("title: a") };

  it.each([
    "ordoc set title Öl -i a.md && cmp a.md new.md",
    "ordoc set title Öl a.md | cmp - new.md",
    "ordoc set title Öl --front-matter < a.md | cmp - new.md",
    "ordoc set title Öl a.md new.md > out && cat new.md new.md | cmp - out",
    "ordoc set title Öl --diff a.md | patch -s -F0 a.md && cmp a.md new.md",
    "ordoc set title a --check a.md && ! ordoc set title b --check a.md 2>/dev/null",
    "ordoc fmt --sort-keys -i a.md && cmp a.md tidy.md",
    'test "$(ordoc get title new.md)" = Öl',
  ])("keeps its bytes: %s", (script) => {
    expect(shell(script, files)).toEqual(prints(""));
  });
});

it.each([
  ["a.md", "---\na: Check: then test\n---\nBody\n", "Check: then test", '---\na: "Check: then test"\n---\nBody\n'],
  ["a.json", '{\n  "a": True\n}\n', "true", '{\n  "a": true\n}\n'],
  ["a.yaml", 'a: "80\n', "8080", 'a: "8080"\n'],
])("set --tolerant replaces a broken value in %s, as a string only if one was meant", (name, text, value, mended) => {
  const { status, stdout } = shell(`ordoc set a '${value}' --tolerant -i ${name} && cat ${name}`, { [name]: text });
  expect([status, stdout]).toEqual([0, mended]);
});

it("the command's output is free of yaml's debugging", () => {
  expect(shell("printf 'a: 1\\n[b]: 2\\n' | LOG_TOKENS=1 LOG_STREAM=1 ordoc get a").stdout).toBe("1\n");
});
