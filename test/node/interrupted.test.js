import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { folderWith, ROOT } from "../support/helpers.js";

const TEXT = "a: 1 # c\n";
const read = (path) => readFileSync(path, "utf8");

/** A program that makes the file much longer, after running `prelude`. */
const growFile = (file, prelude = "", options = {}) => [
  "--input-type=module",
  "--eval",
  `${prelude}
  const { editFile } = await import("ordoc/node");
  await editFile(${JSON.stringify(file)}, (doc) => doc.set("b", "x".repeat(1e5)), ${JSON.stringify(options)}).catch((error) => console.log(error.code));`,
];

it("a process killed in mid-write leaves the file whole", () => {
  const file = join(folderWith({ "a.yaml": TEXT }), "a.yaml");
  const dieHalfway = `const handle = await (await import("node:fs/promises")).open(${JSON.stringify(file)});
    Object.getPrototypeOf(handle).writeFile = async function (bytes) {
      await this.write(bytes.subarray(0, 50));
      process.kill(process.pid, "SIGKILL");
    };`;
  expect(spawnSync(process.execPath, growFile(file, dieHalfway), { cwd: ROOT }).signal).toBe("SIGKILL");
  expect(read(file)).toBe(TEXT);
});

it("a write that the system fails leaves the file whole and no litter", () => {
  const folder = folderWith({ "a.yaml": TEXT });
  const file = join(folder, "a.yaml");
  const { stdout } = spawnSync("sh", ["-c", 'ulimit -f 8; exec "$@"', "sh", process.execPath, ...growFile(file)], {
    cwd: ROOT,
    encoding: "utf8",
  });
  expect([stdout, read(file), readdirSync(folder)]).toEqual(["FILE_ERROR\n", TEXT, ["a.yaml"]]);
});

it("a process killed while it overwrites leaves a copy of the old content", () => {
  const folder = folderWith({ "a.yaml": TEXT });
  const file = join(folder, "a.yaml");
  const dieBeforeCutting = `const handle = await (await import("node:fs/promises")).open(${JSON.stringify(file)});
    Object.getPrototypeOf(handle).truncate = () => process.kill(process.pid, "SIGKILL");`;
  const args = growFile(file, dieBeforeCutting, { overwrite: true });
  expect(spawnSync(process.execPath, args, { cwd: ROOT }).signal).toBe("SIGKILL");
  const copy = readdirSync(folder).find((name) => name.endsWith(".old"));
  expect(read(join(folder, copy))).toBe(TEXT);
});
