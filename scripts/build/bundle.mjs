// What the three bundles of dist/ have in common.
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

/** Bundles the entry points and `commands`, leaves other packages out, and returns the files that were written. */
export async function bundle({ commands, extension, plugins, allowedWarning, output }) {
  const entries = Object.entries({ ...ENTRY_POINTS, ...commands });
  const build = await rollup({
    input: Object.fromEntries(entries.map(([name, module]) => [name, compiled(module, extension)])),
    external: (id) => !id.startsWith(".") && !isAbsolute(id),
    plugins,
    // As package.json promises.
    treeshake: { moduleSideEffects: false },
    onwarn(warning) {
      if (warning.code !== allowedWarning) throw new Error(warning.message);
    },
  });
  const written = await build.write({ hoistTransitiveImports: false, minifyInternalExports: false, ...output });
  await build.close();
  return written.output;
}
