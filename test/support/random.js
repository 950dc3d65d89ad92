import fc from "fast-check";

/** Mulberry32: small, seeded and good enough to pick test cases. */
export function createRandom(seed) {
  let state = seed;
  const next = () => {
    state = (state + 0x6d2b79f5) | 0;
    let mixed = Math.imul(state ^ (state >>> 15), state | 1);
    mixed ^= mixed + Math.imul(mixed ^ (mixed >>> 7), mixed | 61);
    return ((mixed ^ (mixed >>> 14)) >>> 0) / 2 ** 32;
  };
  const below = (count) => Math.floor(next() * count);
  return { below, chance: (odds) => next() < odds, pick: (choices) => choices[below(choices.length)] };
}

/** `ORDOC_SCALE` multiplies the number of cases and `ORDOC_SEED` changes them, for long runs. */
export const runs = (count) => ({
  seed: Number(process.env.ORDOC_SEED ?? 1),
  numRuns: count * Number(process.env.ORDOC_SCALE ?? 1),
  endOnFailure: true,
  includeErrorInReport: true,
});

/** Runs `check` with `count` seeded sources of randomness. */
export function forSeeds(count, check) {
  const property = fc.property(fc.noBias(fc.integer()), (seed) => void check(createRandom(seed)));
  fc.assert(property, runs(count));
}

/** Splits a string or bytes at random places. */
export function splitRandomly(input, random, longest = 12) {
  const chunks = [];
  for (let at = 0; at < input.length; at += chunks.at(-1).length) {
    chunks.push(input.slice(at, at + random.below(longest + 1)));
  }
  return chunks;
}
