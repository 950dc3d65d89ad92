import { OrderedMap } from "ordoc";
import { raceChecked } from "./measure.mjs";

const SIZES = [1000, 100_000];

/** Each class gets loops of its own, so that the engine optimises them as it would in a program that uses one. */
const loopsFor = (Class) =>
  new Function(
    "Class",
    `// ${Class.name}
    const fill = (map, keys) => { for (const key of keys) map.set(key, key.length); return map; };
    return {
      get: [true, (map, keys) => { let sum = 0; for (const key of keys) sum += map.get(key); return sum; }],
      "set existing": [true, (map, keys) => { let next = 0; for (const key of keys) map.set(key, next++); return map; }],
      "set new": [false, fill],
      delete: [true, (map, keys) => { for (const key of keys) map.delete(key); return map; }],
      create: (keys) => fill(new Class(), keys),
    };`,
  )(Class);

const LOOPS = { ordoc: loopsFor(OrderedMap), Map: loopsFor(Map) };

function measure(operation, size) {
  const keys = Array.from({ length: size }, (_, index) => `key-${index}`);
  const jobs = Object.entries(LOOPS).map(([name, loops]) => {
    const [startsFull, loop] = loops[operation];
    const full = loops.create(keys);
    const prepare = () => (operation === "delete" ? loops.create(keys) : startsFull ? full : loops.create([]));
    return [name, { prepare, run: (map) => loop(map, keys) }];
  });
  const read = (result) => (typeof result === "number" ? result : [...result]);
  const { Map: native } = Object.fromEntries(jobs);
  return raceChecked(Object.fromEntries(jobs), read(native.run(native.prepare())), read);
}

export const collectionBenchmarks = () =>
  ["get", "set existing", "set new", "delete"].map((operation) => ({
    title: `OrderedMap: ${operation}`,
    baseline: "Map",
    files: SIZES.map((size) => ({ name: `${size.toLocaleString("en")} keys`, size })),
    measure: ({ size }) => measure(operation, size),
  }));
