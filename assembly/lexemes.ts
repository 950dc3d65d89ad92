// The extent of the tokens of strict JSON. A function gives 0 for a token that is broken or cut off.

export const enum Char {
  Tab = 0x09,
  LineFeed = 0x0a,
  Return = 0x0d,
  Space = 0x20,
  Quote = 0x22,
  Plus = 0x2b,
  Comma = 0x2c,
  Minus = 0x2d,
  Dot = 0x2e,
  Slash = 0x2f,
  Zero = 0x30,
  Colon = 0x3a,
  OpenBracket = 0x5b,
  Backslash = 0x5c,
  CloseBracket = 0x5d,
  A = 0x61,
  B = 0x62,
  E = 0x65,
  F = 0x66,
  N = 0x6e,
  R = 0x72,
  T = 0x74,
  U = 0x75,
  OpenBrace = 0x7b,
  CloseBrace = 0x7d,
}

const LOWER_CASE_BIT = 0x20;

export function charAt(at: usize): i32 {
  return load<u8>(at);
}

// V8 builds a constant vector anew at each use, which takes longer than loading it. These have one byte in all lanes.
let tabs: v128;
let lineFeeds: v128;
let returns: v128;
let spaces: v128;
let quotes: v128;
let nines: v128;
let zeros: v128;
let backslashes: v128;

export function prepareVectors(): void {
  tabs = i8x16.splat(<i8>Char.Tab);
  lineFeeds = i8x16.splat(<i8>Char.LineFeed);
  returns = i8x16.splat(<i8>Char.Return);
  spaces = i8x16.splat(<i8>Char.Space);
  quotes = i8x16.splat(<i8>Char.Quote);
  nines = i8x16.splat(9);
  zeros = i8x16.splat(<i8>Char.Zero);
  backslashes = i8x16.splat(<i8>Char.Backslash);
}

function longSpaceEnd(start: usize): usize {
  if (charAt(start) === Char.Space && charAt(start + 1) > Char.Space) return start + 1;
  let at = start;
  while (true) {
    const chars = v128.load(at);
    const blanks = v128.or(i8x16.eq(chars, spaces), i8x16.eq(chars, tabs));
    const breaks = v128.or(i8x16.eq(chars, lineFeeds), i8x16.eq(chars, returns));
    const others = i8x16.bitmask(v128.or(blanks, breaks)) ^ 0xffff;
    if (others !== 0) return at + ctz(others);
    at += 16;
  }
}

export function spaceEnd(at: usize): usize {
  return charAt(at) > Char.Space ? at : longSpaceEnd(at);
}

function isHex(char: i32): bool {
  return <u32>(char - Char.Zero) < 10 || <u32>((char | LOWER_CASE_BIT) - Char.A) < 6;
}

/** `start` is just after the backslash. */
function escapeEnd(start: usize): usize {
  const char = charAt(start);
  if (char === Char.U) {
    for (let at = start + 1; at < start + 5; at++) if (!isHex(charAt(at))) return 0;
    return start + 5;
  }
  const isItself = char === Char.Quote || char === Char.Backslash || char === Char.Slash;
  const isControl = char === Char.B || char === Char.F || char === Char.N || char === Char.R || char === Char.T;
  return isItself || isControl ? start + 1 : 0;
}

export function stringEnd(start: usize): usize {
  let at = start + 1;
  while (true) {
    const chars = v128.load(at);
    const controls = i8x16.lt_s(chars, spaces);
    const stops = i8x16.bitmask(v128.or(controls, v128.or(i8x16.eq(chars, quotes), i8x16.eq(chars, backslashes))));
    if (stops === 0) {
      at += 16;
      continue;
    }
    at += ctz(stops);
    if (charAt(at) === Char.Quote) return at + 1;
    at = charAt(at) === Char.Backslash ? escapeEnd(at + 1) : 0;
    if (at === 0) return 0;
  }
}

/** The end of one digit or more. */
function digitsEnd(start: usize): usize {
  let at = start;
  while (<u32>(charAt(at) - Char.Zero) < 10) at++;
  return at > start ? at : 0;
}

/** The same for a fraction, which is often long enough for a vector. */
function fractionEnd(start: usize): usize {
  let at = start;
  while (true) {
    const digits = i8x16.le_u(i8x16.sub(v128.load(at), zeros), nines);
    const count = ctz(~i8x16.bitmask(digits));
    at += count;
    if (count < 16) return at > start ? at : 0;
  }
}

export function numberEnd(start: usize): usize {
  let at = charAt(start) === Char.Minus ? start + 1 : start;
  at = charAt(at) === Char.Zero ? at + 1 : inline.always(digitsEnd(at));
  if (at !== 0 && charAt(at) === Char.Dot) at = inline.always(fractionEnd(at + 1));
  if (at === 0 || (charAt(at) | LOWER_CASE_BIT) !== Char.E) return at;
  const sign = charAt(at + 1);
  return digitsEnd(sign === Char.Plus || sign === Char.Minus ? at + 2 : at + 1);
}
