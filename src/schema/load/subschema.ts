/** A schema at its place in a file, and the error that names that place. */
import { amend, type ErrorDetails, OrdocError } from "../../base/errors.js";
import { type PathStep, toPointer } from "../../base/path.js";
import type { Document } from "../../document/document.js";
import type { FileLink } from "../../document/file-link.js";
import { rangeNear } from "../../document/positions.js";
import type { PlainValue } from "../../model/values/conversion/to-native.js";
import type { KnownDraft } from "./drafts.js";

/** A schema that is an object, rather than `true` or `false`. */
export type Keywords = { readonly [keyword: string]: PlainValue };

export const isKeywords = (value: PlainValue | undefined): value is Keywords =>
  typeof value === "object" && value !== null && !Array.isArray(value);

export function textAt(value: PlainValue, keyword: string): string | undefined {
  const text = isKeywords(value) ? value[keyword] : undefined;
  return typeof text === "string" ? text : undefined;
}

/** One whole schema as it was given or read. */
export interface SchemaFile {
  /** What messages call it; "" for the main schema. */
  readonly name: string;
  readonly root: PlainValue;
  readonly doc: Document | undefined;
  /** Where the file lies, if it was read from disk, so that references can reach its neighbours. */
  readonly link: FileLink | undefined;
  /** The resources in the file, by the value at the root of each. */
  readonly resources: Map<PlainValue, Resource>;
}

/** The root of a file, or a schema with an `$id`: what references in it are relative to. */
export interface Resource {
  readonly file: SchemaFile;
  readonly path: readonly PathStep[];
  readonly value: PlainValue;
  readonly uri: string;
  /** Undefined if its `$schema` is not known. */
  readonly draft: KnownDraft | undefined;
  /**
   * Whether keywords beside a `$ref` are ignored, as drafts before 2019-09 say. Only the `draft` option asks for it.
   */
  readonly ignoresRefSiblings: boolean;
  readonly anchors: Map<string, Subschema>;
  /** A `$recursiveAnchor` has the name "". */
  readonly dynamicAnchors: Map<string, Subschema>;
}

/** Any value in a schema file, with its path from the root of that file. It may also be the value of a keyword. */
export interface Subschema {
  readonly value: PlainValue;
  readonly path: readonly PathStep[];
  readonly resource: Resource;
}

export const rootSchemaOf = (resource: Resource): Subschema => ({
  value: resource.value,
  path: resource.path,
  resource,
});

export function subschemaAt({ value, path, resource }: Subschema, step: PathStep): Subschema | undefined {
  if (typeof value !== "object" || value === null || !Object.hasOwn(value, step)) return undefined;
  const child = Array.isArray(value) ? value[Number(step)] : value[step];
  if (child === undefined) return undefined;
  return {
    value: child,
    path: [...path, Array.isArray(value) ? Number(step) : step],
    resource: resource.file.resources.get(child) ?? resource,
  };
}

export function subschemasIn(parent: Subschema | undefined): Subschema[] {
  if (typeof parent?.value !== "object" || parent.value === null) return [];
  return Object.keys(parent.value).flatMap((step) => subschemaAt(parent, step) ?? []);
}

export const lastKeyOf = ({ path }: Subschema): string => String(path.at(-1));

/** The error for a malformed schema. `complaint` goes on from the name of the place, as in "must be a number". */
export function invalidSchema(
  { path, resource }: Pick<Subschema, "path" | "resource">,
  complaint: string,
  details: ErrorDetails = {},
): OrdocError {
  const { name, doc } = resource.file;
  const place = path.length > 0 ? `${name}#${toPointer(path)}` : name || "it";
  const message = `The schema is not valid: ${place} ${complaint}`;
  if (!doc) return new OrdocError("INVALID_SCHEMA", message, { ...details, path });
  const { offset } = rangeNear(doc.tree, path).start;
  return amend(doc.tree.outline.source.error({ code: "INVALID_SCHEMA", message, offset }), { ...details, path });
}
