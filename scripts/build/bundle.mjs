// What the bundles of dist/ have in common.
import { isAbsolute, resolve } from "node:path";
import { rollup } from "rollup";

/** The name of each entry point in dist/, and its module in src/. */
export const ENTRY_POINTS = {
  index: "index",
  json: "json",
  query: "query/index",
  stream: "stream/index",
  schema: "schema/index",
  merge: "merge/index",
  node: "node/index",
};

export const compiled = (module, extension = ".js") => resolve("compiled", module + extension);

/**
 * Bundles the entries, leaves other packages out, and returns the files that were written. Code is not shaken, since
 * that drops statements that seem idle, such as the one that makes V8 forget the text that a pattern last matched.
 */
export async function bundle({
  entries = ENTRY_POINTS,
  extension,
  plugins,
  allowedWarning,
  treeshake = false,
  output,
}) {
  const build = await rollup({
    input: Object.fromEntries(Object.entries(entries).map(([name, module]) => [name, compiled(module, extension)])),
    external: (id) => !id.startsWith(".") && !isAbsolute(id),
    plugins,
    treeshake,
    onwarn(warning) {
      if (warning.code !== allowedWarning) throw new Error(warning.message);
    },
  });
  const written = await build.write({ hoistTransitiveImports: false, minifyInternalExports: false, ...output });
  await build.close();
  return written.output;
}
