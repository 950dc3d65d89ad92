import { amend, invalidArgument, notADocument, OrdocError, withinEngineLimits } from "../../base/errors.js";
import { Document } from "../../document/document.js";
import { fromPatch } from "../../document/edit/whole/patch.js";
import { updateAt } from "../../document/edit/whole/update.js";
import { rangeNear } from "../../document/positions.js";
import { writtenAt } from "../../model/provenance/slots/tag-and-spelling.js";
import { toSlot } from "../../model/values/conversion/to-value.js";
import { type Held, type Slot, unheld } from "../../model/values/slot.js";
import { isMap, type JsonValue } from "../../model/values/types.js";
import { Kind } from "../../parse/nodes.js";
import { templateRefusal } from "../../serialize/guards/template-refusals.js";
import { isRetyped } from "../../serialize/yaml/other-readers.js";
import { isBlankValue, Layering } from "./layering.js";
import { type LayerRules, type MergeOptions, toRules } from "./options.js";

/**
 * Refuses an overlay that is broken, since its values are guesses, or that has directives, since those would not come
 * along.
 */
function refuseUncertain({ tree: { outline } }: Document): void {
  const [fault] = outline.faults;
  if (fault) throw outline.source.error({ ...fault, message: `The overlay is broken: ${fault.message}` });
  const [directive] = outline.structure?.template.directivesIn(outline.from, outline.to) ?? [];
  if (directive)
    throw templateRefusal(outline, directive.from, "The overlay is a template with directives; render it first");
}

/** Whether a document has no value at all, not even `null`. */
const isVoid = ({ tree }: Document): boolean => tree.isEmpty || isBlankValue(tree.root.site);

const isEmptyMap = (value: JsonValue): boolean => isMap(value) && value.size === 0;

/** Whether an overlay has nothing to say, whatever it is laid over. */
export const isEmptyOverlay = (overlay: Document): boolean => isVoid(overlay) || isEmptyMap(overlay.root);

function isPlain(held: Held): boolean {
  const written = writtenAt(held);
  return written?.source.kind(written.node) === Kind.Plain;
}

/** An equal value keeps its bytes, unless the overlay's spelling says more: `1.10`, or `"yes"` in place of `yes`. */
function ignoresSpelling(old: Held, given: Held): boolean {
  const { value } = given.slot;
  if (typeof value === "string")
    return !isRetyped(value) || (writtenAt(old) !== undefined && isPlain(old) === isPlain(given));
  return value === null || typeof value === "boolean";
}

function layer(doc: Document, given: Slot, rules: LayerRules): void {
  const { tree } = doc;
  const { root, outline } = tree;
  doc.changeWhole(given.value, () => {
    const layering = new Layering(outline, rules);
    const result = isVoid(doc) ? layering.whole(given) : layering.over(root.site, given);
    updateAt(tree, [], root.site, unheld(result), { ignoresSpelling, bringsBlankLines: true });
  });
}

/**
 * Says that an error is about the overlay, and where in it, unless the error has a position in the document already.
 */
function blameOverlay(error: unknown, overlay: object): unknown {
  if (!(error instanceof OrdocError) || error.position) return error;
  const blamed = amend(error, {}, `In the overlay: ${error.reason}`);
  if (!(overlay instanceof Document)) return blamed;
  // An item may have another index in the overlay, so the place is that of its list.
  const path = error.path ?? [];
  const listAt = path.findIndex((step) => typeof step === "number");
  const { start } = rangeNear(overlay.tree, listAt < 0 ? path : path.slice(0, listAt));
  return overlay.tree.outline.source.locate(blamed, start.offset);
}

/**
 * Lays `overlay` over `doc`, all or nothing, and returns `doc`. Maps merge at any depth, and other values replace the
 * old ones with their tags, spelling and comments. A blank key changes nothing, and no other place changes through an
 * alias. The overlay is a document of any format, a `JsonMap`, a plain object or an array, and is only read.
 */
export function merge(doc: Document, overlay: Document | object, options: MergeOptions = {}): Document {
  if (!(doc instanceof Document)) throw notADocument(doc);
  if (typeof overlay !== "object" || overlay === null)
    throw invalidArgument("The overlay", "the result of unmarshal, an object or an array", overlay);
  // Taken for a list, the result of `unmarshalAll` would replace the whole document.
  if (Array.isArray(overlay) && !Array.isArray(doc.root) && overlay.some((item) => item instanceof Document))
    throw new OrdocError("INVALID_ARGUMENT", "The overlay is an array of documents; merge them one by one");
  const rules = toRules(options);
  if (overlay instanceof Document) refuseUncertain(overlay);
  if (overlay instanceof Document && isVoid(overlay)) return doc;
  try {
    const given = unheld(toSlot(overlay, [], "lend"));
    if (!isEmptyMap(given.slot.value)) withinEngineLimits(() => layer(doc, fromPatch(given), rules));
  } catch (error) {
    throw blameOverlay(error, overlay);
  }
  return doc;
}
