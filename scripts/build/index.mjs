// Compiles src/ into compiled/, a file for each module, and bundles that into the few files of dist/.
import { execFileSync } from "node:child_process";
import { rmSync } from "node:fs";
import { createRequire } from "node:module";
import { buildForBundlers } from "./for-bundlers.mjs";
import { buildCommand, buildForNode } from "./for-node.mjs";
import { buildTypes } from "./types.mjs";
import buildWasm from "./wasm.mjs";

for (const folder of ["compiled", "dist"]) rmSync(folder, { recursive: true, force: true });
await buildWasm();
execFileSync(process.execPath, [createRequire(import.meta.url).resolve("typescript/bin/tsc")], { stdio: "inherit" });
await buildForNode();
await buildCommand();
await buildForBundlers();
await buildTypes();
