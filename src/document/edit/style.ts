/** Choosing a value's style. Whether the style can hold the value is settled here, without writing the document. */
import { show } from "../../base/errors.js";
import type { Steps } from "../../base/path.js";
import { restyle } from "../../model/provenance/editing/properties.js";
import { originOf } from "../../model/provenance/provenance.js";
import type { Style } from "../../model/provenance/slots/note.js";
import { chosenStyleOf, writtenAt } from "../../model/provenance/slots/tag-and-spelling.js";
import { sitesIn } from "../../model/values/sites.js";
import type { Held, Site } from "../../model/values/slot.js";
import { type Container, describeType, isContainer, isFilled, type JsonValue } from "../../model/values/types.js";
import { isJsonLinesName } from "../../parse/detect-format.js";
import { hasBreak } from "../../parse/lines.js";
import { Kind, NO_NODE } from "../../parse/nodes.js";
import type { Outline } from "../../parse/outline.js";
import type { Format } from "../../parse/settings.js";
import { hasRemarks } from "../../serialize/comments/owned.js";
import { openerFor } from "../../serialize/guards/template-delimiters.js";
import { followsOneLineItem } from "../../serialize/habits.js";
import { keptWithoutCell } from "../../serialize/plan/kept-comments.js";
import { plainMembers } from "../../serialize/plan/members.js";
import { hasLooseComments, looseLinesOf } from "../../serialize/plan/new-plan.js";
import { hasStyle, takesBlockStyle } from "../../serialize/spelling/styles.js";
import type { Codec } from "../codec.js";
import type { Tree } from "../tree.js";
import { remarksOfSlot } from "./comments/incoming.js";
import type { EditOptions } from "./options.js";
import { errorAt, ownSite } from "./properties.js";

const IN_JSON: readonly Style[] = ["plain", "double", "flow", "block"];

const STYLES: Readonly<Record<Format, readonly Style[]>> = {
  json: IN_JSON,
  jsonc: IN_JSON,
  json5: [...IN_JSON, "single"],
  yaml: [...IN_JSON, "single", "literal", "folded"],
};

/** Whether a collection will have the style "flow", which rules out block styles for all that is in it. */
function willBeFlow(site: Held, format: Format): boolean {
  if (format !== "yaml") return chosenStyleOf(site) === "flow";
  const value = site.slot.value as Container;
  const origin = originOf(value);
  const list = Array.isArray(site.holder) ? originOf(site.holder) : undefined;
  const followsBrackets = (): boolean =>
    list !== undefined &&
    followsOneLineItem(list.source as Outline, list.source.children(list.node).at(-1), !Array.isArray(value));
  return !takesBlockStyle(site, () => (origin?.source.format === "yaml" ? origin : undefined), followsBrackets);
}

function holdsComments(container: Container, format: Format): boolean {
  const isCommented = (site: Site): boolean =>
    hasRemarks(remarksOfSlot(site, format)) || (isContainer(site.slot.value) && holdsComments(site.slot.value, format));
  const loose = looseLinesOf(container, plainMembers(container), format);
  return (
    hasLooseComments(loose) || keptWithoutCell(container, format).length > 0 || sitesIn(container).some(isCommented)
  );
}

/** Whether a parsed collection has a key that printing anew would lose: repeated, empty, tagged or a collection. */
function hasOddKey(outline: Outline, top: number): boolean {
  for (let node = top; node < outline.after(top); node++) {
    const keys = outline.isMap(node) ? outline.children(node).map((child) => outline.keyOf(child)) : [];
    const isOdd = (key: number): boolean =>
      outline.isCollection(key) || outline.kind(key) === Kind.Empty || outline.tagOf(key) !== undefined;
    if (keys.some(isOdd) || new Set(keys.map((key) => outline.keyText(key))).size < keys.length) return true;
  }
  return false;
}

/** Ruby's symbols and its numbers with commas, which would need quotes between brackets and be strings there. */
const NEEDS_BLOCK = /^(?::[A-Za-z_]|[-+]?\d[\d_]*,[\d_,.]*$)/;

function needsBlock(outline: Outline, top: number): boolean {
  for (let node = top; node < outline.after(top) && outline.isBlock(top); node++) {
    if (outline.kind(node) === Kind.Plain && NEEDS_BLOCK.test(outline.slice(node))) return true;
  }
  return false;
}

/** In JSON Lines, a second line would be a second record. */
export function refuseLinesInRecord(
  { format, settings, source, root, from, to, skeleton }: Outline,
  steps: Steps,
): void {
  const isAmongOthers = from > 0 || to < skeleton.length;
  const isRecord = isJsonLinesName(source.filename ?? "") || (settings.many && isAmongOthers);
  if (format === "yaml" || !isRecord) return;
  if (root === NO_NODE || !hasBreak(skeleton.slice(from, to).trim()))
    throw errorAt("INVALID_ARGUMENT", steps, "a record of JSON Lines must stay on one line");
}

function mentions(value: JsonValue, pattern: RegExp): boolean {
  if (!isContainer(value)) return typeof value === "string" && pattern.test(value);
  return sitesIn(value).some(({ step, slot }) => pattern.test(String(step)) || mentions(slot.value, pattern));
}

/** Refuses a new style in a template of JSON, or around an action, whose output relies on its quotes or brackets. */
function refuseInTemplate(outline: Outline, value: JsonValue, steps: Steps): void {
  const template = outline.structure?.template;
  if (template && (!outline.isForYamlReaders || mentions(value, openerFor(template))))
    throw errorAt("TEMPLATE", steps, "another style could change what the template renders; change it by hand");
}

/** Why a collection cannot have a style; undefined if it can. */
function obstacleFor(value: Container, style: Style, format: Format): string | undefined {
  if (style !== "flow" && style !== "block") return `${describeType(value)} is "flow" or "block"`;
  if (style === "block" && !isFilled(value)) return "an empty collection has no block form; add to it first";
  const origin = originOf(value);
  const source = origin?.source as Outline;
  if (origin && !hasStyle(source, origin.node, style) && hasOddKey(source, origin.node))
    return "it has a repeated key, or one that is more than text, which would be lost";
  if (origin && style === "flow" && needsBlock(source, origin.node))
    return "a value in it, such as :name or 1,000, would need quotes and change its type for Ruby";
  const mayLoseComments = style === "flow" && (format === "jsonc" || format === "json5");
  return mayLoseComments && holdsComments(value, format) ? "its comments have no place on one line" : undefined;
}

export function setStyle(tree: Tree, codec: Codec, steps: Steps, style: Style, options: EditOptions): void {
  const { outline, root } = tree;
  const { format } = outline;
  if (!STYLES[format].includes(style)) {
    const styles = STYLES[format].map(show).join(", ");
    throw errorAt("INVALID_ARGUMENT", steps, `${format} has no style ${show(style)}, only ${styles}`);
  }
  if (style === "block") refuseLinesInRecord(outline, steps);
  const site = ownSite(tree, steps, options, "style");
  const { value } = site.slot;
  refuseInTemplate(outline, value, steps);
  const refuse = (obstacle: string): never => {
    throw errorAt("WRONG_TYPE", steps, `the style "${style}" cannot hold this value: ${obstacle}`);
  };
  const isFlow = steps.some((_, depth) => willBeFlow(tree.find(steps.slice(0, depth)) as Site, format));
  if (isFlow && ["block", "literal", "folded"].includes(style)) refuse('it is inside a collection in the style "flow"');
  const written = writtenAt(site);
  const staysAsWritten = written?.source === outline || (written?.source.format === format && !isFlow);
  const isSoWritten = staysAsWritten && hasStyle(written.source as Outline, written.node, style);
  if (isContainer(value)) {
    const obstacle = obstacleFor(value, style, format);
    if (obstacle) refuse(obstacle);
  } else if (typeof value !== "string") {
    if (style !== "plain") refuse(`${describeType(value)} is "plain", and would be a string otherwise`);
  } else if (!isSoWritten && !codec.canHold(outline, value, style, { isFlow, isRoot: steps.length === 0 })) {
    refuse(`${show(value)} would read as something else`);
  }
  restyle(site, style, root);
}
