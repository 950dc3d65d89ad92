/**
 * Makes the plain objects of `toObject`, each stamped with the identity of its container, and compares them with the
 * document when they come back. For a sealed map, both work on the outline and build no `JsonMap`.
 */
import { defineKey } from "../collections/introspection.js";
import { recordOf } from "../values/arrays/array-record.js";
import { liveItem } from "../values/arrays/pushed-objects.js";
import { isPlainObject, type PlainObject, pendingIn } from "../values/conversion/on-demand.js";
import { stamp, stampOf } from "../values/conversion/stamp.js";
import type { PlainValue } from "../values/conversion/to-native.js";
import { isSealed } from "../values/deep-operations.js";
import { type Container, equalScalars, isContainer, type JsonValue } from "../values/types.js";
import { ensureIdentity, firstIdentityIn, haveSameIdentity } from "./identity.js";
import { type NodeReader, originOf } from "./provenance.js";
import { isParsedAlias } from "./slots/note.js";
import type { SourceOutline } from "./source-outline.js";

/** Objects that are known to differ from their text. Without this, each level above a change would compare it again. */
const changedObjects = new WeakSet<object>();

/** Reads and compares plain objects straight from a part of an outline that has no anchors and aliases. */
class PlainText {
  private readonly source: SourceOutline;
  private readonly firstIdentity: number;

  constructor(private readonly reader: NodeReader) {
    this.source = reader.source;
    this.firstIdentity = firstIdentityIn(reader.source);
  }

  private read(node: number): PlainValue {
    const { source } = this;
    if (!source.isCollection(node)) return source.scalar(node);
    const collection = source.isMap(node) ? this.readMap(node) : this.readArray(node);
    return stamp(collection, this.firstIdentity + node) as PlainValue;
  }

  /** True only if `input` equals what `read` gives, in any key order. False may also mean that this cannot tell. */
  equals(node: number, input: unknown): boolean {
    const { source } = this;
    if (!source.isCollection(node)) return equalScalars(source.scalar(node), input);
    if (typeof input !== "object" || input === null) return false;
    const identity = stampOf(input);
    if (identity !== undefined && Math.abs(identity) !== this.firstIdentity + node) return false;
    if (!source.isMap(node)) return Array.isArray(input) && this.equalsArray(node, input);
    if (isPlainObject(input) && this.equalsMap(node, input)) return true;
    changedObjects.add(input);
    return false;
  }

  private readArray(node: number): object {
    const { source } = this;
    const array: PlainValue[] = [];
    for (let item = node + 1, end = source.after(node); item < end; item = source.after(item)) {
      array.push(this.read(item));
    }
    return array;
  }

  readMap(node: number): object {
    const { source } = this;
    const object = {};
    for (let key = node + 1, end = source.after(node); key < end; ) {
      const value = source.after(key);
      if (source.isMerge(value)) return objectOfMembers(this.reader.slotAt(node, undefined).value as Container);
      defineKey(object, source.keyText(key), this.read(value));
      key = source.after(value);
    }
    return object;
  }

  private equalsArray(node: number, input: readonly unknown[]): boolean {
    const { source } = this;
    let index = 0;
    for (let item = node + 1, end = source.after(node); item < end; item = source.after(item)) {
      if (!this.equals(item, input[index++])) return false;
    }
    return index === input.length;
  }

  private equalsMap(node: number, input: PlainObject): boolean {
    const { source } = this;
    const end = source.after(node);
    const keys = Object.keys(input);
    let count = 0;
    for (let key = node + 1; key < end; key = source.after(source.after(key))) count++;
    if (count !== keys.length) return false;
    /** The keys of `input` that the text has not shown yet. It is needed only once the two orders differ. */
    let unmet: Set<string> | undefined;
    for (let key = node + 1, index = 0; key < end; index++) {
      const text = source.keyText(key);
      const value = source.after(key);
      if (text !== keys[index]) unmet ??= new Set(keys.slice(index));
      const name = unmet ? text : (keys[index] as string);
      if (unmet?.delete(name) === false || source.isMerge(value) || !this.equals(value, input[name])) return false;
      key = source.after(value);
    }
    return true;
  }
}

function objectOfMembers(container: Container): object {
  if (!Array.isArray(container)) {
    const object = {};
    for (const slot of container.hash.links())
      defineKey(object, slot.key, toObject(slot.value, isParsedAlias({ slot, holder: container })));
    return object;
  }
  const known = recordOf(container)?.items;
  return Array.from(container, (item, index) => {
    const slot = known?.[index]?.value === item ? known[index] : undefined;
    return toObject(liveItem(container, index), slot && isParsedAlias({ slot, holder: container }));
  });
}

/** A value with plain objects for maps. An alias gets objects of its own, and does not share its anchor's. */
export function toObject(value: JsonValue, isAlias = false): PlainValue {
  if (!isContainer(value)) return value;
  const origin = isSealed(value) ? originOf(value) : undefined;
  const object = origin ? new PlainText(origin.reader).readMap(origin.node) : objectOfMembers(value);
  const identity = ensureIdentity(value);
  return stamp(object, identity && isAlias ? -identity : identity) as PlainValue;
}

/** Whether `old` is still as it was parsed, and `given` is an array of the program's with equal items. */
function equalsParsed(old: JsonValue[], given: JsonValue[]): boolean {
  const parsed = recordOf(old)?.parsed;
  if (parsed?.length !== old.length || old.length !== given.length || recordOf(given)) return false;
  if (stampOf(given) !== undefined && !haveSameIdentity(old, given)) return false;
  for (let index = 0; index < old.length; index++) {
    const [item, other] = [old[index], given[index]];
    const isEqual = isContainer(item) && isContainer(other) ? equalsText(item, other) : equalScalars(item, other);
    if (!isEqual || !Object.is(item, parsed[index])) return false;
  }
  return true;
}

/**
 * A shortcut that builds no map: true if `old` is still as it was parsed, and `given` is an equal value that has not
 * been converted yet. On false, the caller must compare the two in full.
 */
export function equalsText(old: Container, given: Container): boolean {
  if (Array.isArray(old)) return Array.isArray(given) && equalsParsed(old, given);
  const pending = pendingIn(given);
  if (!pending || changedObjects.has(pending.object)) return false;
  const origin = isSealed(old) ? originOf(old) : undefined;
  return origin !== undefined && new PlainText(origin.reader).equals(origin.node, pending.object);
}
