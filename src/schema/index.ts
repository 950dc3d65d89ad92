import { amend, type Diagnostic, invalidArgument, withinEngineLimits } from "../base/errors.js";
import type { PathStep } from "../base/path.js";
import { Document } from "../document/document.js";
import { type PlainValue, toPlain } from "../model/values/native.js";
import { compile, type Schema, type SchemaOptions } from "./compile.js";
import { diagnose } from "./diagnose.js";
import { type Subject, toInstance } from "./instance.js";

export type { Draft, Schema, SchemaOptions } from "./compile.js";

/** Adds to the document what Ajv added to its plain copy. */
function fillDefaults(doc: Document, filled: PlainValue, path: readonly PathStep[]): void {
  if (typeof filled !== "object" || filled === null) return;
  for (const [step, value] of Array.isArray(filled) ? filled.entries() : Object.entries(filled)) {
    if (doc.has([...path, step])) fillDefaults(doc, value, [...path, step]);
    else doc.set([...path, step], value, { aliases: "detach" });
  }
}

/** Every way in which the document breaks the schema, in source order. An empty list means that it is valid. */
export function validate(doc: Document, schema: Schema, options: SchemaOptions = {}): Diagnostic[] {
  if (!(doc instanceof Document)) throw invalidArgument("The document", "the result of unmarshal", doc);
  const check = compile(schema, options);
  return withinEngineLimits(() => {
    const instance = toInstance(doc.root);
    const errors = check.call({ root: doc.root } satisfies Subject, instance) ? [] : (check.errors ?? []);
    if (options.defaults) doc.transaction(() => fillDefaults(doc, instance, []));
    return diagnose(doc, errors);
  });
}

/** The document as plain objects and arrays if it is valid. Otherwise throws, with every fault in `diagnostics`. */
export function decode<T = unknown>(doc: Document, schema: Schema, options: SchemaOptions = {}): T {
  const attempt = (): T => {
    const diagnostics = validate(doc, schema, options);
    const [first] = diagnostics;
    if (!first) return withinEngineLimits(() => toPlain(doc.root)) as T;
    const message = first.message + (diagnostics.length > 1 ? ` (and ${diagnostics.length - 1} more)` : "");
    throw amend(doc.tree.outline.source.error({ code: first.code, message, offset: first.position.offset }), {
      path: first.path,
      diagnostics,
    });
  };
  return options.defaults && doc instanceof Document ? doc.transaction(attempt) : attempt();
}
