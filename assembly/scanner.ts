// Outlines strict JSON. It stops at whatever else it meets, and leaves it to the TypeScript scanner to say what that is.
import { Char, charAt, numberEnd, prepareVectors, spaceEnd, stringEnd } from "./lexemes";

// These follow src/parse/nodes.ts.
const enum Kind {
  Map = 0,
  Array = 3,
  DoubleQuoted = 5,
  Number = 8,
  True = 9,
  False = 10,
  Null = 11,
}
const END = 4;
const KIND_AND_SIZE = 8;
const NODE_BYTES = 12;
const KIND_BITS = 4;

// This follows src/parse/json/fast/scan.ts.
const enum Around {
  Nothing,
  Lines,
  Array,
  Map,
}

// Four letters as they are loaded.
const TRUE = 0x65757274;
const ALSE = 0x65736c61;
const NULL = 0x6c6c756e;

const PAGE_BITS = 16;
const GROWTH_PAGES = 16;

/** The results: how many nodes the whole members have, where the last ends, and where the space after it ends. */
export let nodeCount: u32 = 0;
export let runEnd: usize = 0;
export let restStart: usize = 0;

function storeScalar(node: usize, kind: Kind, start: usize, end: usize): void {
  store<u32>(node, start);
  store<u32>(node, end, END);
  store<u32>(node, kind | (1 << KIND_BITS), KIND_AND_SIZE);
}

/** Stores the scalar at `at` and returns its end, or 0. */
function scanScalar(node: usize, at: usize): usize {
  const char = charAt(at);
  let kind = Kind.Number;
  let end: usize = 0;
  if (char === Char.Quote) {
    kind = Kind.DoubleQuoted;
    end = inline.always(stringEnd(at));
  } else if (char < Char.A) end = numberEnd(at);
  else if (load<u32>(at) === NULL || load<u32>(at) === TRUE) {
    kind = char === Char.N ? Kind.Null : Kind.True;
    end = at + 4;
  } else if (char === Char.F && load<u32>(at, 1) === ALSE) {
    kind = Kind.False;
    end = at + 5;
  }
  storeScalar(node, kind, at, end);
  return end;
}

/** Whether a value that ends at `at` cannot go on, in any dialect and whatever the next chunk holds. */
function isDelimited(at: usize): bool {
  const last = charAt(at - 1);
  if (last === Char.Quote || last === Char.CloseBrace || last === Char.CloseBracket) return true;
  const char = charAt(at);
  return char === Char.Comma || char === Char.CloseBrace || char === Char.CloseBracket || spaceEnd(at) > at;
}

function hasBreak(from: usize, to: usize): bool {
  for (let at = from; at < to; at++) if (charAt(at) === Char.LineFeed || charAt(at) === Char.Return) return true;
  return false;
}

/** The last address at which a key and a value still fit. */
function lastRoom(): usize {
  return ((<usize>memory.size()) << PAGE_BITS) - 2 * NODE_BYTES;
}

/** Writes to `table` the nodes of the whole members that follow `from`, in the collection that is `around` them. */
export function scanMembers(from: usize, table: usize, around: Around, maxDepth: i32): void {
  let at = from;
  let node = table;
  let room = lastRoom();
  // An open collection keeps the address of the one around it in place of its end.
  let parent: usize = 0;
  let depth = 0;
  let isInMap = around === Around.Map;
  nodeCount = 0;
  prepareVectors();
  while (true) {
    if (node > room) {
      if (memory.grow(GROWTH_PAGES + memory.size() / 4) < 0) return;
      room = lastRoom();
    }
    at = inline.always(spaceEnd(at));
    if (isInMap) {
      const keyEnd: usize = charAt(at) === Char.Quote ? inline.always(stringEnd(at)) : 0;
      if (keyEnd === 0) return;
      storeScalar(node, Kind.DoubleQuoted, at, keyEnd);
      node += NODE_BYTES;
      at = inline.always(spaceEnd(keyEnd));
      if (charAt(at) !== Char.Colon) return;
      at = inline.always(spaceEnd(at + 1));
    }

    const first = charAt(at);
    if (first === Char.OpenBrace || first === Char.OpenBracket) {
      if (depth++ >= maxDepth) return;
      isInMap = first === Char.OpenBrace;
      store<u32>(node, at);
      store<u32>(node, parent, END);
      store<u32>(node, isInMap ? Kind.Map : Kind.Array, KIND_AND_SIZE);
      parent = node;
      node += NODE_BYTES;
      at = inline.always(spaceEnd(at + 1));
      if (charAt(at) !== (isInMap ? Char.CloseBrace : Char.CloseBracket)) continue;
    } else {
      at = scanScalar(node, at);
      if (at === 0) return;
      node += NODE_BYTES;
    }

    // Closes collections up to the next comma.
    while (depth > 0) {
      at = inline.always(spaceEnd(at));
      const char = charAt(at++);
      if (char === Char.Comma) break;
      if (char !== (isInMap ? Char.CloseBrace : Char.CloseBracket)) return;
      const closed = parent;
      const size = <u32>((node - closed) / NODE_BYTES);
      parent = load<u32>(closed, END);
      store<u32>(closed, at, END);
      store<u32>(closed, load<u32>(closed, KIND_AND_SIZE) | (size << KIND_BITS), KIND_AND_SIZE);
      isInMap = --depth === 0 ? around === Around.Map : load<u32>(parent, KIND_AND_SIZE) === Kind.Map;
    }
    if (depth > 0) continue;

    if (!isDelimited(at)) return;
    nodeCount = <u32>((node - table) / NODE_BYTES);
    runEnd = at;
    at = spaceEnd(at);
    restStart = at;
    if (around === Around.Nothing) return;
    if (around === Around.Lines ? !hasBreak(runEnd, at) : charAt(at++) !== Char.Comma) return;
  }
}
