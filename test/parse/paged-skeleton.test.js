// JSON bytes of 128 KiB to 1 MB are held in pages of 65,536 units.
import { expect, it } from "vitest";
import { marshal, marshalBytes, unmarshal, unmarshalAll } from "../../src/index.js";
import { PagedSkeleton } from "../../src/parse/json/fast/paged-skeleton.js";
import { rewriteText } from "../../src/stream/index.js";

const PAGE = 65_536;
const bytesOf = (text) => new TextEncoder().encode(text);
const textOf = (bytes) => new TextDecoder("utf-8", { ignoreBOM: true }).decode(bytes);

it("pages answer as their string does, at and beyond its ends", () => {
  const text = Array.from({ length: 2 * PAGE + 5 }, (_, at) => String.fromCharCode(33 + (at % 89))).join("");
  const pages = new PagedSkeleton(text.length, (from, to) => text.slice(from, to));
  const offsets = [0, PAGE, 2 * PAGE, text.length, 3 * PAGE].flatMap((at) => [at - 1, at, at + 1]);
  for (const from of offsets) {
    expect([pages.charAt(from), pages.charCodeAt(from)]).toEqual([text.charAt(from), text.charCodeAt(from)]);
    for (const to of offsets.filter((at) => at >= 0 && from >= 0)) {
      expect(pages.slice(from, to) === text.slice(from, to), `${from} to ${to}`).toBe(true);
    }
    const near = text.substring(from, from + 3) || "x";
    expect([pages.startsWith(near, from), pages.startsWith(" ", from)]).toEqual([text.startsWith(near, from), false]);
  }
  expect(String(pages) === text).toBe(true);
});

it.each([
  ["LF", "", "\n"],
  ["CRLF and a byte order mark", "\ufeff", "\r\n"],
])("an edit is right wherever a page ends in it, with %s", (_, bom, eol) => {
  const map = (...entries) => `"m": {${eol}${entries.map((entry) => `    ${entry}`).join(`,${eol}`)}${eol}  }`;
  const old = map('"é": "雪😀"', '"n": 12345', '"gone": [1, 2]');
  const edited = map('"é": "雪😀"', '"n": 12346', '"new": true');
  for (let shift = 0; shift < old.length + 30; shift++) {
    const around = (middle) =>
      `${bom}{"a": "${"x".repeat(PAGE - shift)}",${eol}  ${middle},${eol}  "z": "${"y".repeat(PAGE + 200)}"}`;
    const doc = unmarshal(bytesOf(around(old)));
    expect(doc.tree.outline.skeleton).toBeInstanceOf(PagedSkeleton);
    expect(doc.get("m.é")).toBe("雪😀");
    doc.set("m.n", doc.get("m.n") + 1).delete("m.gone");
    doc.set("m.new", true);
    expect(textOf(marshalBytes(doc)) === around(edited), `shifted by ${shift}`).toBe(true);
    expect(marshal(doc) === around(edited)).toBe(true);
  }
});

it("comments, faults, JSON Lines and streams are found beyond the first page", () => {
  const filler = `"${"x".repeat(2 * PAGE)}"`;
  const commented = unmarshal(bytesOf(`[${filler},\n1, // é\n2]`), { format: "jsonc" });
  expect(commented.comments([1])).toMatchObject({ beside: "é" });
  expect(() => unmarshal(bytesOf(`[${filler},\n1 2]`))).toThrow("line 2, column 3");
  expect(unmarshalAll(bytesOf(`${filler}\r\n{"a":1}\r\n`))[1].get("a")).toBe(1);
  const rewritten = rewriteText(bytesOf(`[${filler},{"a":1,"b":2}]`), [{ path: "**.a", delete: true }]);
  expect(textOf(rewritten) === `[${filler},{"b":2}]`).toBe(true);
});
