/** Which text may hold a template's delimiters. */
import type { SourceOutline } from "../../model/provenance/source-outline.js";
import { ANY_OPENER } from "../../parse/detect-format.js";
import type { Outline } from "../../parse/outline.js";
import type { Template } from "../../parse/yaml/template/template.js";

const OPENER_OR_MAVEN = /\{[{%#]|<%|@[A-Za-z_][\w.-]*@/;
const YTT_OPENER = /#@/;

const givenWhole = /* @__PURE__ */ new WeakSet<SourceOutline>();

/**
 * Notes that a whole document was given as a value. Its author wrote it as YAML, so delimiters in it are placeholders.
 */
export function markGivenWhole(outline: Outline): void {
  givenWhole.add(outline);
}

/** Whether delimiters in the text of `source` are meant for a template's engine, unlike those in a user's string. */
export function mayWritePlaceholders(source: SourceOutline): boolean {
  return source.format === "yaml" && (givenWhole.has(source) || (source as Outline).structure !== undefined);
}

/** What opens an action in this template. An `@` is too common in text to count outside Maven's files. */
export function openerFor({ dialect, isForMaven }: Template): RegExp {
  if (dialect === "ytt") return YTT_OPENER;
  return isForMaven ? OPENER_OR_MAVEN : ANY_OPENER;
}
