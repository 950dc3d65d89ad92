/** Care for plain scalars that YAML 1.1 and 1.2 read differently, where nothing says which of them is meant. */
import { OrdocError } from "../../base/errors.js";
import { Kind, NO_NODE } from "../../parse/nodes.js";
import type { Outline } from "../../parse/outline.js";
import type { YamlOutline } from "../../parse/yaml/outline.js";
import { resolvePlain } from "../../parse/yaml/schema.js";
import { Colour, report } from "../io/terminal.js";

export function isVersionUnknown(outline: Outline): boolean {
  const isYaml = outline.format === "yaml";
  return isYaml && outline.settings.yamlVersion === undefined && (outline as YamlOutline).schema === "1.2";
}

export function versionsDifferOn(outline: Outline, node: number): boolean {
  if (outline.kind(node) !== Kind.Plain || outline.tagOf(node) !== undefined) return false;
  const text = outline.slice(node);
  return !Object.is(resolvePlain(text, "1.2"), resolvePlain(text, "pyyaml"));
}

/** The first value at or below `top` on which the versions differ. */
function firstDifference(outline: Outline, top: number): number | undefined {
  const pending = [top];
  const followed = new Set<number>();
  for (let node = pending.pop(); node !== undefined; node = pending.pop()) {
    const target = outline.aliasTarget(node);
    if (target === undefined) {
      if (versionsDifferOn(outline, node)) return node;
      for (const child of outline.children(node).reverse()) pending.push(child);
    } else if (!followed.has(target)) {
      followed.add(target);
      pending.push(target);
    }
  }
  return undefined;
}

let hasWarned = false;

/** Warns, once in a run, if the value at `top` would be another in YAML 1.1. */
export function warnOfVersions(outline: Outline, top: number): void {
  if (hasWarned || top === NO_NODE || !isVersionUnknown(outline)) return;
  const node = firstDifference(outline, top);
  if (node === undefined) return;
  hasWarned = true;
  const text = outline.slice(node);
  const shown = (value: unknown): string => (typeof value === "string" ? JSON.stringify(value) : String(value));
  const meanings = `${shown(resolvePlain(text, "1.2"))} in YAML 1.2 but ${shown(resolvePlain(text, "pyyaml"))} in 1.1`;
  const warning = new OrdocError("NONSTANDARD", `warning: ${text} is ${meanings}; choose with --yaml-version`);
  report(outline.source.locate(warning, outline.start(node)), undefined, Colour.Yellow);
}
