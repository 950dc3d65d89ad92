import { readdirSync, readFileSync } from "node:fs";
import { join, posix } from "node:path";
import { fileURLToPath } from "node:url";
import { expect, it } from "vitest";

const SOURCE = fileURLToPath(new URL("../../src", import.meta.url));

/** The rows of the table in docs/architecture.md, from the top. */
const LAYERS = [
  ["base"],
  ["model/collections"],
  ["model/values"],
  ["model/provenance"],
  ["parse"],
  ["serialize"],
  ["document"],
  ["api"],
  ["query", "stream", "schema", "merge", "node"],
  ["cli"],
];

const isIn = (folder, file) => file.startsWith(`${folder}/`);

const layerOf = (file) => LAYERS.findIndex((folders) => folders.some((folder) => isIn(folder, file)));

/** Static and dynamic imports, those of types, and re-exports. */
const IMPORT = /(?:^(?:import|export) [^;"]*?from |^import |\bimport\()"([^"]+)"/gm;

/** The files at the top of `src` are entry points, which only gather what the folders export. */
const files = readdirSync(SOURCE, { recursive: true })
  .map((file) => file.replaceAll("\\", "/"))
  .filter((file) => file.endsWith(".ts") && file.includes("/"));

/** `target` is a path below `src`, or the name of a package. */
const imports = files.flatMap((file) =>
  [...readFileSync(join(SOURCE, file), "utf8").matchAll(IMPORT)].map(([, name]) => {
    const isOwn = name.startsWith(".");
    return { file, isOwn, target: isOwn ? posix.join(posix.dirname(file), name) : name };
  }),
);

it("every folder of the source has a row in the table", () => {
  expect(files.filter((file) => layerOf(file) < 0)).toEqual([]);
});

it("static and dynamic imports are both found", () => {
  const targets = imports.filter(({ file }) => file === "cli/main.ts").map(({ target }) => target);
  expect(targets).toEqual(expect.arrayContaining(["cli/commands/get.js", "cli/commands/index.js"]));
});

it("imports point up the table", () => {
  const pointsUp = ({ file, target }) => layerOf(target) >= 0 && layerOf(target) <= layerOf(file);
  expect(imports.filter((one) => one.isOwn && !pointsUp(one))).toEqual([]);
});

it("the command imports nothing from model/provenance", () => {
  expect(imports.filter(({ file, target }) => isIn("cli", file) && isIn("model/provenance", target))).toEqual([]);
});

it("only node/ and cli/ import the modules of Node", () => {
  const ofNode = imports.filter(({ target }) => target.startsWith("node:"));
  expect(ofNode.filter(({ file }) => !isIn("node", file) && !isIn("cli", file))).toEqual([]);
});
