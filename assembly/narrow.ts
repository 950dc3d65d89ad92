// Turns text into its skeleton: ASCII stays, and every other UTF-16 unit becomes one filler byte.

const FILLER: u8 = 0x7f;

/** How many units lie between two checkpoints. */
const BLOCK: usize = 32;

/** Writes the skeleton of `count` units at `from` to `to`. Reads and writes up to 15 units more. */
export function narrowUtf16(from: usize, to: usize, count: usize): void {
  const filler = i16x8.splat(FILLER);
  for (let done: usize = 0; done < count; done += 16) {
    const low = i16x8.min_u(v128.load(from + done * 2), filler);
    const high = i16x8.min_u(v128.load(from + done * 2, 16), filler);
    v128.store(to + done, i8x16.narrow_i16x8_u(low, high));
  }
}

function continues(at: usize): bool {
  return (load<u8>(at) & 0xc0) === 0x80;
}

/** The length of the sequence of several bytes at `at`; 0 if it is not UTF-8. */
function sequenceLength(at: usize): usize {
  const lead = load<u8>(at);
  const second = load<u8>(at, 1);
  if (lead < 0xc2 || lead > 0xf4 || !continues(at + 1)) return 0;
  if (lead < 0xe0) return 2;
  if (!continues(at + 2)) return 0;
  // Too long for its code point, or a surrogate.
  if (lead < 0xf0) return (lead === 0xe0 && second < 0xa0) || (lead === 0xed && second > 0x9f) ? 0 : 3;
  // Too long for its code point, or beyond Unicode.
  if ((lead === 0xf0 && second < 0x90) || (lead === 0xf4 && second > 0x8f)) return 0;
  return continues(at + 3) ? 4 : 0;
}

/**
 * Replaces `length` bytes of UTF-8 by their skeleton and returns its length, or -1 if they are not valid. `checkpoints`
 * gets the byte offset at which each block starts, and the one after the last. Each unit of a surrogate pair counts as
 * two of its four bytes.
 */
export function narrowUtf8(length: usize, checkpoints: usize): isize {
  let from: usize = 0;
  let to: usize = 0;
  let isInPair = false;
  while (true) {
    store<u32>(checkpoints + (to / BLOCK) * 4, from);
    if (from > length) return to - (from - length);
    const first = v128.load(from);
    const second = v128.load(from, 16);
    if (i8x16.bitmask(v128.or(first, second)) === 0) {
      v128.store(to, first);
      v128.store(to, second, 16);
      from += BLOCK;
      to += BLOCK;
      continue;
    }
    for (const blockEnd = to + BLOCK; to < blockEnd; to++) {
      const byte = load<u8>(from);
      if (byte < 0x80) {
        store<u8>(to, byte);
        from++;
        continue;
      }
      const size: usize = isInPair ? 2 : sequenceLength(from);
      if (size === 0) return -1;
      isInPair = size === 4;
      from += isInPair ? 2 : size;
      store<u8>(to, FILLER);
    }
  }
}

export function countLineFeeds(length: usize): i32 {
  const lineFeed = i8x16.splat(0x0a);
  let count = 0;
  for (let at: usize = 0; at < length; at += 16) count += popcnt(i8x16.bitmask(i8x16.eq(v128.load(at), lineFeed)));
  return count;
}
