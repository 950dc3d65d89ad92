import {
  chmodSync,
  chownSync,
  linkSync,
  lstatSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, it, vi } from "vitest";
import { unmarshal } from "../../src/index.js";
import { editFile, readDocument, writeDocument } from "../../src/node/index.js";
import { folderWith } from "../support/helpers.js";

const TEXT = "a: 1 # c\n";
const read = (path) => readFileSync(path, "utf8");

function setUp(content = TEXT) {
  const folder = folderWith({ "a.yaml": content });
  return { folder, file: join(folder, "a.yaml") };
}

it("edits through a link, keeping encoding, mode and owner", async () => {
  const { folder, file } = setUp(Buffer.from("\ufeffa: é\r\n", "utf16le"));
  const link = join(folder, "link.yaml");
  symlinkSync("a.yaml", link);
  chmodSync(file, 0o640);
  if (process.getuid() === 0) chownSync(file, 1234, 5678);
  const { uid, gid, mode } = statSync(file);
  expect(await editFile(pathToFileURL(link), (doc) => doc.set("b", 2))).toBe(true);
  expect(readFileSync(file, "utf16le")).toBe("\ufeffa: é\r\nb: 2\r\n");
  expect([lstatSync(link).isSymbolicLink(), statSync(file), readdirSync(folder).length]).toMatchObject([
    true,
    { uid, gid, mode },
    2,
  ]);
});

it("skips an unchanged file, and can write one document again and again", async () => {
  const { file } = setUp();
  const [doc, { ino }] = [await readDocument(file), statSync(file)];
  expect([await writeDocument(file, doc), statSync(file).ino]).toEqual([false, ino]);
  for (const value of [2, 1, 3]) expect(await writeDocument(file, doc.set("a", value))).toBe(true);
  expect(read(file)).toBe("a: 3 # c\n");
});

it("creates a file behind a dangling link, and edits streams", async () => {
  const { folder } = setUp();
  const link = join(folder, "link.yaml");
  symlinkSync("new.yaml", link);
  await writeDocument(link, unmarshal(TEXT, { format: "yaml" }));
  await editFile(link, (docs) => docs.push(unmarshal("b: 2\n", { format: "yaml" })), { all: true });
  expect(read(join(folder, "new.yaml"))).toBe(`${TEXT}---\nb: 2\n`);
});

it.each([
  ["FILE_READ_ONLY", (file) => chmodSync(file, 0o444), TEXT],
  ["FILE_CHANGED", (file) => writeFileSync(file, "a: 9 # c\n"), "a: 9 # c\n"],
  ["VERIFY_FAILED", (_, doc) => vi.spyOn(doc, "write").mockReturnValue("a: 7\n"), TEXT],
])("refuses with %s", async (code, meddle, left) => {
  const { folder, file } = setUp();
  await expect(editFile(file, (doc) => meddle(file, doc.set("a", 2)))).rejects.toMatchObject({ code, filename: file });
  expect([read(file), readdirSync(folder)]).toEqual([left, ["a.yaml"]]);
});

it("lets only one of two racing edits through", async () => {
  const { file } = setUp();
  const docs = [await readDocument(file), await readDocument(file)];
  const results = await Promise.allSettled(docs.map((doc, index) => writeDocument(file, doc.set(`k${index}`, 1))));
  expect(results.map(({ status }) => status).sort()).toEqual(["fulfilled", "rejected"]);
});

it("names what is wrong with a file", async () => {
  const { folder, file } = setUp("a: [");
  await expect(readDocument(join(folder, "none.json"))).rejects.toMatchObject({
    code: "FILE_ERROR",
    cause: { code: "ENOENT" },
  });
  await expect(readDocument(folder)).rejects.toMatchObject({ code: "FILE_ERROR" });
  await expect(readDocument(file)).rejects.toMatchObject({ filename: file, position: { line: 1 } });
  await expect(readDocument(file, { maxBytes: 2 })).rejects.toMatchObject({ code: "MAX_BYTES" });
});

it("follows .. in a dangling link from where the link before it leads", async () => {
  const { folder } = setUp();
  mkdirSync(join(folder, "deep/inner"), { recursive: true });
  symlinkSync("deep/inner", join(folder, "inner"));
  symlinkSync("inner/../new.yaml", join(folder, "link.yaml"));
  symlinkSync("missing/", join(folder, "folder.yaml"));
  const doc = unmarshal(TEXT, { format: "yaml" });
  await writeDocument(join(folder, "link.yaml"), doc);
  expect(read(join(folder, "link.yaml"))).toBe(TEXT);
  await expect(writeDocument(join(folder, "folder.yaml"), doc)).rejects.toMatchObject({ code: "FILE_ERROR" });
});

it("overwrites the same inode, with longer and shorter text", async () => {
  const { folder, file } = setUp();
  const twin = join(folder, "twin.yaml");
  linkSync(file, twin);
  await editFile(file, (doc) => doc.set("a", 1000), { overwrite: true });
  expect(read(twin)).toBe("a: 1000 # c\n");
  await writeDocument(file, unmarshal("{}"), { overwrite: true });
  expect([read(twin), readdirSync(folder).length]).toEqual(["{}", 2]);
});
