// Installs the package outside the checkout, from a tarball and from the last commit, and uses it as a user would.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { copyFileSync, mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { useBundled } from "./bundlers.mjs";

const run = (command, args, options) => execFileSync(command, args, { encoding: "utf8", ...options });
const tool = (name) => resolve("node_modules/.bin", name);

const USE = `
  const doc = ordoc.unmarshal("a: 1 # c\\n", { format: "yaml" }).set("a", json.parse('"x"'));
  query.setEach(doc, "$[?match(@, 'x+')]", 2);
  console.log(ordoc.marshal(doc), schema.validate(doc, { required: ["b"] }).length, typeof stream.rewrite, typeof node.editFile, merge.merge3("[1,1,1]", "[2,1,1]", "[1,1,2]").text);`;
const ENTRIES = {
  ordoc: "ordoc",
  json: "ordoc/json",
  query: "ordoc/query",
  stream: "ordoc/stream",
  schema: "ordoc/schema",
  merge: "ordoc/merge",
  node: "ordoc/node",
};
const program = (load) => Object.entries(ENTRIES).map(load).join("\n") + USE;

function useInstalled(cwd, source) {
  mkdirSync(cwd);
  writeFileSync(join(cwd, "package.json"), "{}");
  run("npm", ["install", "--silent", source], { cwd });
  writeFileSync(
    join(cwd, "use.mjs"),
    program(([name, entry]) => `import * as ${name} from "${entry}";`),
  );
  writeFileSync(
    join(cwd, "use.cjs"),
    program(([name, entry]) => `const ${name} = require("${entry}");`),
  );
  const withoutRequireEsm = process.features.require_module ? [["--no-experimental-require-module", "use.cjs"]] : [];
  for (const args of [["use.mjs"], ["use.cjs"], ...withoutRequireEsm]) {
    assert.equal(run(process.execPath, args, { cwd }), "a: 2 # c\n 1 function function [2,1,2]\n");
  }
  assert.equal(run(join(cwd, "node_modules/.bin/ordoc"), ["set", "a", "2"], { input: "a: 1\n" }), "a: 2\n");
  copyFileSync("test/fixtures/types.mts", join(cwd, "types.mts"));
  writeFileSync(join(cwd, "types.cts"), 'import ordoc = require("ordoc");\nconst text: string = ordoc.stringify(1);\n');
  run(tool("tsc"), ["--noEmit", "--strict", "--module", "nodenext", "types.mts", "types.cts"], {
    cwd,
    stdio: "inherit",
  });
}

const folder = mkdtempSync(join(tmpdir(), "ordoc-package-"));
try {
  run("npm", ["pack", "--silent", "--pack-destination", folder]);
  const tarball = join(folder, readdirSync(folder)[0]);
  run(tool("publint"), ["run", "--strict", tarball], { stdio: "inherit" });
  run(tool("attw"), ["--format", "ascii", "--no-definitely-typed", tarball], { stdio: "inherit" });
  useInstalled(join(folder, "from-tarball"), tarball);
  await useBundled(join(folder, "from-tarball"), join(folder, "bundles"));
  useInstalled(join(folder, "from-git"), `git+${pathToFileURL(".")}`);
  console.log("The package installs and works from a tarball, from git and in bundles.");
} finally {
  rmSync(folder, { recursive: true, force: true });
}
