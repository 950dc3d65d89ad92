// Builds dist/node and the command: CommonJS, since only that can load a file in the middle of a synchronous call.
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

/** `import` gets the very objects that `require` does. */
const moduleAround = ({ name, exports }) =>
  `import entry from "./${name}.cjs";\nexport const { ${exports.join(", ")} } = entry;\n`;

export async function buildForNode() {
  const files = await bundle({
    commands: { cli: "cli/main" },
    plugins: [requireAtFirstUse, withoutComments],
    // Parts may call each other, since none needs another that needs it while it loads; a test holds that.
    allowedWarning: "CIRCULAR_CHUNK",
    output: {
      dir: "dist/node",
      format: "cjs",
      entryFileNames: "[name].cjs",
      chunkFileNames: "parts/[name].cjs",
      manualChunks: partOf,
      onlyExplicitManualChunks: true,
      dynamicImportInCjs: false,
      externalLiveBindings: false,
    },
  });
  for (const file of files.filter(({ name, isEntry }) => isEntry && name in ENTRY_POINTS))
    writeFileSync(`dist/node/${file.name}.js`, moduleAround(file));
  writeFileSync("dist/cli.cjs", '#!/usr/bin/env node\nrequire("./node/cli.cjs");\n', { mode: 0o755 });
}
