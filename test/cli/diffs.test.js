import { applyPatch } from "diff";
import fc from "fast-check";
import { expect, it } from "vitest";
import { unifiedDiff } from "../../src/cli/io/unified-diff.js";
import { shell, succeeds } from "../support/command.js";

const changedLines = (diff) => diff.match(/^[-+](?![-+]{2} )/gm).length;

it("a diff turns the old text into the new one", () => {
  const text = fc
    .tuple(fc.constantFrom(2, 30, 3000), fc.array(fc.nat(), { maxLength: 500, size: "max" }), fc.constantFrom("", "\n"))
    .map(([kinds, lines, end]) => lines.map((line) => line % kinds).join("\n") + end);
  const holds = (before, after) => applyPatch(before, unifiedDiff("a", before, after, false)) === after;
  fc.assert(fc.property(text, text, holds), { seed: 1, numRuns: 60 });
});

it.each([
  ["unique", (index) => `- id: ${index}\n`],
  ["repeated", () => "- id: 0\n"],
])("a diff of many changes among %s lines has only those", (_, line) => {
  const text = (value) => Array.from({ length: 3000 }, (_, index) => `${line(index)}  v: ${value}\n  w: 0\n`).join("");
  expect(changedLines(unifiedDiff("a", text(1), text(2), false))).toBe(6000);
});

const SET_UP =
  "mkdir sub && printf 'a: 1\\r\\n' > 'sub/v é.yml' && printf 'a: 1' > 'sub/w x.yml' && ln -s 'sub/w x.yml' l.yml";

it.runIf(succeeds("command -v git"))("git applies --git from any folder of the repository", () => {
  const script = `${SET_UP} && git init -q . && cd sub && ordoc set a 2 './v é.yml' "$PWD/../l.yml" --diff --git > ../p &&
    git apply ../p 2>/dev/null && cat v* w* && cd .. && git apply -R p 2>/dev/null && cat sub/*`;
  expect(shell(script)).toMatchObject({ status: 0, stdout: "a: 2\r\na: 2a: 1\r\na: 1" });
});

it.runIf(succeeds("command -v patch"))("patch -p0 applies a diff of names with spaces", () => {
  const script = `${SET_UP} && ordoc set a 2 sub/* --diff | patch -s -p0 --binary && cat sub/*`;
  expect(shell(script)).toMatchObject({ status: 0, stdout: "a: 2\r\na: 2" });
});
