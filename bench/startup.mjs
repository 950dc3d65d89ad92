import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { load } from "js-yaml";
import { raceChecked } from "./measure.mjs";

const here = (path) => fileURLToPath(new URL(path, import.meta.url));
// Settings such as NODE_EXTRA_CA_CERTS slow every start down, which would flatter the ratio.
const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !name.startsWith("NODE_")));
const node = (...args) => execFileSync(process.execPath, args, { env, cwd: here("..") });

const SMALL_FILE = Array.from(
  { length: 20 },
  (_, id) => `job${id}:\n  image: app:${id} # pinned\n  ports: [80]\n`,
).join("");

const SCRIPTS = {
  ordoc: `import { marshal, unmarshal } from "ordoc";
    console.log(marshal(unmarshal(text, { filename: "jobs.yaml" }).set("added", 1)));`,
  yaml: `import { parseDocument } from "yaml";
    const doc = parseDocument(text);
    doc.set("added", 1);
    console.log(String(doc));`,
  "js-yaml": `import { dump, load } from "js-yaml";
    console.log(dump({ ...load(text), added: 1 }));`,
};

function raceScripts({ text }) {
  const asProcess = (code) => () => node("--input-type=module", "-e", `const text = process.argv[1]; ${code}`, text);
  const jobs = Object.fromEntries(Object.entries(SCRIPTS).map(([name, code]) => [name, asProcess(code)]));
  return raceChecked(jobs, { ...load(text), added: 1 }, (output) => load(String(output)));
}

export const startupBenchmarks = () => [
  {
    title: "A whole script: set one key in 1 KB of YAML",
    baseline: "yaml",
    files: [{ name: "generated", text: SMALL_FILE }],
    measure: raceScripts,
  },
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
