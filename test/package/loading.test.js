// What a program makes Node load. Each case needs a process of its own.
import { spawnSync } from "node:child_process";
import { basename } from "node:path";
import { expect, it } from "vitest";
import { ROOT } from "../support/helpers.js";

function run(script, ...flags) {
  const args = [...flags, "--input-type=module", "--eval", script];
  const { stdout, stderr } = spawnSync(process.execPath, args, { cwd: ROOT, encoding: "utf8" });
  expect(stderr).toBe("");
  return JSON.parse(stdout);
}

const WITH_REQUIRE = 'const require = (await import("node:module")).createRequire(process.cwd() + "/");';

/** The parts of ordoc, and the other packages, that `code` has loaded at its end. */
function loadedBy(code) {
  const files = run(`import * as ordoc from "ordoc"; ${WITH_REQUIRE}
    const edit = (filename, text, options) => ordoc.marshal(ordoc.unmarshal(text, { filename, ...options }).set("new", 1));
    ${code};
    console.log(JSON.stringify(Object.keys(require.cache)));`);
  const nameOf = (file) =>
    file.includes("/parts/") ? basename(file, ".cjs") : (file.match(/(?<=node_modules\/)[^/]+/)?.[0] ?? []);
  return [...new Set(files.flatMap(nameOf))].sort();
}

const FOR_YAML = ["core", "writing", "yaml-reading", "yaml-writing"];

it.each([
  ["", ["core"]],
  ['ordoc.parse("[1]")', ["core", "json"]],
  [`edit("a.json", '{"a": 1}')`, ["core", "json", "json-writing", "writing"]],
  ['edit("a.yaml", "a: [1] # one\\n")', FOR_YAML],
  ['edit("a.yaml", "a: 1\\n", { tolerant: true })', FOR_YAML],
  ['edit("a.md", "---\\na: 1\\n---\\nBody")', FOR_YAML],
  // biome-ignore lint/suspicious/noTemplateCurlyInString: it is a workflow's expression.
  ['edit("ci.yml", "run: echo ${{ github.ref }}\\n")', FOR_YAML],
  ['edit("a.yaml", "new: 0\\n")', [...FOR_YAML, "replacing"].sort()],
])("the program `%s` loads no more than it needs", (code, parts) => {
  expect(loadedBy(code)).toEqual(parts);
});

it.each([
  ['edit("a.yaml", "[a: 1]: 2\\n")', "yaml"],
  ['edit("a.yaml", "{{- if .a }}\\nb: 1\\n{{- end }}\\nc: 1\\n")', "templates"],
  [`ordoc.unmarshal('{\\n  "a": 1\\n  "b": 2\\n}', { tolerant: true })`, "repairs"],
])("the program `%s` loads %s when it gets there", (code, part) => {
  expect(loadedBy(code)).toContain(part);
});

it("a part can be loaded from deep inside a document", () => {
  const text = JSON.stringify(`${"- ".repeat(509)}[a: 1]: 2\n`);
  const script = `import { marshal, unmarshal } from "ordoc";
    const doc = unmarshal(${text}, { format: "yaml" }).set([...Array(509).fill(0), "[a: 1]"], "a b");
    console.log(JSON.stringify(marshal(doc).slice(-6)));`;
  expect(run(script)).toBe(": a b\n");
});

it("every entry point has the same classes, by import and by require", () => {
  const script = `${WITH_REQUIRE}
    const names = ["ordoc", "ordoc/json", "ordoc/stream"];
    const entries = [...(await Promise.all(names.map((name) => import(name)))), ...names.map((name) => require(name))];
    console.log(JSON.stringify(["JsonMap", "OrdocError"].map((name) => new Set(entries.map((entry) => entry[name])).size)));`;
  const withoutRequireEsm = process.features.require_module ? ["--no-experimental-require-module"] : [];
  expect(run(script, ...withoutRequireEsm)).toEqual([1, 1]);
});

it("a stack trace has the names of functions, on lines that can be read", () => {
  const script = `import { unmarshal } from "ordoc";
    try { unmarshal("[1,]") } catch ({ stack }) { console.log(JSON.stringify(stack)) }`;
  const stack = run(script);
  expect(stack).toMatch(/at (?:\w+\.)?readDocuments \(.*core\.cjs:\d+:\d{1,3}\)/);
});
