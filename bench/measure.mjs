import assert from "node:assert/strict";

const ROUNDS = Number(process.env.BENCH_ROUNDS ?? 15);
const BATCH_MS = 40;

const median = (numbers) => numbers.toSorted((a, b) => a - b)[numbers.length >> 1];

export const geometricMean = (numbers) =>
  Math.exp(numbers.reduce((sum, number) => sum + Math.log(number), 0) / numbers.length);

/** Makes the engine join a string that is still a tree of pieces, as writing it anywhere would. */
const flatten = (result) => typeof result === "string" && result.charCodeAt(result.length >> 1);

/** For a job too short to time, or to warm up, by itself. */
export const repeated = (job, times) => () => {
  for (let count = 1; count < times; count++) flatten(job());
  return job();
};

/** Milliseconds a call. A job is a function, or `{ prepare, run }` where only `run` is timed. */
async function timeBatch(job) {
  const { prepare, run = job } = job;
  let [calls, elapsed] = [0, 0];
  while (elapsed < BATCH_MS) {
    const input = prepare?.();
    const start = performance.now();
    const result = run(input);
    if (result instanceof Promise) await result;
    else flatten(result);
    elapsed += performance.now() - start;
    calls++;
  }
  return elapsed / calls;
}

/** The median time of each job, over rounds in which they take turns. The first three rounds only warm up. */
async function race(jobs) {
  const entries = Object.entries(jobs).map(([name, job]) => ({ name, job, times: [] }));
  for (let round = -3; round < ROUNDS; round++) {
    for (const { job, times } of round % 2 === 0 ? entries : entries.toReversed()) {
      const time = await timeBatch(job);
      if (round >= 0) times.push(time);
    }
  }
  return Object.fromEntries(entries.map(({ name, times }) => [name, median(times)]));
}

/** Races jobs after checking that `read` makes `expected` of the result of each. */
export async function raceChecked(jobs, expected, read = (result) => result) {
  for (const [name, job] of Object.entries(jobs)) {
    const result = job.run ? job.run(job.prepare()) : await job();
    assert.ok(JSON.stringify(read(result)) === JSON.stringify(expected), `${name} gives a wrong result`);
  }
  return race(jobs);
}

/** Bytes that one result of `build` keeps alive, on the heap and in buffers. */
export function retainedBytes(build) {
  const used = () => {
    globalThis.gc();
    globalThis.gc();
    const { heapUsed, arrayBuffers } = process.memoryUsage();
    return heapUsed + arrayBuffers;
  };
  const before = used();
  const results = Array.from({ length: 20 }, build);
  return (used() - before) / results.length;
}
