import { spawnSync } from "node:child_process";
import { expect, it } from "vitest";
import { ROOT } from "../support/helpers.js";

it.each(["es2022", "esnext"])("the published types narrow and fit, with the library %s", (lib) => {
  const options = [
    "--noEmit",
    "--strict",
    "--module",
    "nodenext",
    "--target",
    "es2022",
    "--lib",
    `${lib},dom`,
    "--types",
    "node",
  ];
  const args = ["node_modules/typescript/bin/tsc", ...options, "test/fixtures/types.mts"];
  expect(spawnSync(process.execPath, args, { cwd: ROOT, encoding: "utf8" })).toMatchObject({ stdout: "", status: 0 });
});
