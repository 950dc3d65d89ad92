import { OrdocError, withinEngineLimits } from "../../base/errors.js";
import type { Document } from "../../document/document.js";
import { equalValues } from "../../model/values/equal.js";
import type { JsonValue } from "../../model/values/types.js";
import { decodeBytes } from "../../parse/encoding.js";
import { NO_NODE } from "../../parse/nodes.js";
import { documentsReadAs } from "../../serialize/template/reads-as.js";

function unfaithful(filename: string, cause?: unknown): OrdocError {
  const reason = `The new text of ${filename} does not read back as the document, so the file was left as it is`;
  return new OrdocError("VERIFY_FAILED", reason, { filename, cause });
}

/** The values in `bytes`, read the way `model` was. */
export function readBackValues(bytes: Uint8Array, model: Document, many: boolean, filename: string): JsonValue[] {
  const { source, settings } = model.tree.outline;
  try {
    const outlines = model.codec.read(decodeBytes(bytes, source.encoding, filename, settings.frontMatter), {
      ...settings,
      many: many || settings.many,
    });
    return outlines.filter(({ root }) => root !== NO_NODE).map((outline) => outline.rootValue());
  } catch (error) {
    throw unfaithful(filename, error);
  }
}

/** Throws unless `bytes` read back as the values of `docs`. */
export function verifyBytes(
  bytes: Uint8Array,
  docs: readonly Document[],
  filename: string,
  ignoresOrder = false,
): void {
  const found = docs[0] ? readBackValues(bytes, docs[0], docs.length > 1, filename) : [];
  const expected = docs.filter((doc) => !doc.isEmpty).map((doc) => doc.root);
  const order = ignoresOrder ? "unordered" : "ordered";
  const isTemplate = docs.some(({ tree }) => tree.outline.structure);
  const isFaithful = (): boolean =>
    isTemplate ? documentsReadAs(found, expected) : equalValues(found, expected, order);
  if (!withinEngineLimits(isFaithful)) throw unfaithful(filename);
}
