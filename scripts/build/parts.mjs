// The files into which the source is bundled for Node. Each is loaded when something in it is first used.
import { relative } from "node:path";
import { ENTRY_POINTS } from "./bundle.mjs";

/**
 * Each part, and how the paths of its modules start. A module goes to the first part that names it, or else to `core`.
 * This decides only how soon a program starts; test/package/loading.test.js holds what everyday programs load.
 */
const LIBRARY_PARTS = {
  // Reading YAML touches these too.
  core: ["parse/json/code-units", "parse/json/fast/utf8-source"],
  "yaml-adapter": ["parse/yaml/adapter/"],
  repairs: ["parse/repair/", "parse/broken/", "parse/json/tolerant/", "parse/yaml/tolerant/"],
  templates: ["parse/yaml/template/", "serialize/template/", "document/edit/template-edit"],
  formatting: ["serialize/format/", "api/format/reformat", "api/format/sorting"],
  "editor-tools": ["document/tokens/", "document/context/", "document/positions"],
  "rare-edits": [
    "document/edit/whole/patch",
    "document/edit/whole/merge-patch",
    "document/edit/comments/texts",
    "document/edit/properties",
    "document/edit/style",
    "document/extract",
    "model/provenance/copy",
    "model/provenance/editing/properties",
    "serialize/comments/header",
  ],
  replacing: [
    "document/edit/whole/",
    "model/provenance/succession/",
    "model/provenance/matching/",
    "model/provenance/editing/replace",
    "model/provenance/plain-objects",
    "model/provenance/slots/container-content",
    "base/matching",
  ],
  "rare-yaml": [
    "parse/yaml/lenient/departures",
    "parse/yaml/lenient/line-shape",
    "parse/yaml/lenient/mask",
    "parse/yaml/lenient/outline",
    "parse/yaml/scanner/runs",
    "parse/yaml/scanner/survey",
    "model/provenance/anchors/inheriting-hash",
  ],
  "yaml-reading": ["parse/yaml/"],
  "yaml-writing": ["serialize/yaml/"],
  json: ["parse/json/"],
  "json-writing": ["serialize/json/writer", "serialize/json/deletions", "serialize/json/stringify", "serialize/splice"],
  writing: ["serialize/"],
  query: ["query/"],
  stream: ["stream/"],
  schema: ["schema/"],
  merge: ["merge/", "base/line-matching"],
  middleware: ["node/middleware/"],
  files: ["node/"],
};

/** `ordoc get` is called in loops, so for JSON it needs only `core`, which has `json` too. */
const { json, core, ...otherParts } = LIBRARY_PARTS;
const COMMAND_PARTS = {
  core: [
    ...core,
    "cli/command.js",
    "cli/commands/get",
    "cli/arguments/",
    "cli/io/",
    "cli/help/advice",
    "cli/help/path-mistakes",
    "cli/help/jq-habits",
    "node/read-file",
    "node/file-error",
  ],
  // The help lists what these offer, without the code that uses them.
  choices: ["schema/load/drafts", "serialize/format/styles", "serialize/format/text-width", "merge/overlay/options"],
  commands: ["cli/"],
  ...otherParts,
};

/** Gives a function that names the part of a compiled file, or nothing for an entry point. */
function partFinder(parts, entries) {
  return (file) => {
    const path = relative("compiled", file).replaceAll("\\", "/");
    if (entries.some((module) => path === `${module}.js`)) return undefined;
    return Object.keys(parts).find((part) => parts[part].some((start) => path.startsWith(start))) ?? "core";
  };
}

export const libraryPartOf = partFinder(LIBRARY_PARTS, Object.values(ENTRY_POINTS));
export const commandPartOf = partFinder(COMMAND_PARTS, ["cli/main"]);
