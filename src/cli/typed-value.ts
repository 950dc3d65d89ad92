/** How a VALUE is read. */
import { OrdocError } from "../base/errors.js";
import { jsonOnly } from "../document/codec.js";
import type { Document } from "../document/document.js";
import { readDocuments } from "../document/read-documents.js";
import { bareCopy } from "../model/provenance/meaning.js";
import { rawNumber } from "../model/values/numbers.js";
import type { JsonInput, JsonValue } from "../model/values/types.js";
import { decodeBytes } from "../parse/encoding.js";
import { BOM } from "../parse/lines.js";
import { yamlNumber } from "../serialize/yaml/scalars.js";
import type { Invocation } from "./command.js";
import { codecsFor, readBytes } from "./documents.js";
import { displayName } from "./input.js";
import { type OptionName, onlyOneOf, usageError } from "./options.js";
import { hasTags } from "./tags.js";

const TYPINGS = ["string", "json", "yaml"] as const;

export type Typing = (typeof TYPINGS)[number] | "guess";

export const TYPING: readonly OptionName[] = [...TYPINGS, "from-file"];

export interface TypedValue {
  readonly text: string;
  readonly typing: Typing;
  /** The value for a place in `doc` that holds `old`; a new one at each call. */
  readonly valueFor: (doc: Document, old: JsonValue | undefined) => JsonInput;
}

const readJson = (text: string, filename: string): Document =>
  readDocuments(jsonOnly, text, { format: "json", filename }, false)[0];

function readJsonIfItIs(text: string, filename: string): Document | undefined {
  try {
    return readJson(text, filename);
  } catch {
    return undefined;
  }
}

/** Numbers keep the spelling they were typed in; the layout is the file's. */
function fromJson(json: Document, text: string, doc: Document): JsonInput {
  if (typeof json.root !== "number" && typeof json.root !== "bigint") return bareCopy(json.tree.root.site).value;
  return rawNumber(doc.format === "yaml" ? yamlNumber(text.trim()) : text.trim());
}

function fromYaml(yaml: Document, doc: Document): Document {
  if (doc.format === "yaml" || !hasTags(yaml.tree.root.site)) return yaml;
  throw new OrdocError("INVALID_VALUE", "VALUE has a YAML tag, which JSON cannot hold");
}

/** `filename` names the text in errors. */
export async function typeValue(text: string, typing: Typing, filename = "VALUE"): Promise<TypedValue> {
  if (typing === "string") return { text, typing, valueFor: () => text };
  if (typing === "yaml") {
    const [yaml] = readDocuments(await codecsFor("yaml"), text, { format: "yaml", filename }, false);
    return { text, typing, valueFor: (doc) => fromYaml(yaml, doc) };
  }
  const json = typing === "json" ? readJson(text, filename) : readJsonIfItIs(text, filename);
  const staysString = (old: JsonValue | undefined): boolean => typing === "guess" && typeof old === "string";
  return { text, typing, valueFor: (doc, old) => (json && !staysString(old) ? fromJson(json, text, doc) : text) };
}

/** The VALUE of `set` and `append`, which follows their PATH or comes from a file. */
export async function readValueArgument({ args: [, given = ""], files, options }: Invocation): Promise<TypedValue> {
  const typing = onlyOneOf(options, TYPINGS);
  const file = options["from-file"];
  if (file === undefined) return typeValue(given, typing ?? "guess");
  if (file === "-" && files.includes("-"))
    throw usageError("--from-file - takes standard input, so name a FILE to edit");
  const { text } = decodeBytes(await readBytes(file, {}), undefined, displayName(file));
  return typeValue(text.startsWith(BOM) ? text.slice(1) : text, typing ?? "string", displayName(file));
}
