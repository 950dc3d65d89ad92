// Runs the manual. In a `js` or `ts` block, `expression; // => value` is an assertion. Blocks marked `before`, `edit` and `after`
// go together, and a `console` block is a shell session. Programs and sessions have the page's blocks marked `file NAME` at hand.
import { spawnSync } from "node:child_process";
import { mkdirSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { join, posix, sep } from "node:path";
import { transformSync } from "esbuild";
import { describe, expect, it } from "vitest";
import { marshal, unmarshal } from "../../src/index.js";
import { folderWith, ROOT } from "../support/helpers.js";

const read = (path) => readFileSync(join(ROOT, path), "utf8");
const PAGES = [
  "README.md",
  ...readdirSync(join(ROOT, "docs"), { recursive: true })
    .filter((name) => name.endsWith(".md"))
    .map((name) => `docs/${name.replaceAll(sep, "/")}`),
];

/** What the installed package holds. */
const SHIPPED = /^(README\.md|LICENSE|package\.json|(docs|dist)\/.+)$/;

const proseOf = (page) => read(page).replace(/^```.*\n[\s\S]*?^```$/gm, "");

/** A page's links to files, each as a path from the root with its anchor, if any. */
const linksOf = (page) =>
  [...proseOf(page).matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/g)].map(([, target, anchor]) => ({
    file: target ? posix.join(page, "..", target) : page,
    anchor,
  }));

/** The anchors that Markdown viewers give a page's headings: "YAML 1.1" has `yaml-11`. */
const anchorsOf = (page) =>
  [...proseOf(page).matchAll(/^#+ (.+)$/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, "")
      .replaceAll(" ", "-"),
  );

const blocksOf = (page) =>
  [...read(page).matchAll(/^```(.+)\n([\s\S]*?)^```$/gm)].map(([, info, code]) => ({ info, code }));

/** A project that has ordoc and zod installed, and these files. */
function project(files) {
  const cwd = folderWith(files);
  mkdirSync(join(cwd, "node_modules"));
  symlinkSync(ROOT, join(cwd, "node_modules/ordoc"));
  symlinkSync(join(ROOT, "node_modules/zod"), join(cwd, "node_modules/zod"));
  symlinkSync(join(ROOT, "dist/cli.cjs"), join(cwd, "ordoc"));
  return { cwd, encoding: "utf8", env: { ...process.env, PATH: `${cwd}:${process.env.PATH}` } };
}

function runProgram({ code, files }, compile = (checked) => checked) {
  const checked = code.replace(/^(.+); \/\/ => (.+)$/gm, "assert.deepStrictEqual($1, $2);");
  expect(checked).toContain("assert.");
  const options = project({ ...files, "example.mjs": `import assert from "node:assert";\n${compile(checked)}` });
  expect(spawnSync(process.execPath, ["example.mjs"], options)).toMatchObject({ stderr: "", status: 0 });
}

const RUNNERS = {
  js: (block) => runProgram(block),
  ts(block) {
    expect(block.code, "a cast").not.toMatch(/ as |\bany\b|\w!|@ts-/);
    runProgram(block, (checked) => transformSync(checked, { loader: "ts" }).code);
  },
  "js edit"({ code }, before, after) {
    const doc = unmarshal(before.code, { format: before.info.split(" ")[0] });
    new Function("doc", code)(doc);
    expect(marshal(doc)).toBe(after.code);
  },
  console({ code, files }) {
    const script = `exec 2>&1\n${code.match(/(?<=^\$ ).*/gm).join("\n")}`;
    expect(spawnSync("sh", ["-c", script], project(files)).stdout).toBe(code.replace(/^\$ .*\n/gm, ""));
  },
};

describe.each(PAGES)("%s", (page) => {
  const blocks = blocksOf(page);
  const named = blocks.filter(({ info }) => info.includes(" file "));
  const files = Object.fromEntries(named.map(({ info, code }) => [info.split(" ")[2], code]));
  blocks.forEach((block, index) => {
    if (RUNNERS[block.info])
      it(`block ${index + 1}`, () => RUNNERS[block.info]({ ...block, files }, blocks[index - 1], blocks[index + 1]));
  });

  it("links only to files of the installed package, and to headings that exist", () => {
    for (const { file, anchor } of linksOf(page)) {
      expect(file).toMatch(SHIPPED);
      expect(read(file)).not.toBe("");
      if (anchor !== undefined) expect(anchorsOf(file), file).toContain(anchor);
    }
  });
});

it.each([
  ["js", "--allowJs --checkJs"],
  ["ts", "--strict --noUncheckedIndexedAccess"],
])("the %s examples pass the type checker with %s", (language, strictness) => {
  const examples = PAGES.flatMap((page) =>
    blocksOf(page).flatMap(({ info, code }, index) =>
      info === language ? [[`${page.replaceAll("/", "-")}-${index + 1}.m${language}`, code]] : [],
    ),
  );
  const flags = `--noEmit ${strictness} --skipLibCheck --module nodenext --target es2022 --types node`.split(" ");
  const args = [
    join(ROOT, "node_modules/typescript/bin/tsc"),
    ...flags,
    "--typeRoots",
    join(ROOT, "node_modules/@types"),
  ];
  const result = spawnSync(
    process.execPath,
    [...args, ...examples.map(([name]) => name)],
    project(Object.fromEntries(examples)),
  );
  expect(result).toMatchObject({ stdout: "", status: 0 });
});

it("the API reference has every export and error code", async () => {
  const entries = await Promise.all(
    ["ordoc", "ordoc/query", "ordoc/stream", "ordoc/schema", "ordoc/merge", "ordoc/node"].map((name) => import(name)),
  );
  const codes = read("src/base/errors.ts").match(/(?<=\| ")[A-Z_]+/g);
  for (const name of [...entries.flatMap(Object.keys), ...codes])
    expect(read("docs/reference/api.md")).toContain(`\`${name}`);
});
