/** Inputs at and just past each fixed number of the command and of files. */
import { join } from "node:path";
import { applyPatch } from "diff";
import { expect, it } from "vitest";
import { readDocument } from "../../src/node/index.js";
import { shell } from "../support/command.js";
import { folderWith } from "../support/helpers.js";

const lines = (count, line) => Array.from({ length: count }, (_, index) => line(index)).join("");
const ofSize = (size) => `{"a":"${"x".repeat(size - 14)}","z":7}`;

it.each([2 ** 16, 2 ** 16 + 1, 2 ** 17 + 1])("a file is read 64 KiB first, and then in larger parts: %i", (size) => {
  const script = `ordoc get z a.json --max-bytes ${size} && ordoc get z a.json --max-bytes ${size - 1}`;
  expect(shell(script, { "a.json": ofSize(size) })).toMatchObject({
    stdout: "7\n",
    stderr: expect.stringContaining(`larger than ${size - 1} bytes`),
  });
});

it("no part of a file is larger than 16 MiB", () => {
  expect(shell("ordoc get z a.json", { "a.json": ofSize(2 ** 25 + 1) })).toMatchObject({ status: 0, stdout: "7\n" });
});

it.each([2 ** 20, 2 ** 20 + 1])("the library reads a file 1 MiB at a time: %i", async (size) => {
  const doc = await readDocument(join(folderWith({ "a.json": ofSize(size) }), "a.json"));
  expect([doc.get("a").length, doc.get("z")]).toEqual([size - 14, 7]);
});

it.each([100, 101])("the shortest diff is sought up to 200 changes: %i lines replaced", (count) => {
  const text = (value) => lines(count, () => `- v: ${value}\n  w: 0\n`);
  const { stdout } = shell("ordoc set '[*].v' 2 a.yml --diff", { "a.yml": text(1) });
  expect([applyPatch(text(1), stdout), stdout.match(/^[-+]- v/gm).length]).toEqual([text(2), 2 * count]);
});

it.each([
  [6, 1],
  [7, 2],
])("a hunk has 3 lines of context: changes %i lines apart", (count, hunks) => {
  const text = (value) => `- v: ${value}\n${"- 0\n".repeat(count)}- v: ${value}\n`;
  const { stdout } = shell("ordoc set ..v 2 a.yml --diff", { "a.yml": text(1) });
  expect([applyPatch(text(1), stdout), stdout.match(/^@@/gm).length]).toEqual([text(2), hunks]);
});

it.each([201, 202])("TOML is told by the first 201 characters of a line: %i", (length) => {
  const { stderr } = shell("ordoc get a config", { config: `a = "${"x".repeat(length - 6)}"\n` });
  expect(stderr).toContain("looks like TOML");
});

it.each([
  [8, "v: 2\n", /^$/],
  [9, "v: 1\n", /another program has it open/],
])("a rename that Windows reports busy is tried again 8 times: %i failures", (count, stdout, complaint) => {
  const windows = `const { promises } = require("node:fs");
    const { rename } = promises;
    let left = ${count};
    Object.defineProperty(process, "platform", { value: "win32" });
    require("node:timers/promises").setTimeout = async () => {};
    promises.rename = (...args) => (left-- > 0 ? Promise.reject({ code: "EBUSY" }) : rename(...args));`;
  const script = 'node -r ./windows.cjs "$(command -v ordoc)" set v 2 -i a.yml; cat a.yml';
  const result = shell(script, { "a.yml": "v: 1\n", "windows.cjs": windows });
  expect(result).toMatchObject({ stdout, stderr: expect.stringMatching(complaint) });
});
