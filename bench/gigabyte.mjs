// Rewrites 1 GiB of generated JSON. `run.mjs` starts this with a 64 MB heap.
import { Readable, Writable } from "node:stream";
import { pipeline } from "node:stream/promises";
import { rewrite } from "ordoc/stream";
import { order } from "./data.mjs";

const block = Buffer.from(`${Array.from({ length: 300 }, (_, index) => JSON.stringify(order(index)))},`);
let [read, written] = [0, 0];

function* chunks() {
  yield Buffer.from('{"orders":[');
  for (; read < 2 ** 30; read += block.length) yield block;
  yield Buffer.from("{}]}");
}

const count = new Writable({
  write(chunk, _encoding, done) {
    written += chunk.length;
    done();
  },
});
const start = performance.now();
await pipeline(Readable.from(chunks()), rewrite([{ path: "orders.*.customer.email", delete: true }]), count);
const seconds = (performance.now() - start) / 1000;
const mebibytes = (bytes) => `${Math.round(bytes / 2 ** 20)} MiB`;
const peak = mebibytes(process.resourceUsage().maxRSS * 1024);
console.log(
  `${mebibytes(read)} in and ${mebibytes(written)} out in ${seconds.toFixed(1)} s under a 64 MB heap; peak resident memory ${peak}.`,
);
