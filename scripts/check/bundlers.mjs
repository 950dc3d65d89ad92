// Bundles a Node program that uses the installed package, and runs each bundle where no package is installed.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { build } from "esbuild";
import webpack from "webpack";

/** Each text needs something that Node would load late: the `yaml` package, templates, repairs and formatting. */
const PROGRAM = `
  const edit = (text, options) => marshal(unmarshal(text, options).set("a", 2));
  console.log(JSON.stringify([
    edit("[x: y]: z\\na: 1\\n", { format: "yaml" }),
    edit("{{- if .b }}\\na: 1\\n{{- end }}\\n", { filename: "a.yaml" }),
    edit('{\\n  "a": 1\\n  "b": 1\\n}', { tolerant: true }),
    format("a:    1", { format: "yaml" }),
    parse("{}") instanceof JsonMap,
  ]));`;
const EXPECTED = ["[x: y]: z\na: 2\n", "{{- if .b }}\na: 2\n{{- end }}\n", '{\n  "a": 2\n  "b": 1\n}', "a: 1\n", true];

const SOURCES = {
  "imports.mjs": `import { format, marshal, parse, unmarshal } from "ordoc"; import { JsonMap } from "ordoc/json";`,
  "requires.cjs": `const { format, marshal, parse, unmarshal } = require("ordoc"), { JsonMap } = require("ordoc/json");`,
};

/** `yaml` requires Node's own modules, which an ES module from esbuild can do only with this. */
const GIVE_REQUIRE = 'import { createRequire } from "node:module"; const require = createRequire(import.meta.url);';

const withEsbuild = (options) => (entry, folder, name) =>
  build({ entryPoints: [entry], outfile: join(folder, name), bundle: true, platform: "node", ...options });

async function withWebpack(entry, folder, name) {
  const config = { entry, target: "node", mode: "production", optimization: { minimize: false } };
  const stats = await promisify(webpack)({ ...config, output: { path: folder, filename: name } });
  assert.ok(!stats.hasErrors() && !stats.hasWarnings(), stats.toString("errors-warnings"));
}

const BUNDLERS = {
  "esbuild.cjs": withEsbuild({ minify: true }),
  "esbuild.mjs": withEsbuild({ format: "esm", banner: { js: GIVE_REQUIRE } }),
  // With a list of conditions, esbuild takes the files that Node would take.
  "esbuild-for-node.cjs": withEsbuild({ conditions: [] }),
  "webpack.cjs": withWebpack,
};

export async function useBundled(project, folder) {
  for (const [source, imports] of Object.entries(SOURCES)) {
    writeFileSync(join(project, source), imports + PROGRAM);
    for (const [name, bundle] of Object.entries(BUNDLERS)) {
      await bundle(join(project, source), folder, name);
      const output = execFileSync(process.execPath, [name], { cwd: folder, encoding: "utf8" });
      assert.deepEqual(JSON.parse(output), EXPECTED, `${source} as ${name}`);
    }
  }
}
