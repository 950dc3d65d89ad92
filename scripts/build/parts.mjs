import { relative } from "node:path";
import { ENTRY_POINTS } from "./bundle.mjs";

const PARTS = {
  "yaml-adapter": ["parse/yaml/adapter/"],
  repairs: ["parse/repair/", "parse/json/tolerant/", "parse/yaml/tolerant/"],
  templates: ["parse/yaml/template/", "serialize/template/", "document/edit/template-edit"],
  formatting: ["serialize/format/"],
  editors: ["document/tokens/", "document/context/"],
  yaml: ["parse/yaml/", "serialize/yaml/", "document/yaml-"],
  query: ["query/"],
  stream: ["stream/"],
  schema: ["schema/"],
  merge: ["merge/"],
  node: ["node/"],
  cli: ["cli/"],
  core: [""],
};
export function partOf(id) {
  const module = relative("compiled", id).replaceAll("\\", "/").replace(/\.js$/, "");
  if (Object.values(ENTRY_POINTS).includes(module) || module === "cli/main") return undefined;
  return Object.keys(PARTS).find((part) => PARTS[part].some((start) => module.startsWith(start)));
}
