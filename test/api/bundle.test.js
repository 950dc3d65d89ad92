import { buildSync } from "esbuild";
import { expect, it } from "vitest";
import { ROOT } from "../support/helpers.js";

/** The files that leave code in a bundle of these exports of `ordoc/json`. */
function bundledFiles(names) {
  const { metafile } = buildSync({
    stdin: { contents: `export ${names} from "./src/json.ts"`, resolveDir: ROOT },
    absWorkingDir: ROOT,
    bundle: true,
    format: "esm",
    write: false,
    metafile: true,
  });
  const [{ inputs }] = Object.values(metafile.outputs);
  return Object.keys(inputs).filter((name) => inputs[name].bytesInOutput > 0);
}

it.each([
  ["{ parse }", "src/parse/json/scanner.ts", /document\/(?:document|edit)|serialize\/|binary/],
  ["{ stringify }", "src/serialize/json/stringify.ts", /document\/(?:document|edit)|scanner|writer|plan\//],
  ["*", "src/document/document.ts", /\/yaml\/|node_modules/],
])("importing %s bundles only what it uses", (names, needed, unneeded) => {
  const files = bundledFiles(names);
  expect(files).toContain(needed);
  expect(files.filter((name) => unneeded.test(name))).toEqual([]);
});
