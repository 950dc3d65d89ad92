// Builds dist/types. The declarations stand once, as CommonJS, and those for bundlers pass them on.
import { writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dts } from "rollup-plugin-dts";
import { bundle, ENTRY_POINTS } from "./bundle.mjs";

const require = createRequire(import.meta.url);

/** Bundling forgets that a class was exported only as a type, so this marks all that the built entry point lacks. */
const markTypeExports = {
  name: "mark-type-exports",
  renderChunk(code, { isEntry, name }) {
    if (!isEntry) return null;
    const values = require(`../../dist/node/${name}.cjs`);
    const mark = (item) => (item.split(" as ").at(-1) in values ? item : `type ${item}`);
    return code.replace(/(?<=^export \{ ).*(?= \})/gm, (list) => list.split(", ").map(mark).join(", "));
  },
};

export async function buildTypes() {
  await bundle({
    extension: ".d.ts",
    plugins: [dts(), markTypeExports],
    treeshake: true,
    output: { dir: "dist/types", entryFileNames: "[name].d.cts", chunkFileNames: "parts/[hash].d.cts" },
  });
  for (const name of Object.keys(ENTRY_POINTS))
    writeFileSync(`dist/types/${name}.d.ts`, `export * from "./${name}.cjs";\n`);
}
