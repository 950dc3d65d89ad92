// Edits one key in 15 MB of short YAML lines. Run it with --max-old-space-size=256.
import assert from "node:assert/strict";
import { marshal, unmarshal } from "ordoc";

const MIB = 2 ** 20;
const heapLimit = /--max-old-space-size=(\d+)/.exec(process.execArgv.join(" "))?.[1];
const record = (index) => `item${index}:\n- id: 1\n  on: y\n`;
const text = Array.from({ length: 550_000 }, (_, index) => record(index)).join("");

const start = performance.now();
const edited = marshal(unmarshal(text, { format: "yaml" }).set("item7[0].id", 2));
const seconds = (performance.now() - start) / 1000;
const peak = (process.resourceUsage().maxRSS * 1024) / MIB;

assert.ok(edited === text.replace("item7:\n- id: 1", "item7:\n- id: 2"));
console.log(
  `One key set in ${(text.length / 1e6).toFixed(1)} MB of short YAML lines in ${seconds.toFixed(1)} s` +
    `${heapLimit ? ` under a ${heapLimit} MB heap` : ""}; peak resident memory ${Math.round(peak)} MiB.`,
);
