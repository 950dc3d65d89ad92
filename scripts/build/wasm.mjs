// Compiles assembly/ into a module that holds the binary as text, so that it needs no file or fetch at run time.
import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";

const inProject = (path) => fileURLToPath(new URL(`../../${path}`, import.meta.url));
const TARGET = inProject("src/parse/json/fast/binary.ts");

/** Older browsers compile no more than this on their main thread. */
const MAX_BYTES = 4096;

/** Compiling takes seconds, so it is skipped while the sources, this script and the compiler are the same. */
function stamp() {
  const sources = readdirSync(inProject("assembly")).map((name) => `assembly/${name}`);
  const hash = createHash("sha256");
  for (const path of [...sources, "scripts/build/wasm.mjs", "package.json"]) hash.update(readFileSync(inProject(path)));
  return `// Made from assembly/ by scripts/build/wasm.mjs (${hash.digest("hex").slice(0, 16)}).\n`;
}

export default async function buildWasm() {
  const header = stamp();
  if (existsSync(TARGET) && readFileSync(TARGET, "utf8").startsWith(header)) return;
  const { main } = await import("assemblyscript/asc");
  const flags = "--outFile scanner.wasm -O3 --noAssert --runtime stub --enable simd --initialMemory 1".split(" ");
  let binary;
  const { error } = await main(["assembly/index.ts", "--baseDir", inProject(""), ...flags], {
    stderr: process.stderr,
    writeFile(_, contents) {
      binary = Buffer.from(contents);
    },
  });
  if (error) throw error;
  if (binary.length > MAX_BYTES) throw new Error(`The scanner has ${binary.length} bytes, more than ${MAX_BYTES}`);
  writeFileSync(TARGET, `${header}export const BINARY: string = "${binary.toString("base64")}";\n`);
}
