// Builds dist/esm: ES modules with only static imports, for bundlers and browsers.
import { bundle, compiled } from "./bundle.mjs";

/**
 * A bundler drops a whole file that a program does not use, but little from within one. So what a program may well
 * import alone starts a file of its own, apart from the code that it does not need.
 */
const IMPORTED_ALONE = [
  "base/errors",
  "model/collections/ordered-map",
  "model/values/json-map",
  "api/parse",
  "api/stringify",
  "api/to-lsp-edits",
  "document/yaml-reader",
  "stream/select",
  "stream/tokenizer",
  "merge/overlay/merge",
];

const splitAtImportedAlone = {
  name: "split-at-imported-alone",
  buildStart() {
    for (const module of IMPORTED_ALONE)
      this.emitFile({ type: "chunk", id: compiled(module), preserveSignature: false });
  },
};

/** No file has side effects, as package.json says, and esbuild warns of an import that could only be for those. */
const withoutBareImports = {
  name: "without-bare-imports",
  renderChunk: (code) => code.replace(/^import '[^']+';\n/gm, ""),
};

export const buildForBundlers = () =>
  bundle({
    plugins: [splitAtImportedAlone, withoutBareImports],
    output: { dir: "dist/esm", format: "es", chunkFileNames: "parts/[name]-[hash].js" },
  });
