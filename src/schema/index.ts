import { amend, type Diagnostic, notADocument, withinEngineLimits } from "../base/errors.js";
import { type Path, parsePath } from "../base/path.js";
import { Document } from "../document/document.js";
import type { PlainValue } from "../model/values/conversion/to-native.js";
import type { Skips } from "./check/instance.js";
import { toInstance } from "./check/instance.js";
import { compileSchema, type SchemaOptions } from "./compile.js";
import { fillDefaults } from "./fill-defaults.js";
import type { Schema } from "./load/catalog.js";
import type { LinkedSchema } from "./load/link.js";
import { diagnose } from "./report/diagnose.js";
import { findRootCauses } from "./report/root-causes.js";
import { ownKeywords, rulesAtPath } from "./rules-at-path.js";

export type { SchemaOptions } from "./compile.js";
export type { Schema } from "./load/catalog.js";
export type { Draft } from "./load/drafts.js";

function refuseNonDocument(doc: Document): void {
  if (!(doc instanceof Document)) throw notADocument(doc);
}

/** Runs a job that may add defaults to the document, and removes them again if it throws. */
function undoingOnError<Result>(doc: Document, options: SchemaOptions, job: () => Result): Result {
  return withinEngineLimits(() => (options.defaults ? doc.transaction(job) : job()));
}

function findFaults(
  doc: Document,
  schema: LinkedSchema,
  options: SchemaOptions,
  alsoSkips: Omit<Skips, "tagged">,
): Diagnostic[] {
  const skips = { ...alsoSkips, tagged: Boolean(options.skipTagged) };
  if (options.defaults) fillDefaults(doc, schema, skips);
  return diagnose(doc, findRootCauses(schema, toInstance(doc, skips)));
}

/**
 * Checks a document against a JSON Schema, and returns one diagnostic for each mistake, in source order. The list is
 * empty if the document is valid. Values that its own `diagnostics` report as missing or broken are not checked.
 */
export function validate(doc: Document, schema: Schema, options: SchemaOptions = {}): Diagnostic[] {
  refuseNonDocument(doc);
  const compiled = compileSchema(schema, options);
  return undoingOnError(doc, options, () => findFaults(doc, compiled, options, { broken: true }));
}

/** The document as plain objects and arrays if it is valid. Otherwise throws, with every fault in `diagnostics`. */
export function decode<T = unknown>(doc: Document, schema: Schema, options: SchemaOptions = {}): T {
  refuseNonDocument(doc);
  const compiled = compileSchema(schema, options);
  return undoingOnError(doc, options, () => {
    // The result holds what tolerant reading guessed for a broken value, so that guess must fit the schema too.
    const diagnostics = findFaults(doc, compiled, options, { broken: false });
    const [first] = diagnostics;
    if (!first) return doc.toObject<T>();
    const message = first.message + (diagnostics.length > 1 ? ` (and ${diagnostics.length - 1} more)` : "");
    throw amend(doc.tree.outline.source.error({ code: first.code, message, offset: first.position.offset }), {
      path: first.path,
      diagnostics,
    });
  });
}

/**
 * The subschemas for the value at `path`, which need not exist, for hover and completion. References are followed. A
 * branch of `anyOf`, `oneOf` or `if` is listed only if the document still allows it, whatever scalar is at `path` now.
 */
export function schemasAt(
  doc: Document,
  schema: Schema,
  path: Path,
  options: Omit<SchemaOptions, "defaults"> = {},
): Record<string, PlainValue>[] {
  refuseNonDocument(doc);
  const { rule } = compileSchema(schema, options);
  const steps = parsePath(path);
  const skips = { tagged: Boolean(options.skipTagged), broken: true, blank: true };
  return withinEngineLimits(() => rulesAtPath(rule, toInstance(doc, skips), steps).flatMap(ownKeywords));
}
