/**
 * Runs the real engines. A driver reads `{ jobs: [{ text, partials }], settings }` as JSON, and writes for each job
 * and each setting `{ text }` or `{ error }`. They need Debian's golang-go, golang-github-masterminds-sprig-dev,
 * golang-gopkg-yaml.v3-dev, python3-jinja2, python3-yaml and ruby.
 */
import { execFileSync } from "node:child_process";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { ERB, GO, JINJA, JINJA_TRIMMING } from "./dialects.js";

const driver = (name) => fileURLToPath(new URL(`drivers/${name}`, import.meta.url));

/** Debian installs Go's libraries as sources, outside any module. */
const GO_ENVIRONMENT = { GO111MODULE: "off", GOPATH: "/usr/share/gocode", GOCACHE: join(tmpdir(), "ordoc-go-cache") };

export const ENGINES = [
  { name: "Go", dialect: GO, command: ["go", "run", driver("render.go")], environment: GO_ENVIRONMENT },
  { name: "Jinja2", dialect: JINJA, command: ["/usr/bin/python3", driver("render.py")] },
  {
    name: "Jinja2, trim_blocks",
    dialect: JINJA_TRIMMING,
    command: ["/usr/bin/python3", driver("render.py"), "trim_blocks"],
  },
  { name: "ERB", dialect: ERB, command: ["ruby", driver("render.rb")] },
];

export function renderBatch({ command: [program, ...args], environment }, jobs, settings) {
  const input = JSON.stringify({ jobs, settings });
  return JSON.parse(
    execFileSync(program, args, { input, env: { ...process.env, ...environment }, maxBuffer: 2 ** 29 }),
  );
}
