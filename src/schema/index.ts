import { amend, type Diagnostic, invalidArgument, withinEngineLimits } from "../base/errors.js";
import { Document } from "../document/document.js";
import type { Schema } from "./catalog.js";
import { compile, type SchemaOptions } from "./compile.js";
import { fillDefaults } from "./defaults.js";
import { diagnose } from "./diagnose.js";
import { toInstance } from "./instance.js";
import { findMistakes } from "./mistakes.js";

export type { Schema } from "./catalog.js";
export type { SchemaOptions } from "./compile.js";
export type { Draft } from "./drafts.js";

/** A fault for each mistake against the schema, in source order. An empty list means that the document is valid. */
export function validate(doc: Document, schema: Schema, options: SchemaOptions = {}): Diagnostic[] {
  if (!(doc instanceof Document)) throw invalidArgument("The document", "the result of unmarshal", doc);
  const compiled = compile(schema, options);
  const skipsTagged = Boolean(options.skipTagged);
  return withinEngineLimits(() => {
    if (options.defaults) fillDefaults(doc, compiled, skipsTagged);
    return diagnose(doc, findMistakes(compiled, toInstance(doc, skipsTagged)));
  });
}

/** The document as plain objects and arrays if it is valid. Otherwise throws, with every fault in `diagnostics`. */
export function decode<T = unknown>(doc: Document, schema: Schema, options: SchemaOptions = {}): T {
  const attempt = (): T => {
    const diagnostics = validate(doc, schema, options);
    const [first] = diagnostics;
    if (!first) return doc.toObject<T>();
    const message = first.message + (diagnostics.length > 1 ? ` (and ${diagnostics.length - 1} more)` : "");
    throw amend(doc.tree.outline.source.error({ code: first.code, message, offset: first.position.offset }), {
      path: first.path,
      diagnostics,
    });
  };
  return options.defaults && doc instanceof Document ? doc.transaction(attempt) : attempt();
}
