/** From Ajv's errors to diagnostics with a place in the text and words to act on. */

import type { ErrorObject } from "ajv";
import { addToList } from "../base/add-to-list.js";
import { type Diagnostic, show } from "../base/errors.js";
import { type PathStep, parsePointer, showPath } from "../base/path.js";
import type { Document } from "../document/document.js";
import { rangeNear } from "../document/positions.js";
import { valueAt } from "../model/values/sites.js";
import { describeType, type JsonValue } from "../model/values/types.js";

const isChoice = ({ keyword, params }: ErrorObject): boolean =>
  keyword === "anyOf" || (keyword === "oneOf" && !params.passingSchemas);

function list(words: readonly string[]): string {
  const shown = words.length > 12 ? [...words.slice(0, 12), `${words.length - 12} more`] : words;
  return shown.length > 1 ? `${shown.slice(0, -1).join(", ")} or ${shown.at(-1)}` : (shown[0] ?? "nothing");
}

const showJson = (value: unknown): string =>
  typeof value === "object" ? JSON.stringify(value).slice(0, 60) : show(value);

/** What an error asks the value to be, if it is that simple. */
function allowedBy({ keyword, params }: ErrorObject): string[] | undefined {
  if (keyword === "const") return [showJson(params.allowedValue)];
  if (keyword === "enum") return params.allowedValues.map(showJson);
  const withArticle = (type: string): string =>
    type === "null" ? type : `${/^[aio]/.test(type) ? "an" : "a"} ${type}`;
  return keyword === "type" ? String(params.type).split(",").map(withArticle) : undefined;
}

/** The key that an error is about, rather than its value. */
const keyOf = ({ params, propertyName }: ErrorObject): string | undefined =>
  params.additionalProperty ?? params.unevaluatedProperty ?? propertyName;

function complaint(error: ErrorObject, value: JsonValue | undefined, alternatives: readonly string[]): string {
  const { keyword, params, parentSchema, message = "is not valid" } = error;
  const found = value === undefined ? "" : `, not ${describeType(value)}`;
  if (error.propertyName !== undefined) return `is not an allowed key: it ${message}`;
  if (keyOf(error) !== undefined) {
    const known = Object.keys(parentSchema?.properties ?? {});
    return `is not a known key; remove it${known.length > 0 ? `, or use ${list(known.map(show))}` : ""}`;
  }
  const allowed =
    allowedBy(error) ?? (isChoice(error) && alternatives.length > 0 ? [...new Set(alternatives)] : undefined);
  if (allowed) return `must be ${list(allowed)}${found}`;
  if (isChoice(error)) return "fits none of the forms that the schema allows";
  if (keyword === "oneOf") return "fits several forms of the schema, and must fit only one";
  if (keyword === "required") return `lacks the required key ${show(params.missingProperty)}`;
  if (keyword === "false schema" || keyword === "not") return "is not allowed here";
  return message.replace("NOT", "not") + (typeof value === "object" ? "" : found);
}

function typedPath(root: JsonValue, pointer: string): PathStep[] {
  const path: PathStep[] = [];
  let value: JsonValue | undefined = root;
  for (const step of parsePointer(pointer)) {
    path.push(Array.isArray(value) ? Number(step) : step);
    value = value === undefined ? undefined : valueAt(value, [step]);
  }
  return path;
}

function groupByValue(errors: readonly ErrorObject[]): Map<string, ErrorObject[]> {
  const groups = new Map<string, ErrorObject[]>();
  for (const error of errors) {
    // These two only repeat that another error follows from them.
    if (error.keyword === "if" || error.keyword === "propertyNames") continue;
    addToList(groups, error.instancePath, error);
  }
  return groups;
}

export function diagnose(doc: Document, errors: readonly ErrorObject[]): Diagnostic[] {
  const groups = groupByValue(errors);
  const pointers = [...groups.keys()];
  const ancestors = new Set(
    pointers.flatMap((pointer) => [...pointer.matchAll(/\//g)].map(({ index }) => pointer.slice(0, index))),
  );
  const diagnostics = new Map<string, Diagnostic>();
  for (const [pointer, group] of groups) {
    const valuePath = typedPath(doc.root, pointer);
    // Of a failed choice, the branches that only want another type or constant are told in one sentence.
    const shown = group.some(isChoice) ? group.filter((error) => !allowedBy(error)) : group;
    const isSimpleChoice = shown.every(isChoice) && !ancestors.has(pointer);
    const alternatives = isSimpleChoice ? group.flatMap((error) => allowedBy(error) ?? []) : [];
    for (const error of shown) {
      const key = keyOf(error);
      const path = key === undefined ? valuePath : [...valuePath, key];
      const message = `${showPath(path)} ${complaint(error, valueAt(doc.root, valuePath), alternatives)}`;
      const range = rangeNear(doc.tree, path, key !== undefined);
      diagnostics.set(`${pointer} ${message}`, {
        code: "SCHEMA_VIOLATION",
        severity: "error",
        message,
        path,
        position: range.start,
        range,
      });
    }
  }
  return [...diagnostics.values()].sort((a, b) => a.position.offset - b.position.offset);
}
