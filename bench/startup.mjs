import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { raceChecked } from "./measure.mjs";

const here = (path) => fileURLToPath(new URL(path, import.meta.url));
// Settings such as NODE_EXTRA_CA_CERTS slow every start down, which would flatter the ratio.
const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !name.startsWith("NODE_")));
const node = (...args) => execFileSync(process.execPath, args, { env });

export const startupBenchmarks = () => [
  {
    title: "Command: get on a small JSON file",
    baseline: "bare node",
    files: [{ name: "package.json" }],
    measure: () =>
      raceChecked(
        {
          ordoc: () => node(here("../dist/cli.cjs"), "get", "name", here("../package.json")),
          "bare node": () => node("-e", "fs.writeSync(1, 'ordoc\\n')"),
        },
        "ordoc\n",
        String,
      ),
  },
];
