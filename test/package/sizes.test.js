// dist/esm joins many modules into each file, which must not make a user's bundle larger.
import { buildSync } from "esbuild";
import { expect, it } from "vitest";
import { ENTRY_POINTS } from "../../scripts/build/bundle.mjs";
import { ROOT } from "../support/helpers.js";

function bundleSize(names, from) {
  const stdin = { contents: `export { ${names} } from "${from}"`, resolveDir: ROOT };
  const options = { stdin, bundle: true, minify: true, format: "esm", packages: "external", write: false };
  const { outputFiles, warnings } = buildSync(options);
  expect(warnings).toEqual([]);
  return outputFiles[0].contents.length;
}

it.each([
  ["json", "parse"],
  ["json", "stringify"],
  ["json", "marshal, unmarshal"],
  ["index", "parse"],
  ["index", "OrdocError"],
  ["index", "OrderedMap"],
  ["index", "JsonMap"],
  ["index", "toLspEdits"],
  ["stream", "Tokenizer"],
  ["stream", "select"],
  ["merge", "merge"],
])("from %s, { %s } weighs about what its own modules do", (entry, names) => {
  const ownModules = bundleSize(names, `./compiled/${ENTRY_POINTS[entry]}.js`);
  expect(bundleSize(names, `./dist/esm/${entry}.js`)).toBeLessThan(ownModules * 1.05 + 1000);
});
