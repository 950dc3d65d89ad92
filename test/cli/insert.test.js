import { expect, it } from "vitest";
import { runOnYaml } from "../support/command.js";

it.each([
  ["insert 'l[1]' z", "l:\n  - a # one\n  # two\n  - b\n", "l:\n  - a # one\n  - z\n  # two\n  - b\n"],
  ["insert /l/0 --yaml '!Ref z'", "l: [a]\n", "l: [!Ref z, a]\n"],
  ["insert l.- z", "l: [a]\n", "l: [a, z]\n"],
  ["insert 'l[-1]' z", "l: [a, b]\n", "l: [a, z, b]\n"],
  ["insert 'm.l[0]' z", "a: 1\n", "a: 1\nm:\n  l:\n    - z\n"],
  ["insert 'l[0]' z", "l:\n", "l:\n  - z\n"],
  ["insert b z", "a: 1\n", "a: 1\nb: z\n"],
  ["insert '[*].b' z", "[{a: 1}, {a: 2}]\n", "[{a: 1, b: z}, {a: 2, b: z}]\n"],
  ["insert '[*].l[0]' z", "[{l: [a]}, {l: []}, {k: 1}]\n", "[{l: [z, a]}, {l: [z]}, {k: 1}]\n"],
  ["insert '$[*][1]' z", "[[a], [a, b]]\n", "[[a, z], [a, z, b]]\n"],
  ["insert '[k=1]' z", "[{k: 1}, {k: 2}, {k: 1}]\n", "[z, {k: 1}, {k: 2}, z, {k: 1}]\n"],
  ["insert '..[k=1]' z", "[{k: 1}, {l: [{k: 1}]}]\n", "[z, {k: 1}, {l: [z, {k: 1}]}]\n"],
  ["insert '[*][0]' z", "a: &a [x]\nb: *a\n", "a: &a [z, x]\nb: *a\n"],
  ["insert '[*][-1]' z", "a: &a [x]\nb: *a\n", "a: &a [z, x]\nb: *a\n"],
  ["set v 2 --comment new", "# above\n\nv: 1   # old\n", "# above\n\nv: 2   # new\n"],
  ["set v 1 --comment new", "v: 1\n", "v: 1 # new\n"],
  ["set v 2 --comment ''", "v: 1 # old\n", "v: 2\n"],
  ["set l.-.k 2 --comment new", "l:\n  - k: 1\n", "l:\n  - k: 1\n  - k: 2 # new\n"],
  ["set '[*].l.-' 2 --comment new", "- l:\n    - 1\n", "- l:\n    - 1\n    - 2 # new\n"],
  ["set ..v 2 --comment new", "a:\n  v: 1\nv: 1\n", "a:\n  v: 2 # new\nv: 2 # new\n"],
  ["set m 2 --comment new --sorted", "a: 1\nz: 1\n", "a: 1\nm: 2 # new\nz: 1\n"],
])("%s on %j", (script, text, stdout) => {
  expect(runOnYaml(script, text)).toEqual({ status: 0, stderr: "", stdout });
});

it.each([
  ["insert l z", "l: [a]\n", 2, "give the place of the new item, as in l[0]"],
  ["insert . z", "[a]\n", 2, "as in [0]"],
  ["insert k z", "k: 1\n", 2, "set replaces it"],
  ["insert 'm[0]' z", "m: {k: 1}\n", 2, "Expected a list at m"],
  ["insert 'l[2]' z", "l: [a]\n", 1, "past the end of l"],
  ["insert 'l[k=1]' z", "l: [a]\n", 1, "Nothing matches"],
  ["insert 'a.b[0]' z", "a.b: [a]\n", 2, "a key with a dot in it"],
  ["insert 'b[0]' z", "a: &a [x]\nb: *a\n", 2, "--aliases"],
  [
    "set v 2 --comment new --format json",
    '{"v": 1}',
    2,
    "cannot hold a comment at v; read the text with --format jsonc",
  ],
])("%s on %j is refused", (script, text, status, message) => {
  expect(runOnYaml(script, text)).toEqual({ status, stdout: "", stderr: expect.stringContaining(message) });
});
