/** @module-tag slow */
import { expect, it } from "vitest";
import { convert, format, marshal, parse, stringify, unmarshal } from "../../src/index.js";
import { errorOf } from "../support/helpers.js";

const nested = (depth) => `${'{"z":1,"a":'.repeat(depth)}1${"}".repeat(depth)}`;
const refusal = (code, option) => ({ code, message: expect.stringContaining(option) });

it.each(["json", "yaml"])("%s can be edited, printed and moved at 512 levels, and no deeper", (name) => {
  const doc = unmarshal(nested(512), { format: name }).sortKeys([], { deep: true });
  const block = unmarshal(stringify(doc.root, { format: "yaml", indent: 1 }), { format: "yaml" });
  const host = unmarshal("a:\n  b: 1\n", { format: "yaml" }).set("c", block.get("a"));
  expect(parse(format(marshal(doc), { format: name }), { format: name }).equals(block.root)).toBe(true);
  expect(parse(convert(host, "json")).get("c").equals(doc.get("a"))).toBe(true);
  expect(errorOf(() => parse(nested(513), { format: name }))).toMatchObject(refusal("MAX_DEPTH", "maxDepth"));
  expect(errorOf(() => doc.set(Array(512).fill("a"), [])).code).toBe("MAX_DEPTH");
  expect(errorOf(() => stringify([doc.root], { format: name })).code).toBe("MAX_DEPTH");
});

it.each(["[", "- ", "{a: ", "? "])("a million times %j is refused", (opener) => {
  expect(errorOf(() => parse(opener.repeat(1e6), { format: "yaml" })).code).toBe("MAX_DEPTH");
});

it("a raised maxDepth ends in a coded error, not a RangeError", () => {
  expect(errorOf(() => parse("[".repeat(1e5) + "]".repeat(1e5), { maxDepth: 1e6 })).code).toBe("MAX_DEPTH");
});

it("maxBytes counts bytes", () => {
  expect(parse('"éé"', { maxBytes: 6 })).toBe("éé");
  expect(errorOf(() => parse('"éé"', { maxBytes: 5 }))).toMatchObject(refusal("MAX_BYTES", "maxBytes"));
  expect(errorOf(() => parse(new Uint8Array(2 ** 24 + 1), { format: "yaml" })).code).toBe("MAX_BYTES");
});

it("aliases may be many, but may not explode or nest without end", () => {
  const chain = (count, body) =>
    `a0: &a0 [x]\n${Array.from({ length: count }, (_, at) => `a${at + 1}: &a${at + 1} ${body(`*a${at}`)}\n`).join("")}`;
  expect(parse(`- &a x\n${"- *a\n".repeat(5000)}`, { format: "yaml" })).toHaveLength(5001);
  expect(
    errorOf(() =>
      parse(
        chain(40, (alias) => `[${alias}, ${alias}]`),
        { format: "yaml" },
      ),
    ),
  ).toMatchObject(refusal("MAX_ALIAS_EXPANSION", "maxAliasExpansion"));
  expect(
    errorOf(() =>
      parse(
        chain(600, (alias) => `[${alias}]`),
        { format: "yaml" },
      ),
    ).code,
  ).toBe("MAX_DEPTH");
});
