import { expect, it } from "vitest";
import { runOnYaml, shell } from "../support/command.js";

it.each([
  ["set m 2 --sorted", "a: 1\nz: 1\n", "a: 1\nm: 2\nz: 1\n"],
  ["set '[*].m' 2 --sorted", "- {a: 1, z: 1}\n- {x: 1}\n", "- {a: 1, m: 2, z: 1}\n- {m: 2, x: 1}\n"],
  ["edit --set m.k=2 --set-string b=3 --sorted", "{a: 1, z: 1}\n", '{a: 1, b: "3", m: {k: 2}, z: 1}\n'],
  ["sort --order 'b, *' --order z", "{z: 1, x: 1, a: 1, b: 1}\n", "{b: 1, x: 1, a: 1, z: 1}\n"],
  ["sort --order b --deep", "[{c: 1, a: 1, b: 1}, 0]\n", "[{b: 1, c: 1, a: 1}, 0]\n"],
  [
    "sort l",
    "l:\n  - b # 1\n  # 2\n  - a\n  - b # 3\n  - a # 4\n",
    "l:\n  # 2\n  - a\n  - a # 4\n  - b # 1\n  - b # 3\n",
  ],
  ["sort", "[10, 0x9, 1.50, 12345678901234567891, -1]\n", "[-1, 1.50, 0x9, 10, 12345678901234567891]\n"],
  ["sort", "[a, '1', .nan, 2, true, ~, false, B]\n", "[~, false, true, 2, .nan, '1', B, a]\n"],
  ["sort", "[!T b, 'b', !U a, \"a\"]\n", "[!U a, \"a\", !T b, 'b']\n"],
  ["sort l", "l: [&z z, &a a, *z]\nm: *a\n", "l: [&a a, &z z, *z]\nm: *a\n"],
  ["sort --by k", "- &b {k: 2, v: 1}\n- {k: 1, of: *b}\n", "- {k: 1, of: &b {k: 2, v: 1}}\n- *b\n"],
  ["sort --by m.k", "[{a: 1}, x, {m: {k: b}}, {m: {k: a}}]\n", "[{m: {k: a}}, {m: {k: b}}, {a: 1}, x]\n"],
  ["sort '[*].l' --by k", "[{l: [{v: 1}]}, {l: [{k: 2}, {k: 1}]}]\n", "[{l: [{v: 1}]}, {l: [{k: 1}, {k: 2}]}]\n"],
  ["sort l --deep", "l: [b, a, {z: [2, 1], a: 1}]\n", "l: [b, a, {a: 1, z: [2, 1]}]\n"],
  ["sort b --aliases detach", "a: &a [2, 1]\nb: *a\n", "a: &a [2, 1]\nb: [1, 2]\n"],
  ["sort b --aliases detach", "a: &a [1, 2]\nb: *a\n", "a: &a [1, 2]\nb: *a\n"],
  ["sort --by k --check", "[ {k: 1} ,{k: 1.0}]\n", ""],
  ["sort --by k", "[]\n", "[]\n"],
  ["sort --by k", "# none\n", "# none\n"],
])("%s on %j", (script, text, stdout) => {
  expect(runOnYaml(script, text)).toEqual({ status: 0, stderr: "", stdout });
});

it.each([
  ["set a 1 --sorted --after b", "b: 1\n", 2, "Give --sorted or --after, not both"],
  ["sort l", "l: [a, {k: 1}]\n", 2, "a.yml:1:8: l[1] is a map, which has no place in an order; give --by"],
  ["sort --by k", "- k: [1]\n", 2, "[0].k is an array"],
  ["sort l --by nmae", "l: [{name: a}]\n", 1, "No item of l has nmae"],
  ["sort --by a.b", "[{a.b: 1}]\n", 1, 'a key with a dot in it is written ["a.b"]'],
  ["sort --by k", "k: 1\n", 2, "Expected a list for --by at the root"],
  ["sort k", "k: 1\n", 2, "Expected a map or a list at k"],
  ["sort l --order k", "l: [{k: 1}]\n", 2, "give the path l[*]"],
  ["sort --order a,,b", "a: 1\n", 2, "none may be empty"],
  ["sort --by k --deep", "[]\n", 2, "separate commands"],
  ["sort --by k --by v", "[]\n", 2, "--by takes one key"],
  ["sort --by 'k[*]'", "[]\n", 2, "not the query"],
  ["sort b", "a: &a [2, 1]\nb: *a\n", 2, "--aliases"],
  ["sort", "- b\n{{- if .a }}\n- a\n{{- end }}\n", 2, "directive"],
])("%s on %j is refused", (script, text, status, message) => {
  expect(runOnYaml(script, text)).toEqual({ status, stdout: "", stderr: expect.stringContaining(message) });
});

it("sorts the items of JSONC with their comments and commas", () => {
  const { stdout } = shell("ordoc sort a.jsonc", { "a.jsonc": '[\n  "b", // two\n  /* one */ "a"\n]\n' });
  expect(stdout).toBe('[\n  /* one */ "a",\n  "b" // two\n]\n');
});

it("sorts 30,000 commented items, with many equal ones", () => {
  const items = Array.from({ length: 30_000 }, (_, index) => ({ key: (index * 7919) % 100, index }));
  const textOf = (list) => list.map(({ key, index }) => `- k: ${key} # ${index}\n`).join("");
  expect(runOnYaml("sort --by k", textOf(items)).stdout).toBe(textOf(items.toSorted((a, b) => a.key - b.key)));
});
