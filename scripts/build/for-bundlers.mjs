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

export const buildForBundlers = () =>
  bundle({
    plugins: [splitAtImportedAlone],
    output: { dir: "dist/esm", format: "es", chunkFileNames: "parts/[name]-[hash].js" },
  });
