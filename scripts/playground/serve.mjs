import { context } from "esbuild";

const FOLDER = "examples/playground";

/** Serves the playground on loopback. Its script is bundled in memory, from the built package. */
export async function servePlayground(port) {
  const bundler = await context({
    entryPoints: [`${FOLDER}/main.js`],
    outdir: `${FOLDER}/bundle`,
    bundle: true,
    format: "esm",
    write: false,
  });
  await bundler.rebuild();
  const server = await bundler.serve({ host: "127.0.0.1", servedir: FOLDER, ...(port !== undefined && { port }) });
  return { url: `http://127.0.0.1:${server.port}/`, close: () => bundler.dispose() };
}
