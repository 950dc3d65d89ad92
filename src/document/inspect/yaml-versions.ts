/** Finds the plain scalars that YAML 1.1 and 1.2 read differently, such as `yes` and `0644`. */
import { placeOf } from "../../model/provenance/slots/note.js";
import type { Site } from "../../model/values/slot.js";
import { Kind, NO_NODE } from "../../parse/nodes.js";
import type { Outline } from "../../parse/outline.js";
import type { UnmarshalOptions } from "../../parse/settings.js";
import type { YamlOutline } from "../../parse/yaml/outline.js";
import { resolvePlain } from "../../parse/yaml/schema.js";

export interface AmbiguousScalar {
  readonly text: string;
  readonly offset: number;
  readonly inVersion11: unknown;
  readonly inVersion12: unknown;
}

/** The version that the `yamlVersion` option names, or 1.1 after a `%YAML 1.1`. Otherwise, and in JSON, undefined. */
export function knownYamlVersion(outline: Outline): UnmarshalOptions["yamlVersion"] {
  if (outline.format !== "yaml") return undefined;
  return outline.settings.yamlVersion ?? ((outline as YamlOutline).schema === "1.2" ? undefined : "1.1");
}

export function versionsDifferOn(outline: Outline, node: number): boolean {
  if (outline.kind(node) !== Kind.Plain || outline.tagOf(node) !== undefined) return false;
  const text = outline.slice(node);
  return !Object.is(resolvePlain(text, "1.2"), resolvePlain(text, "pyyaml"));
}

/** The first node at or below `top` on which the versions differ. Aliases are followed. */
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

/** The first scalar in the value at `site`, by default in the document, whose meaning hangs on an unknown version. */
export function firstAmbiguousScalar(outline: Outline, site?: Site): AmbiguousScalar | undefined {
  if (outline.format !== "yaml" || knownYamlVersion(outline)) return undefined;
  const top = site ? (placeOf(site)?.node ?? NO_NODE) : outline.root;
  const node = top === NO_NODE ? undefined : firstDifference(outline, top);
  if (node === undefined) return undefined;
  const text = outline.slice(node);
  const offset = outline.start(node);
  return { text, offset, inVersion11: resolvePlain(text, "pyyaml"), inVersion12: resolvePlain(text, "1.2") };
}
