/**
 * Turns the text of a VALUE into a value: as `--string`, `--json` or `--yaml` says, or else by a guess from its place.
 */
import { OrdocError } from "../../base/errors.js";
import { type PathStep, showPath } from "../../base/path.js";
import { jsonOnly } from "../../document/codec.js";
import type { Document } from "../../document/document.js";
import { valueWithoutLayout } from "../../document/inspect/given-values.js";
import { isAmbiguousAt, isMeantAsString, isYaml11At, plainTextAt } from "../../document/inspect/input-spelling.js";
import { documentHasTags } from "../../document/inspect/tags.js";
import { knownYamlVersion } from "../../document/inspect/yaml-versions.js";
import { readDocuments } from "../../document/read-documents.js";
import { allFormats } from "../../document/yaml-codec.js";
import { isRealTime, timeOf } from "../../model/values/scalars/dates.js";
import { rawNumber } from "../../model/values/scalars/numbers.js";
import { isContainer, type JsonInput } from "../../model/values/types.js";
import { decodeBytes } from "../../parse/encoding.js";
import { BOM } from "../../parse/lines.js";
import type { Format } from "../../parse/settings.js";
import { findActions } from "../../parse/yaml/template/actions.js";
import { flowStyleOf } from "../../serialize/habits.js";
import { yamlNumber } from "../../serialize/yaml/scalars.js";
import type { Invocation } from "../command.js";
import { displayName } from "../io/input.js";
import { readInputBytes } from "../io/load-documents.js";
import { warn } from "../io/terminal.js";
import { checkFileAsValue } from "./misplaced-file.js";
import { type OptionName, onlyOneOf, usageError } from "./options.js";

const TYPINGS = ["string", "json", "yaml"] as const;

export type Typing = (typeof TYPINGS)[number] | "guess";

export const TYPING: readonly OptionName[] = [...TYPINGS, "from-file"];

export interface TypedValue {
  readonly text: string;
  readonly typing: Typing;
  /** The value to set at `path` in `doc`; a new one at each call. The path of any new item ends in `-`. */
  readonly valueFor: (doc: Document, path: readonly PathStep[]) => JsonInput;
}

const jsonDocument = (text: string, filename: string): Document =>
  readDocuments(jsonOnly, text, { format: "json", filename }, false)[0];

function jsonDocumentIfValid(text: string, filename: string): Document | undefined {
  try {
    return jsonDocument(text, filename);
  } catch {
    return undefined;
  }
}

/**
 * The value of `json` for `doc`. Numbers keep the spelling they were typed in, and collections get the file's layout.
 */
function fromJson(json: Document, text: string, doc: Document): JsonInput {
  if (typeof json.root !== "number" && typeof json.root !== "bigint") return valueWithoutLayout(json);
  return rawNumber(doc.format === "yaml" ? yamlNumber(text.trim()) : text.trim());
}

function fromYaml(yaml: Document, doc: Document): Document {
  if (doc.format === "yaml" || !documentHasTags(yaml)) return yaml;
  throw new OrdocError("INVALID_VALUE", "VALUE has a YAML tag, which JSON cannot hold");
}

/** A scalar such as `{{ .Values.port }}` is a string only until its template is rendered, so it tells no type. */
const isOnePlaceholder = (text: string): boolean =>
  /^(?:\{\{|<%=)/.test(text) && findActions(text)[0]?.to === text.length;

/** Reads a text as the YAML version of `host`, the document that it is going into. */
function yamlDocument(text: string, filename: string, host?: Document): Document {
  const yamlVersion = host && knownYamlVersion(host.tree.outline);
  return readDocuments(allFormats, text, { format: "yaml", lenient: true, yamlVersion, filename }, false)[0];
}

/** One word or number, which is a plain scalar wherever it stands. */
const ONE_WORD = /^(?:~|[-+]?\.?\w(?:[\w.:+-]*\w)?)$/;

/** The path of the value that VALUE replaces, or else of the first item of the list that it joins. */
function neighbourOf(doc: Document, path: readonly PathStep[]): readonly PathStep[] {
  const parent = path.slice(0, -1);
  return doc.has(path) || !Array.isArray(doc.get(parent)) ? path : [...parent, 0];
}

/**
 * A VALUE that must be a string. In place of a plain date, the library would write `2024-01-31` plain too, and some
 * readers would take that for a date, so it is given in quotes.
 */
function asString(text: string, doc: Document, path: readonly PathStep[]): JsonInput {
  if (!isRealTime(text) || timeOf(plainTextAt(doc, neighbourOf(doc, path))) === undefined) return text;
  const { quote } = flowStyleOf(doc.tree.outline);
  return yamlDocument(quote + text + quote, "VALUE", doc);
}

/** A short commit hash such as `1234e56` is also a JSON number, but nobody types a number in that way. */
const COMMIT_HASH = /^(?=.{7})\d+e\d+$/;

/** By the type of the old value, the ways in which a format writes that type and JSON does not. */
const NOT_IN_JSON: Readonly<Record<string, Partial<Record<Format, RegExp>>>> = {
  number: {
    yaml: /^(?:0x[\da-fA-F]+|0o[0-7]+|-?\.(?:\d+|inf)|\.nan)$/,
    json5: /^-?(?:0[xX][\da-fA-F]+|\.\d+|Infinity)$/,
  },
  boolean: { yaml: /^(?:True|TRUE|False|FALSE)$/ },
};

const isString = (doc: Document, path: readonly PathStep[]): boolean =>
  isMeantAsString(doc, path) && !isOnePlaceholder(plainTextAt(doc, path));

/** Whether `path` is the place of a new item in a list that has strings and nothing else. */
function isAmongStrings(doc: Document, path: readonly PathStep[]): boolean {
  const parent = path.slice(0, -1);
  const list = doc.has(path) ? undefined : doc.get(parent);
  if (!Array.isArray(list) || !list.every((item) => typeof item === "string")) return false;
  const items = list.map((_, index) => [...parent, index]);
  return items.some((item) => isString(doc, item)) && !items.some((item) => isAmbiguousAt(doc, item));
}

/** Whether VALUE is to be read as a plain YAML scalar, so that `no` in place of `yes` gets no quotes. */
function staysAsTyped(doc: Document, path: readonly PathStep[], isJson: boolean): boolean {
  if (isAmbiguousAt(doc, path)) return true;
  return !isJson && isYaml11At(doc, path) && /^(?:boolean|number|bigint)$/.test(typeof doc.get(path));
}

/**
 * Tells the type of VALUE from its text and its place. How a value of that type is written there is up to the library.
 */
function guessing(text: string, filename: string): TypedValue["valueFor"] {
  if (COMMIT_HASH.test(text)) return () => text;
  const json = jsonDocumentIfValid(text, filename);
  const isLiteral = json !== undefined && !isContainer(json.root) && typeof json.root !== "string";
  let hasWarnedOfString = false;
  return (doc, path) => {
    if (ONE_WORD.test(text) && staysAsTyped(doc, path, json !== undefined)) return yamlDocument(text, filename, doc);
    const old = doc.get(path);
    if (NOT_IN_JSON[typeof old]?.[doc.format]?.test(text))
      return readDocuments(() => doc.codec, text, { format: doc.format, filename }, false)[0];
    if (isString(doc, path) || (isLiteral && isAmongStrings(doc, path))) return text;
    if (isLiteral && String(json.root) === text) return json.root;
    if (json) return fromJson(json, text, doc);
    if (/^\s*[[{]/.test(text) && isContainer(doc.get(neighbourOf(doc, path)) ?? null) && !hasWarnedOfString) {
      hasWarnedOfString = true;
      warn(`VALUE is not JSON, so ${showPath(path)} becomes a string; give --yaml to read it as YAML, or --string`);
    }
    return text;
  };
}

/** `filename` names the text in errors. */
export function typeValue(text: string, typing: Typing, filename = "VALUE"): TypedValue {
  if (typing === "string") return { text, typing, valueFor: (doc, path) => asString(text, doc, path) };
  if (typing === "yaml") {
    // A bad VALUE is reported once, before any file is read.
    yamlDocument(text, filename);
    return { text, typing, valueFor: (doc) => fromYaml(yamlDocument(text, filename, doc), doc) };
  }
  if (typing === "json") {
    const json = jsonDocument(text, filename);
    const { root } = json;
    const valueFor: TypedValue["valueFor"] = (doc, path) =>
      typeof root === "string" ? asString(root, doc, path) : fromJson(json, text, doc);
    return { text, typing, valueFor };
  }
  return { text, typing, valueFor: guessing(text, filename) };
}

/** The VALUE of `set`, `append` and `insert`, which follows their PATH or comes from a file. */
export async function readValueArgument(invocation: Invocation): Promise<TypedValue> {
  const { args, files, options } = invocation;
  const [, given = ""] = args;
  const typing = onlyOneOf(options, TYPINGS);
  const file = options["from-file"];
  if (file === undefined && typing === undefined) checkFileAsValue(given, invocation);
  if (file === undefined) return typeValue(given, typing ?? "guess");
  if (file === "-" && files.includes("-"))
    throw usageError("--from-file - takes standard input, so name a FILE to edit");
  const { text } = decodeBytes(await readInputBytes(file, {}), undefined, displayName(file));
  return typeValue(text.startsWith(BOM) ? text.slice(1) : text, typing ?? "string", displayName(file));
}
