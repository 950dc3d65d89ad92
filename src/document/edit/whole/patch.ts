/** JSON Patch (RFC 6902). */
import { amend, OrdocError, show } from "../../../base/errors.js";
import { parsePointer, showPath, startsWithPath, toIndex } from "../../../base/path.js";
import { basesOf } from "../../../model/provenance/anchors/inheriting-hash.js";
import { dissolveMerges } from "../../../model/provenance/editing/sharing.js";
import { isSame } from "../../../model/provenance/matching/sameness.js";
import { originOf } from "../../../model/provenance/provenance.js";
import { amendNote, noteOf } from "../../../model/provenance/slots/note.js";
import { boundSlotsIn } from "../../../model/provenance/slots/own-slots.js";
import { bareCopy, carry, styleOf } from "../../../model/provenance/slots/tag-and-spelling.js";
import { toValue } from "../../../model/values/conversion/to-value.js";
import { JsonMap } from "../../../model/values/json-map.js";
import { siteIn, valueAt } from "../../../model/values/sites.js";
import { type Held, type Site, type Slot, unheld } from "../../../model/values/slot.js";
import { notFound } from "../../../model/values/type-tests.js";
import { describeType, isContainer, isMap, type JsonInput, type JsonValue } from "../../../model/values/types.js";
import type { Outline } from "../../../parse/outline.js";
import { allComments } from "../../../serialize/comments/syntax.js";
import { perOutline } from "../../../serialize/habits.js";
import { Tree } from "../../tree.js";
import { descendInto } from "../descend.js";
import { Editor, type Given } from "../editor.js";
import { updateAt } from "./update.js";

/** One step of a JSON Patch. `path` and `from` are JSON Pointers. */
export type PatchOperation<Value = JsonInput> =
  | { op: "add" | "replace" | "test"; path: string; value: Value }
  | { op: "remove"; path: string }
  | { op: "move" | "copy"; from: string; path: string };

/** For the operations that `diff` made, their values with all that a plain scalar cannot hold: tag and exact digits. */
export const exactValues: WeakMap<object, Slot> = new WeakMap();

const invalidPatch = (reason: string): OrdocError => new OrdocError("INVALID_PATCH", reason);

const isPlainJson = /* @__PURE__ */ perOutline(
  (outline: Outline) => outline.format !== "yaml" && allComments(outline).length === 0,
);

/** A value from a patch. One that was parsed from JSON without comments drops its layout and takes the document's. */
export function fromPatch(held: Held): Slot {
  const { value } = held.slot;
  const origin = isContainer(value) ? originOf(value) : styleOf(held);
  return origin && isPlainJson(origin.source as Outline) ? bareCopy(held) : carry(held);
}

function pointerIn(operation: JsonMap, name: string): string[] {
  const pointer = operation.get(name);
  if (typeof pointer !== "string") throw invalidPatch(`"${name}" must be a JSON Pointer such as "/a/0"`);
  try {
    return parsePointer(pointer);
  } catch (error) {
    throw invalidPatch((error as OrdocError).reason);
  }
}

function valueIn({ tree }: Editor, operation: JsonMap, input: object): Given {
  const site = siteIn(operation, "value");
  if (!site) throw invalidPatch('"value" is missing');
  const exact = exactValues.get(input);
  if (exact && Object.is(exact.value, site.slot.value)) {
    // A container that `diff` found elsewhere in this same document keeps its layout.
    const isOwn = isContainer(exact.value) && (originOf(exact.value)?.source ?? tree.outline) === tree.outline;
    const slot = isOwn ? exact : fromPatch(unheld(exact));
    return { slot: { ...slot, note: amendNote(slot, { tag: noteOf(exact).tag }) }, isCopied: true };
  }
  // In an operation that a program built, a stated tag shows that the value is a `Document`, which keeps its layout.
  const isDocument = noteOf(site.slot).tag !== undefined && !originOf(operation);
  return { slot: isDocument ? site.slot : fromPatch(site), isCopied: true };
}

function requireSite({ tree }: Editor, steps: readonly string[]): Site {
  const site = tree.find(steps);
  if (!site) throw notFound(steps);
  return site;
}

function applyAdd(editor: Editor, steps: readonly string[], value: Given): void {
  const parent = steps.length > 0 ? requireSite(editor, steps.slice(0, -1)).slot.value : undefined;
  if (parent === undefined || parent instanceof JsonMap) editor.set(steps, value, {});
  else if (Array.isArray(parent)) editor.insert(steps, value, {});
  else throw notFound(steps);
}

/**
 * Before a key is removed, writes out the map's merges if one of them gives that key, since the key would still be
 * inherited. Merges that involve anchors are left to the update at the end of `applyPatch`.
 */
function disinherit(editor: Editor, steps: readonly string[]): void {
  const map = editor.tree.find(steps)?.holder;
  const key = steps.at(-1) ?? "";
  const givesKey = (merge: Slot): boolean =>
    boundSlotsIn(merge).length === 0 && basesOf(merge).some((base) => base.has(key));
  if (!isMap(map) || !map.hash.merges.some(givesKey)) return;
  dissolveMerges(descendInto(editor.root, steps.slice(0, -1), {}).slot.value as JsonMap, editor.root);
}

function applyMove(editor: Editor, from: readonly string[], to: readonly string[]): void {
  if (!startsWithPath(to, from)) disinherit(editor, from);
  const site = requireSite(editor, from);
  const depth = from.length - 1;
  // RFC 6902 reads `to` after the item is removed, and `Editor.move` before: from /0, the target /1/a becomes /2/a.
  const isShifted = Array.isArray(site.holder) && to.length > from.length && startsWithPath(to, from.slice(0, -1));
  const shifts = isShifted && !startsWithPath(to, from) && toIndex(to[depth] as string) > toIndex(site.step);
  const target = shifts ? to.with(depth, String(Number(to[depth]) + 1)) : to;
  const parent = target.length > 0 ? requireSite(editor, target.slice(0, -1)).slot.value : undefined;
  const isReplacing = !Array.isArray(parent) && editor.tree.find(target) && !startsWithPath(target, from);
  if (parent === null) throw notFound(target);
  if (!isReplacing) editor.move(from, target, {});
  else {
    const slot = carry(site);
    editor.delete(from, {});
    editor.set(to, { slot }, {});
  }
}

function applyTest(editor: Editor, steps: readonly string[], { slot }: Given): void {
  const site = requireSite(editor, steps);
  if (isSame(site, unheld(slot), { countsOrder: false, countsStyle: false, isJsonEquality: true })) return;
  const reason = `${showPath(steps)} is ${describeType(site.slot.value)}, not the tested value`;
  throw new OrdocError("TEST_FAILED", reason, { path: steps });
}

function applyOperation(editor: Editor, operation: JsonValue, input: object): void {
  if (!(operation instanceof JsonMap)) throw invalidPatch(`An operation is an object, not ${describeType(operation)}`);
  const op = operation.get("op");
  const steps = pointerIn(operation, "path");
  if (op === "add") applyAdd(editor, steps, valueIn(editor, operation, input));
  else if (op === "copy")
    applyAdd(editor, steps, { slot: carry(requireSite(editor, pointerIn(operation, "from"))), isCopied: true });
  else if (op === "move") applyMove(editor, pointerIn(operation, "from"), steps);
  else if (op === "test") applyTest(editor, steps, valueIn(editor, operation, input));
  else if (op === "remove") {
    disinherit(editor, steps);
    if (!editor.delete(steps, {})) throw notFound(steps);
  } else if (op === "replace") {
    const value = valueIn(editor, operation, input);
    requireSite(editor, steps);
    editor.set(steps, value, {});
  } else throw invalidPatch(`"op" must be add, remove, replace, move, copy or test, not ${show(op)}`);
}

function applyNumbered(editor: Editor, index: number, input: object): void {
  let operation: JsonValue = null;
  try {
    operation = toValue(input, [], "lend");
    applyOperation(editor, operation, input);
  } catch (error) {
    if (!(error instanceof OrdocError)) throw error;
    const words = ["op", "path"].map((key) => valueAt(operation, [key])).filter((word) => typeof word === "string");
    const summary = words.length > 0 ? ` (${words.join(" ").slice(0, 80)})` : "";
    const pointer = valueAt(operation, ["path"]);
    const lacksPath = error.code === "INVALID_VALUE" && !error.path && typeof pointer === "string";
    throw amend(
      error,
      lacksPath ? { path: parsePointer(pointer) } : {},
      `Operation ${index}${summary}: ${error.reason}`,
    );
  }
}

export function applyPatch(tree: Tree, operations: unknown): void {
  if (!Array.isArray(operations)) throw invalidPatch(`A JSON Patch is an array of operations, not ${show(operations)}`);
  const editor = new Editor(tree);
  let done = 0;
  // Without anchors, each operation is just a path edit. The value of an operation may bring the first anchor.
  for (; done < operations.length && !tree.root.anchors.isInUse; done++) applyNumbered(editor, done, operations[done]);
  if (done === operations.length) return;

  const applyRest = (target: Editor): void => {
    for (let index = done; index < operations.length; index++) applyNumbered(target, index, operations[index]);
  };
  // Path edits keep the most text, such as the anchor of a moved value. If one is refused, the update does it all.
  const tryPathEdits = (): void => {
    try {
      tree.root.journal.run(() => applyRest(editor));
    } catch (error) {
      if (!(error instanceof OrdocError)) throw error;
    }
  };
  // A path edit of an anchor changes its aliases too, and a patch must not. So the patch is applied to a copy without
  // aliases, and the document is updated to equal that copy.
  const expected = new Tree(tree.outline, tree);
  applyRest(new Editor(expected));
  tryPathEdits();
  updateAt(tree, [], tree.root.site, expected.root.site, { countsOrder: true });
}
