import { defineConfig } from "vitest/config";

export default defineConfig({
  test: { include: ["test/**/*.test.js"], testTimeout: 60_000 * Number(process.env.ORDOC_SCALE ?? 1) },
});
