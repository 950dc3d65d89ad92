import { Ajv, type AnySchema, MissingRefError, type Options, type ValidateFunction } from "ajv";
import { Ajv2019 } from "ajv/dist/2019.js";
import { Ajv2020 } from "ajv/dist/2020.js";
import ajvFormats from "ajv-formats";
import { advised, GIVE_SCHEMAS } from "../base/advice.js";
import { amend, OrdocError, show } from "../base/errors.js";
import { Document } from "../document/document.js";
import { type FileLink, fileLinks } from "../document/file-link.js";
import { toValue } from "../model/values/to-value.js";
import { exactUniqueItems, toInstance } from "./instance.js";

/** A JSON Schema: a plain object, a `JsonMap`, or a document in any format. */
export type Schema = object | boolean;

export type Draft = "7" | "2019-09" | "2020-12";

export interface SchemaOptions {
  /** What `$ref`s may point to: schemas by URI, or a list of schemas that have an `$id`. */
  schemas?: Readonly<Record<string, Schema>> | readonly Schema[] | undefined;
  /** For a schema without `$schema`. Default `"7"`. */
  draft?: Draft | undefined;
  /** Add missing values that have a `default` to the document, as ordinary edits. */
  defaults?: boolean | undefined;
}

const VALIDATORS = { "7": Ajv, "2019-09": Ajv2019, "2020-12": Ajv2020 };

const invalid = (reason: string, cause?: unknown): OrdocError =>
  new OrdocError("INVALID_SCHEMA", `The schema is not valid: ${reason}`, { cause });

function draftOf(uri: unknown, fallback: Draft): Draft {
  if (uri === undefined && Object.hasOwn(VALIDATORS, fallback)) return fallback;
  const name = /^https?:\/\/json-schema\.org\/(?:draft(?:-0[67]|\/(2019-09|2020-12))\/)?schema#?$/.exec(String(uri));
  if (name) return (name[1] ?? "7") as Draft;
  throw invalid(`"$schema" is ${show(uri ?? fallback)}, but only drafts 7, 2019-09 and 2020-12 are known`);
}

/** A plain copy without the keywords that choose the validator, and the draft it names. */
function prepare(schema: Schema): [AnySchema, unknown] {
  const plain = toInstance(schema instanceof Document ? schema.root : toValue(schema));
  if (typeof plain === "boolean") return [plain, undefined];
  if (typeof plain !== "object" || plain === null || Array.isArray(plain))
    throw invalid(`it must be an object or a boolean, not ${show(plain)}`);
  const { $schema, $async: _, ...rest } = plain;
  return [rest, $schema];
}

/** Published patterns often have escapes, such as `\_`, that only the older syntax allows. */
const lenientRegExp = Object.assign(
  (pattern: string, flags: string): RegExp => {
    try {
      return new RegExp(pattern, flags);
    } catch {
      try {
        return new RegExp(pattern);
      } catch (cause) {
        throw invalid(`the "pattern" ${show(pattern)} is not a regular expression`, cause);
      }
    }
  },
  { code: "lenientRegExp" },
);

function createValidator(draft: Draft, useDefaults: boolean): Ajv {
  const options: Options = { allErrors: true, verbose: true, strict: false, logger: false, passContext: true };
  const ajv = new VALIDATORS[draft]({ ...options, useDefaults, code: { regExp: lenientRegExp } });
  // The package is CommonJS, and loaders differ in what they take for its default export.
  (ajvFormats.default ?? ajvFormats)(ajv);
  return ajv.removeKeyword("id").removeKeyword("uniqueItems").addKeyword(exactUniqueItems);
}

/** The local file for a missing schema: a file URL, or a URI that lies beside the root schema's `$id`. */
function localUrl(uri: string, id: unknown, link: FileLink): string | undefined {
  const folder = typeof id === "string" ? id.slice(0, id.lastIndexOf("/") + 1) : "";
  const relative = uri.startsWith(folder) ? uri.slice(folder.length) : uri;
  const url = URL.canParse(relative, link.url) ? new URL(relative, link.url) : undefined;
  return url?.protocol === "file:" && url.host === "" ? url.href : undefined;
}

function compileAnew(schema: Schema, { schemas = [], draft = "7", defaults = false }: SchemaOptions): ValidateFunction {
  const [root, uri] = prepare(schema);
  const ajv = createValidator(draftOf(uri, draft), defaults);
  const link = schema instanceof Document ? fileLinks.get(schema.tree.outline.source) : undefined;
  const id = typeof root === "object" ? root.$id : undefined;
  const named = link && typeof root === "object" && id === undefined ? { ...root, $id: link.url } : root;
  for (const [key, other] of Object.entries(schemas)) {
    if (other !== schema) ajv.addSchema(prepare(other)[0], Array.isArray(schemas) ? undefined : key);
  }
  for (const loaded = new Set<string>(); ; ) {
    try {
      return ajv.compile(named);
    } catch (error) {
      if (!(error instanceof MissingRefError)) throw error;
      const { missingSchema, missingRef } = error;
      const url =
        link && !loaded.has(missingSchema) && !ajv.refs[missingSchema] ? localUrl(missingSchema, id, link) : undefined;
      if (!link || url === undefined) {
        const { message, advice } = advised(`the "$ref" ${show(missingRef)} leads nowhere`, GIVE_SCHEMAS);
        throw amend(invalid(message, error), { advice });
      }
      loaded.add(missingSchema);
      ajv.addSchema(prepare(link.readNeighbour(url))[0], missingSchema);
    }
  }
}

interface Compiled {
  readonly inputs: readonly unknown[];
  readonly check: ValidateFunction;
}

const compiled = new WeakMap<object, Compiled[]>();

/** Compiles a schema once for each set of options it is used with. */
export function compile(schema: Schema, options: SchemaOptions): ValidateFunction {
  const inputs = [options.draft, options.defaults === true, ...Object.entries(options.schemas ?? []).flat()];
  const known = (typeof schema === "object" && compiled.get(schema)) || [];
  const found = known.find(
    (other) => other.inputs.length === inputs.length && other.inputs.every((input, at) => input === inputs[at]),
  );
  if (found) return found.check;
  try {
    const check = compileAnew(schema, options);
    if (typeof schema === "object") compiled.set(schema, [{ inputs, check }, ...known.slice(0, 7)]);
    return check;
  } catch (error) {
    if (error instanceof OrdocError && error.code === "INVALID_SCHEMA") throw error;
    throw invalid((error as Error).message.replace(/^schema is invalid: /, "").replace(/\bdata(?=\/)/g, "#"), error);
  }
}
