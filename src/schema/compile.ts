import { invalidArgument, OrdocError, withinEngineLimits } from "../base/errors.js";
import { oneOf } from "../parse/settings.js";
import { Catalog, type Schema } from "./load/catalog.js";
import { DRAFTS, type Draft } from "./load/drafts.js";
import { type LinkedSchema, link } from "./load/link.js";
import { createMetaSchemaCheck } from "./load/meta-schema-check.js";

export interface SchemaOptions {
  /** What `$ref`s may point to: schemas by URI, or a list of schemas that have an `$id`. */
  schemas?: Readonly<Record<string, Schema>> | readonly Schema[] | undefined;
  /** For a schema without `$schema`. Default `"7"`. */
  draft?: Draft | undefined;
  /** Add missing values that have a `default` to the document, as ordinary edits. */
  defaults?: boolean | undefined;
  /** Let a YAML value with a custom tag, such as `!reference`, fit any schema. */
  skipTagged?: boolean | undefined;
}

function compileAnew(schema: Schema, { schemas = [], draft }: SchemaOptions): LinkedSchema {
  const others = Object.entries(schemas).map(
    ([uri, other]) => [Array.isArray(schemas) ? undefined : uri, other] as const,
  );
  try {
    return withinEngineLimits(() => link(new Catalog(schema, others, draft), createMetaSchemaCheck()));
  } catch (cause) {
    // Other codes come from a schema that is not even a JSON value, such as a function or an object that holds itself.
    if (!(cause instanceof OrdocError) || cause.code === "INVALID_SCHEMA") throw cause;
    throw new OrdocError("INVALID_SCHEMA", `The schema is not valid: ${cause.reason}`, { path: cause.path, cause });
  }
}

const MOST_COMPILATIONS = 8;

interface Compilation {
  /** The draft and the other schemas that it was compiled with. */
  readonly inputs: readonly unknown[];
  readonly compiled: LinkedSchema;
}

/** For each schema, its compilations with the most recent sets of options. */
const compilations = /* @__PURE__ */ new WeakMap<object, Compilation[]>();

/** Checks the options, and turns a schema into rules, once for each set of options that it is used with. */
export function compileSchema(schema: Schema, options: SchemaOptions): LinkedSchema {
  if (typeof options !== "object" || options === null) throw invalidArgument("The options", "an object", options);
  const { schemas = [], draft } = options;
  if (typeof schemas !== "object" || schemas === null)
    throw invalidArgument("schemas", "an object or an array", schemas);
  if (draft !== undefined) oneOf("draft", draft, DRAFTS);
  const inputs = [draft, ...Object.keys(schemas), ...Object.values(schemas)];
  const known = (typeof schema === "object" && compilations.get(schema)) || [];
  const found = known.find(
    (other) => other.inputs.length === inputs.length && other.inputs.every((input, at) => input === inputs[at]),
  );
  if (found) return found.compiled;
  const compiled = compileAnew(schema, options);
  if (typeof schema === "object")
    compilations.set(schema, [{ inputs, compiled }, ...known].slice(0, MOST_COMPILATIONS));
  return compiled;
}
