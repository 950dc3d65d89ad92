import { spawnSync } from "node:child_process";
import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { folderWith, ROOT } from "./helpers.js";

/** Runs a shell script in a new folder with these files, with the built `ordoc` on the path and an empty input. */
export function shell(script, files = {}) {
  const bin = folderWith();
  symlinkSync(join(ROOT, "dist/cli.cjs"), join(bin, "ordoc"));
  const env = { ...process.env, PATH: `${bin}:${process.env.PATH}` };
  const options = { cwd: folderWith(files), env, input: "", encoding: "utf8", maxBuffer: 2 ** 26 };
  const { status, stdout, stderr } = spawnSync("sh", ["-c", script], options);
  return { status, stdout, stderr };
}

/** Runs `ordoc` with these arguments on a YAML file that holds `text`. */
export const runOnYaml = (script, text) => shell(`ordoc ${script} a.yml`, { "a.yml": text });

export const succeeds = (script) => spawnSync("sh", ["-c", script]).status === 0;
