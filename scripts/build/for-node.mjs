// Builds dist/node and the command: CommonJS, since only that can load a file in the middle of a synchronous call.
import { spawnSync } from "node:child_process";
import { chmodSync, readFileSync } from "node:fs";
import { resolve } from "node:path";
import { transformSync } from "esbuild";
import { bundle, ENTRY_POINTS } from "./bundle.mjs";
import { commandPartOf, libraryPartOf } from "./parts.mjs";

/**
 * Puts off each `require` until something in that file is used. The variable holds a stand-in at first, and the file's
 * own exports from then on. The `require` keeps its literal path, so a bundler can still follow it.
 */
const requireAtFirstUse = {
  name: "require-at-first-use",
  renderChunk: (code, { importedBindings }) =>
    code.replace(/^var ([\w$]+) = require\('([^']+)'\);$/gm, (statement, name, path) => {
      // The stand-in serves only to read named exports.
      const isUsedWhole = importedBindings[path]?.some((binding) => binding === "default" || binding === "*");
      if (isUsedWhole) return statement;
      return `var ${name} = new Proxy({}, { get: (_, name) => (${name} = require("${path}"))[name] });`;
    }),
};

/** Prints the code anew as ASCII without comments, which Node reads fastest. */
const reprint = (options) => ({
  name: "reprint",
  renderChunk: (code) =>
    transformSync(code, {
      // V8 loads the tables for each `\p{…}` in a literal along with the file. `new RegExp` waits until it is run.
      supported: { "regexp-unicode-property-escapes": false },
      ...options,
    }).code,
});

/**
 * Any part may be the first to load. If it then needed a second one that needs the first, that would get `undefined`
 * for a constant, and Node would only warn.
 */
function refuseCircleAtLoad(path) {
  const { stderr } = spawnSync(process.execPath, [path], { encoding: "utf8" });
  if (/Error|circular/.test(stderr)) throw new Error(`${path} cannot be loaded first; see parts.mjs\n${stderr}`);
}

async function bundleInParts({ entries, printing, output }) {
  const files = await bundle({
    entries,
    plugins: [requireAtFirstUse, reprint(printing)],
    // Parts may call each other once they are loaded.
    allowedWarning: "CIRCULAR_CHUNK",
    output: {
      format: "cjs",
      entryFileNames: "[name].cjs",
      onlyExplicitManualChunks: true,
      externalLiveBindings: false,
      ...output,
    },
  });
  for (const { fileName, isEntry } of files) if (!isEntry) refuseCircleAtLoad(resolve(output.dir, fileName));
}

/**
 * The library keeps its names and lines, for stack traces. `import` gets these files too, since even a tiny ES module
 * in front of them makes a short script 5% slower.
 */
export async function buildForNode() {
  const output = { dir: "dist/node", chunkFileNames: "parts/[name].cjs", manualChunks: libraryPartOf };
  await bundleInParts({ entries: ENTRY_POINTS, output });
}

export async function buildCommand() {
  const { version } = JSON.parse(readFileSync("package.json", "utf8"));
  await bundleInParts({
    entries: { cli: "cli/main" },
    printing: { minify: true, define: { ORDOC_VERSION: JSON.stringify(version) } },
    output: {
      dir: "dist",
      chunkFileNames: "cli/[name].cjs",
      manualChunks: commandPartOf,
      banner: ({ isEntry }) => (isEntry ? "#!/usr/bin/env node" : ""),
    },
  });
  chmodSync("dist/cli.cjs", 0o755);
}
