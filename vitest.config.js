import { defineConfig } from "vitest/config";

/** The tests that use `dist`, and so need a build. */
const BUILT = [
  "test/cli/**/*.test.js",
  "test/package/**/*.test.js",
  "test/docs/**/*.test.js",
  "test/model/types.test.js",
  "test/node/interrupted.test.js",
  "test/parse/fast-path-host.test.js",
  "test/stream/load.test.js",
  "test/stream/middleware.test.js",
  "test/stream/proxy.test.js",
  "test/stream/recipes.test.js",
];

/** The tests that mock a module, which a shared worker may have loaded already. */
const MOCKING = ["test/parse/yaml-large.test.js"];

export default defineConfig({
  test: {
    testTimeout: 60_000 * Number(process.env.ORDOC_SCALE ?? 1),
    globalSetup: "scripts/build/wasm.mjs",
    // Files that share a worker load and warm up the source once.
    isolate: false,
    tags: [{ name: "slow", description: "Tries many inputs or huge ones. `npm run test:source` leaves it out." }],
    maxWorkers: "100%",
    projects: [
      { extends: true, test: { name: "source", include: ["test/**/*.test.js"], exclude: [...BUILT, ...MOCKING] } },
      { extends: true, test: { name: "isolated", include: MOCKING, isolate: true } },
      { extends: true, test: { name: "built", include: BUILT } },
    ],
  },
});
