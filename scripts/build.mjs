// Builds dist/esm, dist/cjs for Node versions that cannot require an ES module, and the command.
import { execFileSync } from "node:child_process";
import { chmodSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { buildSync } from "esbuild";

const compiler = createRequire(import.meta.url).resolve("typescript/bin/tsc");
const compile = (...args) => execFileSync(process.execPath, [compiler, ...args], { stdio: "inherit" });

rmSync("dist", { recursive: true, force: true });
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

// One CommonJS file starts much sooner than a hundred modules do.
buildSync({
  entryPoints: ["src/cli/main.ts"],
  outfile: "dist/cli.cjs",
  bundle: true,
  minifySyntax: true,
  minifyWhitespace: true,
  packages: "external",
  platform: "node",
  target: "node20",
  supported: { "dynamic-import": false },
  banner: { js: "#!/usr/bin/env node" },
  define: { ORDOC_VERSION: JSON.stringify(JSON.parse(readFileSync("package.json", "utf8")).version) },
});
chmodSync("dist/cli.cjs", 0o755);
for (const folder of ["dist/esm/cli", "dist/cjs/cli"]) rmSync(folder, { recursive: true });
