/** How a VALUE is read. */
import { OrdocError } from "../../base/errors.js";
import { type PathStep, showPath } from "../../base/path.js";
import { type CodecFinder, jsonOnly } from "../../document/codec.js";
import type { Document } from "../../document/document.js";
import { hasTags } from "../../document/inspect/tags.js";
import { readDocuments } from "../../document/read-documents.js";
import { bareCopy, writtenAt } from "../../model/provenance/meaning.js";
import { placeOf } from "../../model/provenance/note.js";
import { isRealTime, timeOf } from "../../model/values/dates.js";
import { rawNumber } from "../../model/values/numbers.js";
import { isContainer, type JsonInput } from "../../model/values/types.js";
import { decodeBytes } from "../../parse/encoding.js";
import { BOM } from "../../parse/lines.js";
import { Kind } from "../../parse/nodes.js";
import type { Format } from "../../parse/settings.js";
import { findActions } from "../../parse/yaml/template/actions.js";
import { flowStyleOf } from "../../serialize/flow-style.js";
import { yamlNumber } from "../../serialize/yaml/scalars.js";
import type { Invocation } from "../command.js";
import { isVersionUnknown, versionsDifferOn } from "../help/version-warning.js";
import { displayName } from "../io/input.js";
import { codecsFor, readInputBytes } from "../io/load-documents.js";
import { printNotice } from "../io/terminal.js";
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

/** Numbers keep the spelling they were typed in; the layout is the file's. */
function fromJson(json: Document, text: string, doc: Document): JsonInput {
  if (typeof json.root !== "number" && typeof json.root !== "bigint") return bareCopy(json.tree.root.site).value;
  return rawNumber(doc.format === "yaml" ? yamlNumber(text.trim()) : text.trim());
}

function fromYaml(yaml: Document, doc: Document): Document {
  if (doc.format === "yaml" || !hasTags(yaml.tree.root.site)) return yaml;
  throw new OrdocError("INVALID_VALUE", "VALUE has a YAML tag, which JSON cannot hold");
}

/** The node of the value at `path`, or of its anchor, if the document's own YAML has it. */
function writtenNodeAt(doc: Document, path: readonly PathStep[]): number | undefined {
  const { outline } = doc.tree;
  const site = outline.format === "yaml" ? doc.tree.find(path) : undefined;
  const place = site && placeOf(site);
  return place?.source === outline ? (outline.aliasTarget(place.node) ?? place.node) : undefined;
}

/** The text at `path`, if that is a plain YAML scalar with no tag; otherwise "". */
function plainTextAt(doc: Document, path: readonly PathStep[]): string {
  const { outline } = doc.tree;
  const node = writtenNodeAt(doc, path);
  const isPlain = node !== undefined && outline.kind(node) === Kind.Plain && outline.tagOf(node) === undefined;
  return isPlain ? outline.slice(node) : "";
}

/** Tolerant reading gives any broken text as a string, such as `True` in JSON. Only a quote shows that one was meant. */
function holdsString(doc: Document, path: readonly PathStep[]): boolean {
  const site = doc.tree.find(path);
  if (typeof site?.slot.value !== "string") return false;
  const written = writtenAt(site);
  return written?.source.kind(written.node) !== Kind.Broken || /^["']|"$/.test(written.source.slice(written.node));
}

/** Such a scalar is a string only until its template is rendered. */
const isOnePlaceholder = (text: string): boolean =>
  /^(?:\{\{|<%=)/.test(text) && findActions(text)[0]?.to === text.length;

/** Whether VALUE should mean what it does without quotes in YAML 1.1, as `no` in place of `yes`. */
function staysAsTyped(doc: Document, path: readonly PathStep[], isJson: boolean): boolean {
  const { outline } = doc.tree;
  const node = writtenNodeAt(doc, path);
  if (node === undefined) return false;
  if (isVersionUnknown(outline)) return versionsDifferOn(outline, node);
  const isVersion11 = outline.settings.yamlVersion !== "1.2";
  return isVersion11 && !isJson && /^(?:boolean|number|bigint)$/.test(typeof doc.get(path));
}

function yamlDocument(codecs: CodecFinder, text: string, filename: string, host?: Document): Document {
  const outline = host?.tree.outline;
  const yamlVersion =
    outline?.format === "yaml" && !isVersionUnknown(outline) ? (outline.settings.yamlVersion ?? "1.1") : undefined;
  return readDocuments(codecs, text, { format: "yaml", lenient: true, yamlVersion, filename }, false)[0];
}

/** One word or number, which is a plain scalar wherever it stands. */
const ONE_WORD = /^(?:~|[-+]?\.?\w(?:[\w.:+-]*\w)?)$/;

/** The value that VALUE replaces, or else the first item of the list that it joins. */
function neighbourOf(doc: Document, path: readonly PathStep[]): readonly PathStep[] {
  const parent = path.slice(0, -1);
  return doc.has(path) || !Array.isArray(doc.get(parent)) ? path : [...parent, 0];
}

/** A text that is said to be a string is one for every reader, so it gets quotes where it would become a plain date. */
function asString(text: string, doc: Document, path: readonly PathStep[]): JsonInput {
  if (!isRealTime(text) || timeOf(plainTextAt(doc, neighbourOf(doc, path))) === undefined) return text;
  const { quote } = flowStyleOf(doc.tree.outline);
  return yamlDocument(() => doc.codec, quote + text + quote, "VALUE", doc);
}

/** An abbreviated commit hash can have digits and one `e` alone. Nobody types a number in that way. */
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
  holdsString(doc, path) && !isOnePlaceholder(plainTextAt(doc, path));

/** Whether `path` is the place of a new item in a list that has strings and nothing else. */
function isAmongStrings(doc: Document, path: readonly PathStep[]): boolean {
  const parent = path.slice(0, -1);
  const list = doc.has(path) ? undefined : doc.get(parent);
  if (!Array.isArray(list) || !list.every((item) => typeof item === "string")) return false;
  const items = list.map((_, index) => [...parent, index]);
  return items.some((item) => isString(doc, item)) && !items.some((item) => staysAsTyped(doc, item, true));
}

/** Tells the type of VALUE from its text and its place. How a value of that type is written there is up to the library. */
function guessing(text: string, filename: string): TypedValue["valueFor"] {
  if (COMMIT_HASH.test(text)) return () => text;
  const json = jsonDocumentIfValid(text, filename);
  const isLiteral = json !== undefined && !isContainer(json.root) && typeof json.root !== "string";
  let hasWarned = false;
  return (doc, path) => {
    if (ONE_WORD.test(text) && staysAsTyped(doc, path, json !== undefined))
      return yamlDocument(() => doc.codec, text, filename, doc);
    const old = doc.get(path);
    if (NOT_IN_JSON[typeof old]?.[doc.format]?.test(text))
      return readDocuments(() => doc.codec, text, { format: doc.format, filename }, false)[0];
    if (isString(doc, path) || (isLiteral && isAmongStrings(doc, path))) return text;
    if (json) return isLiteral && String(json.root) === text ? json.root : fromJson(json, text, doc);
    if (/^\s*[[{]/.test(text) && isContainer(doc.get(neighbourOf(doc, path)) ?? null) && !hasWarned) {
      hasWarned = true;
      printNotice(
        `ordoc: warning: VALUE is not JSON, so ${showPath(path)} becomes a string; give --yaml to read it as YAML, or --string`,
      );
    }
    return text;
  };
}

/** `filename` names the text in errors. */
export async function typeValue(text: string, typing: Typing, filename = "VALUE"): Promise<TypedValue> {
  if (typing === "string") return { text, typing, valueFor: (doc, path) => asString(text, doc, path) };
  if (typing === "yaml") {
    const codecs = await codecsFor("yaml");
    // A bad VALUE is reported once, before any file is read.
    yamlDocument(codecs, text, filename);
    return { text, typing, valueFor: (doc) => fromYaml(yamlDocument(codecs, text, filename, doc), doc) };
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

/** The VALUE of `set` and `append`, which follows their PATH or comes from a file. */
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
