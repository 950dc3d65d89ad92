// Bundles the browser entry points, prints their sizes, and runs them in Chromium (CHROMIUM, or chromium on the PATH).
import assert from "node:assert/strict";
import { once } from "node:events";
import { createServer } from "node:http";
import { gzipSync } from "node:zlib";
import { buildSync } from "esbuild";
import { launchChromium } from "./chromium.mjs";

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

/** Inputs that are large enough for the fast path. Counts the instances of WebAssembly that were made for them. */
async function inPageWithLargeInput() {
  const { ordocJson, ordocStream } = globalThis;
  let instances = 0;
  const construct = (target, args) => {
    const instance = new target(...args);
    instances++;
    return instance;
  };
  WebAssembly.Instance = new Proxy(WebAssembly.Instance, { construct });
  const listOf = (item) => `[${Array(3000).fill(item)}]`;
  const text = listOf('{"é":"雪😀","token":1.0}');
  const bytes = new TextEncoder().encode(text);
  const decode = (result) => new TextDecoder().decode(result);
  const edited = `${text.slice(0, -1)},"ü"]`;
  const results = [
    ordocJson.marshal(ordocJson.unmarshal(text).set([3000], "ü")) === edited,
    decode(ordocJson.marshalBytes(ordocJson.unmarshal(bytes).set([3000], "ü"))) === edited,
    ordocJson.unmarshal(bytes).get([2999, "é"]) === "雪😀",
    decode(ordocStream.rewriteText(bytes, [{ path: "**.token", delete: true }])) === listOf('{"é":"雪😀"}'),
  ];
  return { results, instances };
}

/** Serves a page with the bundles and a script that starts the job, since code that is evaluated is exempt from a policy. */
async function runUnderPolicy(browser, policy) {
  const server = createServer(({ url }, response) => {
    const script = `${scripts.join("\n")}\nglobalThis.outcome = (${inPageWithLargeInput})();`;
    const type = url === "/job.js" ? "text/javascript" : "text/html";
    response.writeHead(200, { "content-type": `${type}; charset=utf-8`, "content-security-policy": policy });
    response.end(url === "/job.js" ? script : '<script src="/job.js"></script>');
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  try {
    const page = await browser.newPage();
    await page.goto(`http://127.0.0.1:${server.address().port}/`);
    return await page.evaluate(() => globalThis.outcome);
  } finally {
    server.close().closeAllConnections();
  }
}

const scripts = [
  bundle("ordoc", "ordoc", ["yaml"]),
  bundle("ordoc/json", "ordocJson", []),
  bundle("ordoc/stream", "ordocStream", []),
];
const browser = await launchChromium();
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
  const results = [true, true, true, true];
  assert.deepEqual(await runUnderPolicy(browser, "script-src 'self' 'wasm-unsafe-eval'"), { results, instances: 2 });
  assert.deepEqual(await runUnderPolicy(browser, "script-src 'self'"), { results, instances: 0 });
  console.log(`The main job runs in Chromium ${browser.version()}, with WebAssembly and where it is forbidden.`);
} finally {
  await browser.close();
}
