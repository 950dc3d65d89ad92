// All that the playground asks of ordoc.
import { OrdocError, unmarshal, unmarshalAll } from "ordoc";
import { deleteEach, query, setEach } from "ordoc/query";
import { validate } from "ordoc/schema";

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

export function schemaFaults(docs, schemaText) {
  const schema = unmarshal(schemaText, { filename: "schema" });
  return schema.isEmpty ? [] : docs.filter((doc) => !doc.isEmpty).flatMap((doc) => validate(doc, schema));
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
