/**
 * How the value at a path is written in the input text. `Document.source` answers for the output instead, and has to
 * write and read the whole document again for a value that an edit has changed.
 */
import type { PathStep } from "../../base/path.js";
import { placeOf } from "../../model/provenance/slots/note.js";
import { writtenAt } from "../../model/provenance/slots/tag-and-spelling.js";
import { Kind } from "../../parse/nodes.js";
import type { Document } from "../document.js";
import { knownYamlVersion, versionsDifferOn } from "./yaml-versions.js";

/** The node of the value at `path`, or of its anchor. Undefined in JSON, and for a value that an edit has added. */
function yamlNodeAt({ tree }: Document, path: readonly PathStep[]): number | undefined {
  const { outline } = tree;
  const site = outline.format === "yaml" ? tree.find(path) : undefined;
  const place = site && placeOf(site);
  return place?.source === outline ? (outline.aliasTarget(place.node) ?? place.node) : undefined;
}

/** The text at `path`, if that is a plain YAML scalar with no tag; otherwise "". */
export function plainTextAt(doc: Document, path: readonly PathStep[]): string {
  const { outline } = doc.tree;
  const node = yamlNodeAt(doc, path);
  const isPlain = node !== undefined && outline.kind(node) === Kind.Plain && outline.tagOf(node) === undefined;
  return isPlain ? outline.slice(node) : "";
}

/**
 * Whether the value at `path` was meant as a string. Tolerant reading gives any broken text as one, such as `True` in
 * JSON, so broken text counts only if it has a quote.
 */
export function isMeantAsString(doc: Document, path: readonly PathStep[]): boolean {
  const site = doc.tree.find(path);
  if (typeof site?.slot.value !== "string") return false;
  const written = writtenAt(site);
  return written?.source.kind(written.node) !== Kind.Broken || /^["']|"$/.test(written.source.slice(written.node));
}

/** Whether YAML 1.1 and 1.2 read the scalar at `path` differently, as with `yes`, and nothing says which is meant. */
export function isAmbiguousAt(doc: Document, path: readonly PathStep[]): boolean {
  const { outline } = doc.tree;
  const node = yamlNodeAt(doc, path);
  return node !== undefined && knownYamlVersion(outline) === undefined && versionsDifferOn(outline, node);
}

/** Whether the value at `path` is in the input, and was read as YAML 1.1. */
export function isYaml11At(doc: Document, path: readonly PathStep[]): boolean {
  return yamlNodeAt(doc, path) !== undefined && knownYamlVersion(doc.tree.outline) === "1.1";
}
