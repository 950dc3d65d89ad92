import { spawnSync } from "node:child_process";
import { describe, expect, it } from "vitest";
import { ROOT } from "../support/helpers.js";

describe.each(["http1", "http2"])("over %s", (protocol) => {
  it.each(["before", "after"])("with compression %s the middleware, slow and aborting clients do no harm", (order) => {
    const args = ["--expose-gc", "test/support/load.js", protocol, order];
    const { stdout, stderr, status } = spawnSync(process.execPath, args, {
      cwd: ROOT,
      encoding: "utf8",
      timeout: 50_000,
    });
    expect({ stderr, status }).toEqual({ stderr: "", status: 0 });
    const report = JSON.parse(stdout);
    expect(report).toMatchObject({ whole: 32, wrong: 0, errors: [], openHandlers: 0 });
    // A handler has 400 blocks to send, and the system's buffers take some dozens.
    expect(report.mostBlocksAhead).toBeLessThan(200);
    expect(report.growth).toBeLessThan(5e6);
  });
});
