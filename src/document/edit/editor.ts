import { amend, invalidArgument, OrdocError, show } from "../../base/errors.js";
import { type PathStep, showPath, startsWithPath, toIndex } from "../../base/path.js";
import { compareKeys } from "../../model/collections/key-options.js";
import { type Note, newSlot, originOf, placeOf } from "../../model/provenance/origin.js";
import { isSameValue, type JsonLink } from "../../model/values/json-hash.js";
import { JsonMap } from "../../model/values/json-map.js";
import { notFound, wrongType } from "../../model/values/narrow.js";
import { slotsOf } from "../../model/values/slots.js";
import { type Container, isContainer, type JsonValue, type RawNumber } from "../../model/values/types.js";
import { Kind, NO_NODE } from "../../parse/nodes.js";
import type { Outline } from "../../parse/outline.js";
import { below, type Site, type Tree } from "../tree.js";
import { Aliases, anchorBehind, type EditOptions } from "./aliases.js";
import { claim } from "./claim.js";

export interface SetOptions extends EditOptions {
  /** Put the entry right before this sibling key. */
  before?: string | undefined;
  /** Put the entry right after this sibling key. */
  after?: string | undefined;
}

export interface DeleteOptions extends EditOptions {
  /** Leave the entry's comments in the text. */
  keepComments?: boolean | undefined;
}

export interface SortOptions extends EditOptions {
  /** By default keys are ordered by UTF-16 code unit. */
  compare?: ((a: string, b: string) => number) | undefined;
  /** Sort the maps at every depth below, inside arrays too. */
  deep?: boolean | undefined;
}

type Steps = readonly PathStep[];
type Value = JsonValue | RawNumber;

function indexIn(array: { length: number }, steps: Steps): number {
  const step = steps.at(-1) as PathStep;
  const index = step === "-" ? array.length : toIndex(step);
  if (index >= 0 && index <= array.length) return index;
  const what = index < 0 ? `${show(step)} is not an index of` : `The index ${index} is past the end of`;
  throw new OrdocError("OUT_OF_RANGE", `${what} ${showPath(steps.slice(0, -1))}, which has ${array.length} items`, {
    path: steps,
  });
}

const occupied = (steps: Steps): OrdocError =>
  new OrdocError("KEY_EXISTS", `There is already a value at ${showPath(steps)}; delete it first`, { path: steps });

function refuseRoot(steps: Steps, verb: string): void {
  if (steps.length === 0)
    throw new OrdocError("INVALID_PATH", `The root cannot be ${verb}; give the path of an entry`, { path: [] });
}

/** Gives an error of a map the whole path. */
function within<Result>(parent: Steps, change: () => Result): Result {
  try {
    return change();
  } catch (error) {
    if (!(error instanceof OrdocError) || parent.length === 0) throw error;
    throw amend(error, { path: [...parent, ...(error.path ?? [])] }, `In ${showPath(parent)}: ${error.reason}`);
  }
}

/** Path edits. Each checks all it can before it changes anything, except that `"detach"` copies on the way down. */
export class Editor {
  private readonly aliases: Aliases | undefined;

  constructor(
    readonly tree: Tree,
    followsAnchors: boolean,
  ) {
    this.aliases = followsAnchors ? new Aliases(tree) : undefined;
  }

  set(steps: Steps, input: unknown, options: SetOptions): void {
    const current = this.tree.find(steps);
    const isPlaced = options.before !== undefined || options.after !== undefined;
    const isCurrent = current !== undefined && Object.is(input, current.slot.value);
    if (isCurrent && !isPlaced) return;
    const around = current?.holder ?? this.tree.find(steps.slice(0, -1))?.slot.value;
    const value = isCurrent ? current.slot.value : this.claim(input, steps, around);
    if (current && !isPlaced && isSameValue(current.slot, value, input)) return;
    this.put(steps, value, options, "replace");
  }

  insert(steps: Steps, input: unknown, options: EditOptions): void {
    refuseRoot(steps, "inserted");
    const parent = steps.slice(0, -1);
    const site = this.existing(parent, options);
    if (!isContainer(site.slot.value) && !this.isVacant(site))
      throw wrongType(parent, "an array or a map", site.slot.value);
    this.put(steps, this.claim(input, steps, site.slot.value), options, "insert");
  }

  append(steps: Steps, input: unknown, options: EditOptions): void {
    const site = this.existing(steps, options);
    const { value } = site.slot;
    if (!Array.isArray(value) && !this.isVacant(site)) throw wrongType(steps, "an array", value);
    this.insert([...steps, Array.isArray(value) ? value.length : 0], input, options);
  }

  delete(steps: Steps, options: DeleteOptions): boolean {
    refuseRoot(steps, "deleted");
    if (!this.tree.find(steps)) return false;
    const site = this.member(steps, options);
    this.remove(site, steps);
    if (isContainer(site.slot.value)) this.tree.released.add(site.slot.value);
    const origin = options.keepComments && site.slot.node !== NO_NODE ? originOf(site.holder) : undefined;
    if (origin) origin.keptComments = (origin.keptComments ?? new Set<number>()).add(site.slot.node);
    return true;
  }

  rename(steps: Steps, key: string, options: EditOptions): void {
    refuseRoot(steps, "renamed");
    const { holder, step } = this.member(steps, options);
    if (Array.isArray(holder)) throw wrongType(steps.slice(0, -1), "a map", holder);
    within(steps.slice(0, -1), () => this.tree.rename(holder, String(step), key));
  }

  move(from: Steps, to: Steps, options: EditOptions): void {
    refuseRoot(from, "moved");
    const site = this.member(from, options);
    const { holder, slot } = site;
    if (startsWithPath(to, from)) {
      if (to.length === from.length) return;
      throw new OrdocError("CYCLE", `${showPath(from)} cannot be moved into its own child ${showPath(to)}`, {
        path: to,
      });
    }
    this.aliases?.forget();
    if (to.length === from.length && startsWithPath(to, from.slice(0, -1))) {
      if (Array.isArray(holder)) this.moveItem(holder, site, to);
      else this.rename(from, String(to.at(-1)), options);
      return;
    }
    if (slot.note?.inheritedFrom) this.remove(site, from);
    const note = { ...slot.note, from: placeOf(slot, originOf(holder)), moved: false, joinsNext: false };
    this.put(to, slot.value, options, "insert", note);
    // Inserting may have shifted the source's own holder, but not the source within it.
    this.remove(site, from);
    this.tree.noteMovedAway(site);
  }

  sortKeys(steps: Steps, { compare = compareKeys, deep, ...options }: SortOptions): void {
    if (typeof compare !== "function") throw invalidArgument("compare", "a function", compare);
    const { value } = this.existing(steps, options).slot;
    if (!isContainer(value) || (Array.isArray(value) && !deep)) throw wrongType(steps, "a map", value);
    const containers = new Set([value]);
    for (const container of deep ? containers : []) {
      for (const [, slot] of slotsOf(container)) {
        if (isContainer(slot.value) && !(this.aliases && anchorBehind(slot, container))) containers.add(slot.value);
      }
    }
    const maps = [...containers].filter((container) => container instanceof JsonMap);
    const orders = maps.map((map) => map.hash.links().sort((a, b) => compare(a.key, b.key)));
    maps.forEach((map, index) => {
      map.hash.reorder(orders[index] as JsonLink[]);
    });
  }

  /** Changes what an entry carries besides its value. */
  annotate(steps: Steps, note: Note, options: EditOptions): void {
    refuseRoot(steps, "given comments");
    const { slot } = this.member(steps, options);
    if (slot.note?.inheritedFrom) {
      throw new OrdocError("INHERITED_KEY", `${showPath(steps)} is inherited through <<; comment it at its anchor`, {
        path: steps,
      });
    }
    slot.note = { ...slot.note, ...note };
  }

  private claim(input: unknown, steps: Steps, around: JsonValue | undefined): Value {
    const value = claim(input, steps, this.tree, isContainer(around) ? around : undefined);
    this.aliases?.notice(value);
    return value;
  }

  /** Walks towards the container at `steps` to edit it, and returns the last site on the way with its depth. */
  private descend(steps: Steps, options: EditOptions): [Site, number] {
    let site = this.tree.top;
    for (const [depth, step] of steps.entries()) {
      const next = below(site, step);
      if (!next) return [site, depth];
      site = this.aliases?.enter(next, steps.slice(0, depth + 1), options) ?? next;
    }
    return [site, steps.length];
  }

  private existing(steps: Steps, options: EditOptions): Site {
    const [site, depth] = this.descend(steps, options);
    if (depth < steps.length) throw notFound(steps);
    return site;
  }

  private member(steps: Steps, options: EditOptions): Site & { holder: Container } {
    const [parent, depth] = this.descend(steps.slice(0, -1), options);
    const site = depth === steps.length - 1 ? below(parent, steps.at(-1) as PathStep) : undefined;
    if (!site) throw notFound(steps);
    return site as Site & { holder: Container };
  }

  /** An empty document, or a YAML key with nothing after it: room for a collection, unlike a written null. */
  private isVacant(site: Site): boolean {
    const place = this.tree.placeOf(site);
    return (
      site.slot.value === null && (place ? (place.source as Outline).kind(place.node) === Kind.Empty : !site.holder)
    );
  }

  /** Stores a value, with the missing parents around it. */
  private put(steps: Steps, value: Value, options: SetOptions, mode: "replace" | "insert", note?: Note): void {
    const [site, depth] = this.descend(steps.slice(0, -1), options);
    const holder = site.slot.value;
    if (steps.length === 0 || !isContainer(holder)) {
      if (steps.length > 0 && !this.isVacant(site)) {
        const error = wrongType(steps.slice(0, depth), `a map or an array to hold ${showPath(steps)}`, holder);
        throw amend(error, { path: steps });
      }
      if (steps.length === 0 && mode === "insert") throw occupied(steps);
      this.tree.check(value, site.holder, steps);
      this.replace(site, this.wrap(value, steps, depth, options, note), steps, steps.length === 0 ? options : {});
      return;
    }
    this.tree.check(value, holder, steps);
    const old = below(site, steps[depth] as PathStep);
    if (depth < steps.length - 1) {
      this.add(holder, steps.slice(0, depth + 1), this.wrap(value, steps, depth + 1, options, note), {}, undefined);
    } else if (old && mode === "replace") this.replace(old, value, steps, options);
    else if (old && !Array.isArray(holder)) throw occupied(steps);
    else this.add(holder, steps, value, options, note);
  }

  /** Builds the collections that lead from `depth` down to a value at `steps`. */
  private wrap(value: Value, steps: Steps, depth: number, options: SetOptions, note: Note | undefined): Value {
    if (depth === steps.length) return value;
    const holder = typeof steps[depth] === "number" ? [] : new JsonMap();
    if (depth === steps.length - 1) this.add(holder, steps, value, options, note);
    else this.add(holder, steps.slice(0, depth + 1), this.wrap(value, steps, depth + 1, options, note), {}, undefined);
    return holder;
  }

  /** The entry that a placed one goes before; undefined for the back. */
  private markIn(holder: Container | undefined, steps: Steps, { before, after }: SetOptions): JsonLink | undefined {
    if (before === undefined && after === undefined) return undefined;
    if (!(holder instanceof JsonMap) || (before !== undefined && after !== undefined)) {
      throw new OrdocError("INVALID_ARGUMENT", "Give either before or after, and only for a key of a map", {
        path: steps,
      });
    }
    const mark = within(steps.slice(0, -1), () => holder.require(before ?? (after as string)));
    return before === undefined ? mark.next : mark;
  }

  private add(holder: Container, steps: Steps, value: Value, options: SetOptions, note: Note | undefined): void {
    const next = this.markIn(holder, steps, options);
    const slot = Array.isArray(holder)
      ? this.tree.addItem(holder, indexIn(holder, steps), newSlot(value))
      : this.tree.addEntry(holder, String(steps.at(-1)), value, next);
    if (note || options.before !== undefined)
      slot.note = { ...slot.note, ...note, joinsNext: options.before !== undefined };
  }

  private replace(site: Site, value: Value, steps: Steps, options: SetOptions): void {
    const { holder, step } = site;
    this.markIn(holder, steps, options);
    if (this.aliases) this.aliases.replace(site, value);
    else this.tree.replace(site, value);
    if (!(holder instanceof JsonMap)) return;
    if (options.before !== undefined) holder.moveBefore(String(step), options.before);
    if (options.after !== undefined) holder.moveAfter(String(step), options.after);
  }

  private remove(site: Site & { holder: Container }, steps: Steps): void {
    within(steps.slice(0, -1), () => this.tree.remove(site));
  }

  private moveItem(array: JsonValue[], site: Site, to: Steps): void {
    const index = indexIn({ length: array.length - 1 }, to);
    this.tree.remove({ ...site, holder: array });
    this.tree.addItem(array, index, { ...site.slot, note: { ...site.slot.note, moved: true } });
  }
}
