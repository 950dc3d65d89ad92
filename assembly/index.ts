// AssemblyScript, not TypeScript: scripts/build/wasm.mjs compiles it, and src/parse/json/fast/machine.ts runs it.
// The text lies at address 0, a byte for each UTF-16 unit, so an address is an offset. Zeros follow it.
export { countLineFeeds, narrowUtf8, narrowUtf16 } from "./narrow";
export { nodeCount, restStart, runEnd, scanMembers } from "./scanner";
