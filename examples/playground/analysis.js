// All that the playground asks of ordoc.
import { OrdocError, stringify, unmarshal, unmarshalAll } from "ordoc";
import { deleteEach, query, setEach } from "ordoc/query";
import { schemasAt, validate } from "ordoc/schema";

const isQuery = (path) => path.startsWith("$");

/** Gives `{ result }`, or `{ error }` if ordoc refuses. Any other error is a fault of this page. */
export function attempt(job) {
  try {
    return { result: job() };
  } catch (error) {
    if (error instanceof OrdocError) return { error };
    throw error;
  }
}

export function readDocuments({ text, filename }) {
  const options = { filename, tolerant: true };
  const docs = unmarshalAll(text, options);
  const mayBeSeveral = docs[0].format === "yaml" || /\.(?:jsonl|ndjson)$/i.test(filename);
  return mayBeSeveral ? docs : [unmarshal(text, options)];
}

let lastSchema;

/** The same text gives the same document, so that ordoc compiles it only once. */
export function readSchema(text) {
  if (lastSchema?.text !== text) {
    const doc = unmarshal(text, { filename: "schema" });
    lastSchema = { text, schema: doc.isEmpty ? true : doc };
  }
  return lastSchema.schema;
}

export function schemaFaults(docs, schema) {
  return docs.filter((doc) => !doc.isEmpty).flatMap((doc) => validate(doc, schema));
}

const unique = (values) => [...new Set(values)];
const textsOf = (values) => unique(values.filter((value) => typeof value === "string"));
const valuesOf = (schemas) => unique(schemas.flatMap((each) => ("const" in each ? [each.const] : (each.enum ?? []))));

function describe(schemas) {
  const choices = valuesOf(schemas).map((value) => stringify(value));
  return {
    kind: (choices.length > 0 ? choices : textsOf(schemas.flatMap(({ type }) => type))).join(" | "),
    paragraphs: textsOf(schemas.flatMap(({ title, description }) => [title, description])),
  };
}

/** What the schema says of the key or the value at `offset`, with the range of that. */
export function hoverAt(docs, schema, offset) {
  const doc = docs.findLast((each) => each.pathAt(offset));
  const path = doc?.pathAt(offset);
  const { key, value } = (path && doc.locate(path)) ?? {};
  const isScalar = value && Object(doc.get(path)) !== doc.get(path);
  const range = [key, isScalar && value].find(
    (each) => each && each.start.offset <= offset && offset <= each.end.offset,
  );
  return range && { range, ...describe(schemasAt(doc, schema, path)) };
}

/** The keys and values that may be typed at `offset`. Each has the `text` to put in, and can `describe` itself. */
export function completionsAt(docs, schema, offset) {
  const doc = docs.findLast((each) => each.contextAt(offset));
  if (!doc) return [];
  const { path, expects } = doc.contextAt(offset);
  const schemas = schemasAt(doc, schema, path);
  const spell = (value) => stringify(value, { format: doc.format }).trimEnd();
  const scalars = valuesOf(schemas).filter((value) => Object(value) !== value);
  if (schemas.some(({ type }) => [type].flat().includes("boolean"))) scalars.push(true, false);
  const values = unique(scalars).map((value) => ({ label: String(value), text: spell(value) }));
  const current = doc.pathAt(offset)?.[path.length];
  const keys = unique(schemas.flatMap(({ properties = {} }) => Object.keys(properties)))
    .filter((key) => key === current || !doc.has([...path, key]))
    .map((key) => ({
      label: key,
      text: spell(key),
      isKey: true,
      describe: () => describe(schemasAt(doc, schema, [...path, key])),
    }));
  if (expects === "key") return keys;
  // After YAML's dash, a map may begin as well.
  return doc.format === "yaml" && typeof path.at(-1) === "number" ? [...values, ...keys] : values;
}

export function findMatches(docs, path) {
  return docs.flatMap((doc) => {
    const paths = isQuery(path) ? query(doc, path).map((match) => match.path) : [path].filter(() => doc.has(path));
    return paths.map((found) => ({ path: found, source: doc.source(found), range: doc.locate(found)?.value }));
  });
}

/** The text edits that an edit of `docs` makes. Of several documents, a path is set only in those that have it. */
export function makeEdit(docs, { action, path, value }) {
  const newValue = () => unmarshal(value, { format: "yaml", lenient: true, filename: "value" });
  for (const doc of docs) {
    if (isQuery(path) && action === "delete") deleteEach(doc, path);
    else if (isQuery(path)) setEach(doc, path, () => typedFor(newValue()));
    else if (action === "delete") doc.delete(path);
    else if (docs.length === 1 || doc.has(path)) doc.set(path, typedFor(newValue()));
  }
  return docs.flatMap((doc) => doc.edits());
}

/** A string takes the quotes of the one it replaces. Anything else keeps the spelling it was typed in. */
const typedFor = (value) => (typeof value.root === "string" && value.diagnostics.length === 0 ? value.root : value);
