import { readdirSync, readFileSync, statSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { editFile, readDocument, writeDocument } from "../../src/node/index.js";
import { folderWith } from "../support/helpers.js";

const CREATE = { create: true };
const INDENTED = '{\n  "a": {\n    "b": 1\n  }\n}\n';
const read = (path) => readFileSync(path, "utf8");
const addKey = (doc) => doc.set("a.b", 1);

it.each([
  ["a.yaml", {}, "a:\n  b: 1\n"],
  ["a.json", {}, INDENTED],
  ["a.jsonc", {}, INDENTED],
  ["a.json5", {}, INDENTED],
  ["a.jsonl", {}, '{"a": {"b": 1}}\n'],
  ["a.md", {}, "---\na:\n  b: 1\n---\n"],
  [".babelrc", { format: "json" }, INDENTED],
  ["a.yaml", { overwrite: true }, "a:\n  b: 1\n"],
])("creates %s with %j", async (name, options, text) => {
  const folder = folderWith();
  expect(await editFile(join(folder, name), addKey, { ...CREATE, ...options })).toBe(true);
  expect(read(join(folder, name))).toBe(text);
  expect(readdirSync(folder)).toEqual([name]);
});

it("gives a new file the usual mode, also behind a dangling link", async () => {
  const folder = folderWith({ usual: "" });
  symlinkSync("real.yaml", join(folder, "link.yaml"));
  await editFile(join(folder, "link.yaml"), addKey, CREATE);
  expect(statSync(join(folder, "real.yaml"))).toMatchObject({ mode: statSync(join(folder, "usual")).mode, nlink: 1 });
});

it("edits a file that is there as ever", async () => {
  const file = join(folderWith({ rc: '{"z":0}' }), "rc");
  await editFile(file, addKey, CREATE);
  expect(read(file)).toBe('{"z":0,"a":{"b":1}}');
});

it("leaves no file if the edit fails or adds nothing", async () => {
  const folder = folderWith();
  const failing = (doc) => addKey(doc).setComments("a", { beside: "strict JSON has none" });
  await expect(editFile(join(folder, "a.json"), failing, CREATE)).rejects.toMatchObject({
    code: "COMMENT_NOT_ALLOWED",
  });
  for (const name of ["a.json", "a.json5", "a.yaml", "a.md"])
    expect(await editFile(join(folder, name), (doc) => doc.delete("a"), CREATE)).toBe(false);
  expect(readdirSync(folder)).toEqual([]);
});

it.each([false, true])("does not write over a file that appears meanwhile (overwrite: %s)", async (overwrite) => {
  const folder = folderWith();
  const file = join(folder, "a.yaml");
  const racing = (doc) => {
    writeFileSync(file, "theirs: 1\n");
    addKey(doc);
  };
  await expect(editFile(file, racing, { ...CREATE, overwrite })).rejects.toMatchObject({ code: "FILE_CHANGED" });
  expect([read(file), readdirSync(folder)]).toEqual(["theirs: 1\n", ["a.yaml"]]);
});

it("a document that was read with create can be written again and again", async () => {
  const file = join(folderWith(), "a.json");
  const doc = await readDocument(file, CREATE);
  expect(await writeDocument(file, doc)).toBe(false);
  expect(await writeDocument(file, doc.append("", 1))).toBe(true);
  expect(await writeDocument(file, doc.append("", 2))).toBe(true);
  expect(read(file)).toBe("[\n  1,\n  2\n]\n");
});

it("names the option that would help, and none where the folder is missing", async () => {
  const folder = folderWith();
  const failure = (name, options) => editFile(join(folder, name), addKey, options).catch((error) => error);
  expect(await failure("a.yaml")).toMatchObject({ code: "FILE_ERROR", advice: { option: "create", value: true } });
  expect(await failure(".babelrc", CREATE)).toMatchObject({ code: "FILE_ERROR", advice: { option: "format" } });
  for (const options of [{}, CREATE]) {
    const { code, advice, cause } = await failure("none/a.yaml", options);
    expect([code, advice, cause.code]).toEqual(["FILE_ERROR", undefined, "ENOENT"]);
  }
  expect(readdirSync(folder)).toEqual([]);
});
