import { expect, it } from "vitest";
import { marshal, marshalBytes, unmarshal, unmarshalAll } from "../../src/index.js";
import { errorOf } from "../support/helpers.js";

const utf32 = (text) => Buffer.from(Uint32Array.from(text, (char) => char.codePointAt(0)).buffer);
const ENCODERS = {
  "utf-8": (text) => Buffer.from(text),
  "utf-16le": (text) => Buffer.from(text, "utf16le"),
  "utf-16be": (text) => Buffer.from(text, "utf16le").swap16(),
  "utf-32le": utf32,
  "utf-32be": (text) => utf32(text).swap32(),
};

it.each(Object.keys(ENCODERS))("%s is written back as it was read, with any line ends and mark", (name) => {
  for (const bom of ["", "\ufeff"]) {
    for (const eol of ["\n", "\r\n", "\r"]) {
      const text = `${bom}a: é😀 # ü${eol}b: 1${eol}`;
      const doc = unmarshal(ENCODERS[name](text), { format: "yaml" });
      expect(doc.get("a")).toBe("é😀");
      expect(Buffer.from(marshalBytes(doc.set("c", "雪")))).toEqual(ENCODERS[name](`${text}c: 雪${eol}`));
    }
  }
});

it.each([
  [[0x22, 0x61, 0xe9, 0x22], 3],
  [[0x22, 0xed, 0xa0, 0x80, 0x22], 2],
  [[0x22, 0xe2, 0x82], 2],
  [[0x22, 0, 0, 0xd8, 0x22, 0], 2],
  [[0x31, 0, 0x31], 2],
])("the bytes %j are refused with their place", (bytes, column) => {
  const message = expect.stringContaining("encoding option");
  expect(errorOf(() => unmarshal(Uint8Array.from(bytes)))).toMatchObject({
    code: "INVALID_ENCODING",
    position: { column },
    message,
  });
});

it("windows-1252 round-trips, and escapes or refuses what it cannot hold", () => {
  const bytes = Buffer.from('{"a": "\x80\xe9\x81"}', "latin1");
  const doc = unmarshal(bytes, { encoding: "windows-1252", format: "jsonc" });
  expect(doc.get("a")).toBe("€é\x81");
  expect(Buffer.from(marshalBytes(doc.set("b", "é雪😀"))).toString("latin1")).toBe(
    '{"a": "\x80\xe9\x81", "b": "\xe9\\u96ea\\ud83d\\ude00"}',
  );
  expect(errorOf(() => marshalBytes(doc.setComments("a", { above: "雪" }))).code).toBe("UNENCODABLE");
  const yaml = unmarshal(Buffer.from("a: 1"), { encoding: "windows-1252", format: "yaml" }).set("a", "😀");
  expect(Buffer.from(marshalBytes(yaml)).toString()).toBe('a: "\\U0001f600"');
});

it("a lone surrogate never becomes U+FFFD", () => {
  expect(errorOf(() => marshalBytes(unmarshal('"\ud800"'))).code).toBe("UNENCODABLE");
});

it("a stream keeps a second byte order mark", () => {
  const text = "\ufeff\ufeff\r\nv0";
  expect(marshal(unmarshalAll(text, { format: "yaml" }))).toBe(text);
});
