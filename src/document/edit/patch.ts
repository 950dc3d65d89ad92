/** JSON Patch (RFC 6902) and JSON Merge Patch (RFC 7386) as path edits. */

import { amend, OrdocError, show } from "../../base/errors.js";
import { parsePointer, showPath, startsWithPath, toIndex } from "../../base/path.js";
import { cloneValue, freshCopy } from "../../model/provenance/clone.js";
import { equalValues } from "../../model/values/equal.js";
import { JsonMap } from "../../model/values/json-map.js";
import { notFound } from "../../model/values/narrow.js";
import { exactAt, valueAt } from "../../model/values/slots.js";
import { bareValue, toValue } from "../../model/values/to-value.js";
import { describeType, type JsonInput, type JsonValue, type RawNumber } from "../../model/values/types.js";
import { type Site, Tree } from "../tree.js";
import { Editor } from "./editor.js";
import { updateTree } from "./update.js";

/** One step of a JSON Patch. `path` and `from` are JSON Pointers. */
export type PatchOperation<Value = JsonInput> =
  | { op: "add" | "replace" | "test"; path: string; value: Value }
  | { op: "remove"; path: string }
  | { op: "move" | "copy"; from: string; path: string };

type Value = JsonValue | RawNumber;

const malformed = (reason: string): OrdocError => new OrdocError("INVALID_PATCH", reason);

function pointerIn(operation: JsonMap, name: string): string[] {
  const pointer = operation.get(name);
  if (typeof pointer !== "string") throw malformed(`"${name}" must be a JSON Pointer such as "/a/0"`);
  try {
    return parsePointer(pointer);
  } catch (error) {
    throw malformed((error as OrdocError).reason);
  }
}

function valueIn(operation: JsonMap): Value {
  const value = exactAt(operation, "value");
  if (value === undefined) throw malformed('"value" is missing');
  return freshCopy(value);
}

function existing({ tree }: Editor, steps: readonly string[]): Site {
  const site = tree.find(steps);
  if (!site) throw notFound(steps);
  return site;
}

function add(editor: Editor, steps: readonly string[], value: Value): void {
  const parent = steps.length > 0 ? existing(editor, steps.slice(0, -1)).slot.value : undefined;
  if (parent === undefined || parent instanceof JsonMap) editor.set(steps, value, {});
  else if (Array.isArray(parent)) editor.insert(steps, value, {});
  else throw notFound(steps);
}

function move(editor: Editor, from: readonly string[], to: readonly string[]): void {
  const site = existing(editor, from);
  const depth = from.length - 1;
  // The target is a path in the document without the moved item.
  const isShifted = Array.isArray(site.holder) && to.length > from.length && startsWithPath(to, from.slice(0, -1));
  const shifts = isShifted && !startsWithPath(to, from) && toIndex(to[depth] as string) > toIndex(site.step);
  const target = shifts ? to.with(depth, String(Number(to[depth]) + 1)) : to;
  const parent = target.length > 0 ? existing(editor, target.slice(0, -1)).slot.value : undefined;
  const isReplacing = !Array.isArray(parent) && editor.tree.find(target) && !startsWithPath(target, from);
  if (parent === null) throw notFound(target);
  if (!isReplacing) editor.move(from, target, {});
  else {
    const value = editor.tree.exactValue(site);
    editor.delete(from, {});
    editor.set(to, value, {});
  }
}

function applyOperation(editor: Editor, operation: JsonValue): void {
  if (!(operation instanceof JsonMap)) throw malformed(`An operation is an object, not ${describeType(operation)}`);
  const op = operation.get("op");
  const steps = pointerIn(operation, "path");
  if (op === "add") add(editor, steps, valueIn(operation));
  else if (op === "copy") add(editor, steps, editor.tree.exactValue(existing(editor, pointerIn(operation, "from"))));
  else if (op === "move") move(editor, pointerIn(operation, "from"), steps);
  else if (op === "remove") {
    if (!editor.delete(steps, {})) throw notFound(steps);
  } else if (op === "replace" || op === "test") {
    const [value, { slot }] = [valueIn(operation), existing(editor, steps)];
    if (op === "replace") editor.set(steps, value, {});
    else if (!equalValues(slot.value, bareValue(value), "numeric")) {
      throw new OrdocError("TEST_FAILED", `${showPath(steps)} is ${describeType(slot.value)}, not the tested value`, {
        path: steps,
      });
    }
  } else throw malformed(`"op" must be add, remove, replace, move, copy or test, not ${show(op)}`);
}

function applyOperations(editor: Editor, operations: readonly unknown[]): void {
  for (const [index, given] of operations.entries()) {
    let operation: JsonValue = null;
    try {
      operation = bareValue(toValue(given));
      applyOperation(editor, operation);
    } catch (error) {
      if (!(error instanceof OrdocError)) throw error;
      const words = [valueAt(operation, ["op"]), valueAt(operation, ["path"])].filter(
        (word) => typeof word === "string",
      );
      throw amend(
        error,
        {},
        `Operation ${index}${words.length > 0 ? ` (${words.join(" ").slice(0, 80)})` : ""}: ${error.reason}`,
      );
    }
  }
}

export function applyPatch(editor: Editor, operations: unknown): void {
  if (!Array.isArray(operations)) throw malformed(`A JSON Patch is an array of operations, not ${show(operations)}`);
  const { tree } = editor;
  if (!tree.outline.hasAnchors) {
    tree.journaled(() => applyOperations(editor, operations));
    return;
  }
  // A patch changes only the places it names, while path edits reach aliases or are refused there. So the result is
  // worked out on a copy without sharing, and whatever the path edits leave different is put right.
  const expected = new Tree(tree.outline, cloneValue(tree.root.value));
  applyOperations(new Editor(expected, false), operations);
  try {
    tree.journaled(() => applyOperations(editor, operations));
  } catch (error) {
    if (!(error instanceof OrdocError)) throw error;
  }
  updateTree(tree, freshCopy(expected.root.value));
}

function merged(target: JsonValue | undefined, patch: Value): Value {
  if (!(patch instanceof JsonMap)) return patch;
  const result = target instanceof JsonMap ? target : new JsonMap();
  for (const [key, value] of patch) {
    if (value === null) result.delete(key);
    else result.set(key, merged(result.get(key), exactAt(patch, key) as Value));
  }
  return result;
}

export function applyMergePatch(tree: Tree, patch: unknown): void {
  const result = merged(cloneValue(tree.root.value), freshCopy(toValue(patch)));
  tree.check(result, undefined, []);
  updateTree(tree, result);
}
