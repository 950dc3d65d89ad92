/** The schemas that references can reach, by URI. Nothing is fetched. */
import { advised, GIVE_SCHEMAS } from "../../base/advice.js";
import { OrdocError, show } from "../../base/errors.js";
import { Document } from "../../document/document.js";
import { type FileLink, fileLinks } from "../../document/file-link.js";
import { type PlainValue, toPlain } from "../../model/values/conversion/to-native.js";
import { toValue } from "../../model/values/conversion/to-value.js";
import { type Draft, draftNamed, isBefore2019, lacksKeyword } from "./drafts.js";
import { addAnchors, findFragment, fragmentOf } from "./fragments.js";
import { metaSchemaAt } from "./meta-schemas.js";
import {
  invalidSchema,
  isKeywords,
  lastKeyOf,
  type Resource,
  rootSchemaOf,
  type SchemaFile,
  type Subschema,
  subschemasIn,
  textAt,
} from "./subschema.js";

/** A JSON Schema: a plain object, a `JsonMap`, or a document in any format. */
export type Schema = object | boolean;

/** Stands in for the address of a schema that has none. */
const NO_BASE = "schema:///";

/** The keywords that hold a schema or a list of schemas. */
const SCHEMAS =
  /^(?:(?:all|any|one)Of|not|if|then|else|items|prefixItems|contains|propertyNames|(?:additional|unevaluated)(?:Items|Properties))$/;
/** The keywords that hold schemas under names of the author's choice. */
const NAMED_SCHEMAS = /^(?:properties|patternProperties|definitions|\$defs|dependencies|dependentSchemas)$/;
/** The keywords that hold data, in which an `$id` or an anchor means nothing. */
const DATA = /^(?:const|enum|default|examples?)$/;

type DraftSettings = Pick<Resource, "draft" | "ignoresRefSiblings">;

function resolveUri(reference: string, base: string): string | undefined {
  const [address = ""] = reference.split("#");
  if (address === "") return base;
  return URL.canParse(address, base) ? new URL(address, base).href : undefined;
}

/** At the root of a file, both `$id` and draft 4's `id` are accepted in any draft. */
const rootIdOf = (root: PlainValue): string | undefined => textAt(root, "$id") ?? textAt(root, "id");

/**
 * The file on disk that a reference means: one with that relative path, or one whose URI lies beside the `$id` of
 * `top`. With the `$id` https://x.org/s/main.json, https://x.org/s/port.json is looked for beside the file of `top`.
 */
function localUrl(reference: string, uri: string, top: Resource): string | undefined {
  const { link } = top.file;
  if (!link) return undefined;
  const folder = top.uri.slice(0, top.uri.lastIndexOf("/") + 1);
  const relative = folder !== "" && uri.startsWith(folder) ? uri.slice(folder.length) : reference;
  const url = resolveUri(relative, link.url);
  return url?.startsWith("file:///") ? url : undefined;
}

export class Catalog {
  private readonly resources = new Map<string, Resource>();
  /** The schemas of the `schemas` option, by the names that they were given under. */
  private readonly given = new Map<string, Resource>();
  /** Indexing that waits for the known keywords, such as that of unknown ones, where OpenAPI keeps its schemas. */
  private readonly postponed: (() => void)[] = [];
  private readonly dialect: DraftSettings;
  readonly main: Resource;

  /** `others` are pairs of a schema and the URI, if any, that it was given under. */
  constructor(main: Schema, others: readonly (readonly [string | undefined, Schema])[], draft: Draft | undefined) {
    this.dialect = { draft: draft ?? "7", ignoresRefSiblings: draft !== undefined && isBefore2019(draft) };
    const mainUri = others.find(([, schema]) => schema === main)?.[0];
    this.main = this.add(main, { name: "", uri: mainUri, dialect: this.dialect });
    for (const [uri, schema] of others) {
      const resource = schema === main ? this.main : this.add(schema, { uri, dialect: this.main });
      const name = uri ?? rootIdOf(resource.value);
      if (name) this.given.set(resolveUri(name, NO_BASE) ?? name, resource);
    }
    this.finishIndex();
  }

  /** What the reference at `at`, such as the value of a `$ref`, points to. */
  resolve(at: Subschema): Subschema {
    if (typeof at.value !== "string") throw invalidSchema(at, `must be a string, not ${show(at.value)}`);
    const fragment = fragmentOf(at.value);
    const resource = this.resourceFor(at, at.value);
    this.finishIndex();
    // Some published schemas give their parts an id, and still mean the whole file by "#".
    const found = findFragment(resource, fragment) ?? findFragment(topOf(resource), fragment);
    if (!found)
      throw invalidSchema(at, `leads nowhere: the "${lastKeyOf(at)}" ${show(at.value)} names no part of its schema`);
    return found;
  }

  private resourceFor(at: Subschema, reference: string): Resource {
    if (reference === "" || reference.startsWith("#")) return at.resource;
    const uri = resolveUri(reference, at.resource.uri) ?? reference;
    const known = this.resources.get(uri);
    if (known) return known;
    const metaSchema = metaSchemaAt(uri);
    if (isKeywords(metaSchema)) return this.add(metaSchema, { uri, dialect: this.dialect });
    // A schema that was given under a relative name answers to that name from anywhere.
    return this.given.get(resolveUri(reference, NO_BASE) ?? uri) ?? this.localFile(at, reference, uri);
  }

  private localFile(at: Subschema, reference: string, uri: string): Resource {
    const url = localUrl(reference, uri, topOf(at.resource)) ?? localUrl(uri, uri, this.main);
    const link = at.resource.file.link ?? this.main.file.link;
    if (url === undefined || !link) throw leadsNowhere(at);
    const known = this.resources.get(url);
    if (known) return known;
    const source = { name: reference.split("#")[0], uri: URL.canParse(uri) ? uri : url, link: { ...link, url } };
    try {
      return this.add(link.readNeighbour(url), { ...source, dialect: topOf(at.resource) });
    } catch (cause) {
      if (!(cause instanceof OrdocError) || !cause.position) throw leadsNowhere(at, cause);
      const { position, excerpt, filename, reason } = cause;
      const details = { position, excerpt, filename, cause };
      throw new OrdocError("INVALID_SCHEMA", `The schema is not valid: ${reason}`, details);
    }
  }

  private add(schema: Schema, source: SchemaSource): Resource {
    const doc = schema instanceof Document ? schema : undefined;
    const root = toPlain(doc ? doc.root : toValue(schema));
    const link = source.link ?? (doc && fileLinks.get(doc.tree.outline.source));
    const id = rootIdOf(root);
    const name = source.name ?? source.uri ?? id?.split("#")[0] ?? "";
    const file: SchemaFile = { name, root, doc, link, resources: new Map() };
    const givenUri = source.uri === undefined ? undefined : resolveUri(source.uri, NO_BASE);
    const address = givenUri ?? link?.url ?? NO_BASE;
    const uri = resolveUri(id ?? "", address) ?? address;
    const resource = this.open({ file, path: [], value: root, uri }, source.dialect);
    this.register(address, resource);
    if (link) this.register(link.url, resource);
    this.index(rootSchemaOf(resource));
    return resource;
  }

  private open(parts: Pick<Resource, "file" | "path" | "value" | "uri">, outer: DraftSettings): Resource {
    const named = textAt(parts.value, "$schema");
    const resource: Resource = {
      ...parts,
      draft: named === undefined ? (draftOfApi(parts.value) ?? outer.draft) : draftNamed(named),
      ignoresRefSiblings: named === undefined && outer.ignoresRefSiblings,
      anchors: new Map(),
      dynamicAnchors: new Map(),
    };
    parts.file.resources.set(parts.value, resource);
    this.register(parts.uri, resource);
    return resource;
  }

  private register(uri: string, resource: Resource): void {
    if (!this.resources.has(uri)) this.resources.set(uri, resource);
  }

  /** Registers the ids and anchors in a subschema, at any depth. Of two with the same name, the first keeps it. */
  private index(given: Subschema): void {
    const { value, path } = given;
    if (typeof value !== "object" || value === null) return;
    const id = idOf(given);
    const uri = id && !id.startsWith("#") && path.length > 0 ? resolveUri(id, given.resource.uri) : undefined;
    const resource = uri ? this.open({ file: given.resource.file, path, value, uri }, given.resource) : given.resource;
    const subschema = { value, path, resource };
    addAnchors(subschema, id, (job) => this.postponed.push(job));
    for (const child of subschemasIn(subschema)) {
      const keyword = lastKeyOf(child);
      if (DATA.test(keyword) || typeof child.value !== "object") continue;
      const isNamed = NAMED_SCHEMAS.test(keyword);
      const search = (): void => {
        for (const inner of isNamed ? subschemasIn(child) : [child]) this.index(inner);
      };
      const isKnown = (isNamed || SCHEMAS.test(keyword)) && !lacksKeyword(resource.draft, keyword);
      if (isKnown || Array.isArray(value)) search();
      else this.postponed.push(search);
    }
  }

  private finishIndex(): void {
    for (const job of this.postponed) job();
    this.postponed.length = 0;
  }
}

/** What is known of a schema from outside it. */
interface SchemaSource {
  readonly name?: string | undefined;
  readonly uri?: string | undefined;
  readonly link?: FileLink;
  /** For a schema without `$schema`. */
  readonly dialect: DraftSettings;
}

/** The resource at the root of the same file. */
const topOf = (resource: Resource): Resource => resource.file.resources.get(resource.file.root) ?? resource;

/** An OpenAPI description has no `$schema`, but its version tells the draft of the schemas in it. */
function draftOfApi(root: PlainValue): Draft | undefined {
  const version = textAt(root, "openapi") ?? textAt(root, "swagger");
  if (version === undefined) return undefined;
  return /^(?:2|3\.0)/.test(version) ? "4" : "2020-12";
}

function idOf({ value, resource }: Subschema): string | undefined {
  if (resource.ignoresRefSiblings && textAt(value, "$ref") !== undefined) return undefined;
  const draft = draftNamed(textAt(value, "$schema") ?? "") ?? resource.draft;
  return textAt(value, "$id") ?? (draft === "4" ? textAt(value, "id") : undefined);
}

function leadsNowhere(at: Subschema, cause?: unknown): OrdocError {
  const problem = `leads nowhere: the "${lastKeyOf(at)}" ${JSON.stringify(at.value)} names an unknown schema`;
  const { message, advice } = advised(problem, GIVE_SCHEMAS);
  return invalidSchema(at, message, { advice, cause });
}
