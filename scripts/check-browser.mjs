// Bundles the browser entry points, prints their sizes, and runs them in Chromium (CHROMIUM, or chromium on the PATH).
import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { gzipSync } from "node:zlib";
import { buildSync } from "esbuild";
import { chromium } from "playwright-core";

function bundle(entry, globalName, dependencies) {
  const stdin = { contents: `export * from "${entry}";`, resolveDir: "." };
  const { outputFiles, metafile } = buildSync({
    stdin,
    globalName,
    bundle: true,
    minify: true,
    write: false,
    metafile: true,
  });
  const packages = Object.keys(metafile.inputs).flatMap((path) => path.match(/(?<=node_modules\/)[^/]+/) ?? []);
  assert.deepEqual([...new Set(packages)], dependencies, `the dependencies of ${entry}`);
  const [{ text, contents }] = outputFiles;
  console.log(
    `${entry}: ${(contents.length / 1000).toFixed(0)} kB minified, ${(gzipSync(contents).length / 1000).toFixed(0)} kB gzipped`,
  );
  return text;
}

async function inPage() {
  const { ordoc, ordocJson, ordocStream } = globalThis;
  const yaml = ordoc.unmarshal("tag: '1' # pinned\n", { format: "yaml" }).set("tag", "2");
  const json = ordocJson.unmarshal('{"b":1.0,"10":12345678901234567890}').set("2", "é");
  const response = new Response('[{"id":1.0,"password":"x"}]', { headers: { "content-type": "application/json" } });
  const ids = [];
  for await (const id of ordocStream.select(response.clone().body, "*.id")) ids.push(id);
  const rewritten = await ordocStream.rewriteResponse(response, [{ path: "**.password", delete: true }]).text();
  return [ordoc.marshal(yaml), ordocJson.marshal(json), JSON.stringify(json.root), ids, rewritten];
}

const scripts = [
  bundle("ordoc", "ordoc", ["yaml"]),
  bundle("ordoc/json", "ordocJson", []),
  bundle("ordoc/stream", "ordocStream", []),
];
const executablePath =
  process.env.CHROMIUM ??
  process.env.PATH.split(delimiter)
    .map((folder) => join(folder, "chromium"))
    .find(existsSync);
assert.ok(executablePath, "Install Chromium, or give its path in CHROMIUM");
const browser = await chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic"] });
try {
  const page = await browser.newPage();
  for (const content of scripts) await page.addScriptTag({ content });
  assert.deepEqual(await page.evaluate(inPage), [
    "tag: '2' # pinned\n",
    '{"b":1.0,"10":12345678901234567890,"2":"é"}',
    '{"b":1,"10":12345678901234567890,"2":"é"}',
    [1],
    '[{"id":1.0}]',
  ]);
  console.log(`The main job runs in Chromium ${browser.version()}.`);
} finally {
  await browser.close();
}
