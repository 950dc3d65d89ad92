import { OrdocError, withinEngineLimits } from "../../base/errors.js";
import type { Document } from "../../document/document.js";
import { equalValues } from "../../model/values/equal.js";
import type { JsonValue } from "../../model/values/types.js";
import { decodeBytes } from "../../parse/encoding.js";
import { NO_NODE } from "../../parse/nodes.js";
import { documentsReadAs } from "../../serialize/template/review/reads-back.js";

function unfaithful(filename: string, cause?: unknown): OrdocError {
  const reason = `The new text of ${filename} does not read back as the document, so the file was left as it is`;
  return new OrdocError("VERIFY_FAILED", reason, { filename, cause });
}

/**
 * The values of the documents in `bytes`, read with the format and options of `original`. Throws if they cannot be
 * read.
 */
export function readBackValues(
  bytes: Uint8Array,
  original: Document,
  { many, filename }: { many: boolean; filename: string },
): JsonValue[] {
  const { source, settings } = original.tree.outline;
  try {
    const outlines = original.codec.read(decodeBytes(bytes, source.encoding, filename, settings.frontMatter), {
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
  order: "ordered" | "unordered" = "ordered",
): void {
  const found = docs[0] ? readBackValues(bytes, docs[0], { many: docs.length > 1, filename }) : [];
  const expected = docs.filter((doc) => !doc.isEmpty).map((doc) => doc.root);
  const isTemplate = docs.some(({ tree }) => tree.outline.structure);
  const isFaithful = (): boolean =>
    isTemplate ? documentsReadAs(found, expected) : equalValues(found, expected, order);
  if (!withinEngineLimits(isFaithful)) throw unfaithful(filename);
}
