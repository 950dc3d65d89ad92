// Builds dist/esm, dist/cjs for Node versions that cannot require an ES module, and the command.
import { execFileSync } from "node:child_process";
import { mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { resolve } from "node:path";
import { build, transformSync } from "esbuild";
import buildWasm from "./wasm.mjs";

const compiler = createRequire(import.meta.url).resolve("typescript/bin/tsc");
const compile = (...args) => execFileSync(process.execPath, [compiler, ...args], { stdio: "inherit" });

rmSync("dist", { recursive: true, force: true });
await buildWasm();
compile();
compile(
  "--module",
  "commonjs",
  "--moduleResolution",
  "node10",
  "--esModuleInterop",
  "--noCheck",
  "--outDir",
  "dist/cjs",
);
writeFileSync("dist/cjs/package.json", '{ "type": "commonjs" }\n');

for (const folder of ["dist/esm/cli", "dist/cjs/cli"]) rmSync(folder, { recursive: true });

// The library imports `yaml` at once, so that it can be bundled. The command loads it when it is first needed.
const lateYaml = {
  name: "late-yaml",
  setup: (bundler) =>
    bundler.onResolve({ filter: /\/yaml-package\.js$/ }, () => ({ path: resolve("src/cli/yaml-package.ts") })),
};

// A few small CommonJS files start much sooner than a hundred modules do. Only ES modules can be split, so they go first.
const { outputFiles } = await build({
  entryPoints: { cli: "src/cli/main.ts" },
  outdir: "dist",
  chunkNames: "cli/[name]-[hash]",
  outExtension: { ".js": ".cjs" },
  bundle: true,
  splitting: true,
  // With every chunk importing `get`, all that it needs stays in one file, however the others share that code.
  inject: ["src/cli/commands/get.ts"],
  format: "esm",
  packages: "external",
  platform: "node",
  define: { ORDOC_VERSION: JSON.stringify(JSON.parse(readFileSync("package.json", "utf8")).version) },
  plugins: [lateYaml],
  write: false,
});
mkdirSync("dist/cli");
for (const { path, text } of outputFiles) {
  const { code } = transformSync(text, { format: "cjs", minify: true, supported: { "dynamic-import": false } });
  const isEntry = path === resolve("dist/cli.cjs");
  writeFileSync(path, isEntry ? `#!/usr/bin/env node\n${code}` : code, { mode: isEntry ? 0o755 : 0o644 });
}
