// Builds dist/node and the command: CommonJS, since only that can load a file in the middle of a synchronous call.
import { spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { transformSync } from "esbuild";
import { bundle, ENTRY_POINTS } from "./bundle.mjs";
import { partOf } from "./parts.mjs";

const { version } = JSON.parse(readFileSync("package.json", "utf8"));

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

/** Node reads ASCII without comments fastest. Names and lines stay, for stack traces. */
const withoutComments = {
  name: "without-comments",
  renderChunk: (code) =>
    transformSync(code, {
      define: { ORDOC_VERSION: JSON.stringify(version) },
      // V8 loads the tables for each `\p{…}` in a literal along with the file. `new RegExp` waits until it is run.
      supported: { "regexp-unicode-property-escapes": false },
    }).code,
};

/** Gives `import` the very objects that `require` gets, and no default export, which bundlers would not have. */
function writeModule({ name, exports }) {
  const code = `import entry from "./${name}.cjs";\nexport const { ${exports.join(", ")} } = entry;\n`;
  writeFileSync(`dist/node/${name}.js`, code);
}

/**
 * Any part may be the first to load. If it then needed a second one that needs the first, that would get `undefined`
 * for a constant, and Node would only warn.
 */
function refuseCircleAtLoad(file) {
  const { stderr } = spawnSync(process.execPath, ["--eval", `require("./dist/node/${file}")`], { encoding: "utf8" });
  if (/Error|circular/.test(stderr)) throw new Error(`${file} cannot be loaded first; see parts.mjs\n${stderr}`);
}

export async function buildForNode() {
  const files = await bundle({
    commands: { cli: "cli/main" },
    plugins: [requireAtFirstUse, withoutComments],
    // Parts may call each other once they are loaded.
    allowedWarning: "CIRCULAR_CHUNK",
    output: {
      dir: "dist/node",
      format: "cjs",
      entryFileNames: "[name].cjs",
      chunkFileNames: "parts/[name].cjs",
      manualChunks: partOf,
      onlyExplicitManualChunks: true,
      externalLiveBindings: false,
    },
  });
  for (const { fileName, isEntry } of files) if (!isEntry) refuseCircleAtLoad(fileName);
  for (const file of files.filter(({ name, isEntry }) => isEntry && name in ENTRY_POINTS)) writeModule(file);
  writeFileSync("dist/cli.cjs", '#!/usr/bin/env node\nrequire("./node/cli.cjs");\n', { mode: 0o755 });
}
