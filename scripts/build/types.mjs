// Builds dist/types. The declarations stand once, as CommonJS, and those for bundlers pass them on.
import { writeFileSync } from "node:fs";
import { dts } from "rollup-plugin-dts";
import { bundle, ENTRY_POINTS } from "./bundle.mjs";

export async function buildTypes() {
  await bundle({
    extension: ".d.ts",
    plugins: [dts()],
    treeshake: true,
    output: { dir: "dist/types", entryFileNames: "[name].d.cts", chunkFileNames: "parts/[hash].d.cts" },
  });
  for (const name of Object.keys(ENTRY_POINTS))
    writeFileSync(`dist/types/${name}.d.ts`, `export * from "./${name}.cjs";\n`);
}
