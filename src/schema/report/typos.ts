/** Guessing what a mistyped word was meant to be. */

/** How many characters must be added, dropped, changed or swapped with their neighbour. */
function editDistance(a: string, b: string): number {
  let beforeLast: number[] = [];
  let last = Array.from({ length: b.length + 1 }, (_, column) => column);
  for (let row = 1; row <= a.length; row++) {
    const current = [row];
    for (let column = 1; column <= b.length; column++) {
      const isSwap = row > 1 && column > 1 && a[row - 1] === b[column - 2] && a[row - 2] === b[column - 1];
      const changed = (last[column - 1] ?? 0) + Number(a[row - 1] !== b[column - 1]);
      const swapped = isSwap ? (beforeLast[column - 2] ?? 0) + 1 : Infinity;
      current.push(Math.min(changed, swapped, (last[column] ?? 0) + 1, (current[column - 1] ?? 0) + 1));
    }
    beforeLast = last;
    last = current;
  }
  return last[b.length] ?? 0;
}

const folded = (word: string): string => word.toLowerCase().replace(/[-_]/g, "");

/** How far `word` is from `meant`, or infinity if that is too far for a slip. Case and word breaks count for little. */
function slipSize(word: string, meant: string): number {
  if (folded(word) === folded(meant)) return 0;
  const length = Math.max(word.length, meant.length);
  const limit = Math.min(Math.ceil(length / 5), length - 1, 3);
  if (Math.abs(word.length - meant.length) > limit) return Infinity;
  const distance = editDistance(word.toLowerCase(), meant.toLowerCase());
  return distance <= limit ? distance : Infinity;
}

/** The candidate that `word` is most likely a slip for, if any. The first wins a tie. */
export function guessMeantWord(word: string, candidates: readonly string[]): string | undefined {
  let best: string | undefined;
  let least = Infinity;
  for (const candidate of candidates) {
    const size = slipSize(word, candidate);
    if (size >= least) continue;
    best = candidate;
    least = size;
  }
  return best;
}

/** Like `guessMeantWord`, but one key may also be the start of the other, as `timeout` is of `timeout-minutes`. */
export function guessMeantKey(key: string, absent: readonly string[]): string | undefined {
  const begins = (long: string, short: string): boolean =>
    folded(short).length >= 3 && folded(long).startsWith(folded(short));
  return guessMeantWord(key, absent) ?? absent.find((candidate) => begins(candidate, key) || begins(key, candidate));
}
