import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { convert, format, marshal, marshalBytes, parse, unmarshal, unmarshalAll } from "../../src/index.js";
import { editFile } from "../../src/node/index.js";
import { errorOf, folderWith } from "../support/helpers.js";
import { forSeeds } from "../support/random.js";

const post = { filename: "post.md" };
const raw = (text) => Buffer.from(text, "latin1");
const joined = (head, body) => Buffer.concat([Buffer.from(head), body]);
const bytesOf = (docs) => Buffer.from(marshalBytes(docs));

describe.each([
  ["Latin-1", raw("2 \xd7 3, caf\xe9\n")],
  ["Shift-JIS", raw("\x93\xfa\x96\x7b\x8c\xea\x95\x5c\r\n")],
  ["UTF-8 with a stray byte", Buffer.concat([Buffer.from("é😀"), raw("\xff"), Buffer.from("é😀\n")])],
  ["UTF-8 that is cut off", raw("\xe2\x82")],
  ["an encoded surrogate", raw("\xed\xb2\x80\xed\xa0\xbd\n")],
])("a body in %s", (_, body) => {
  const file = (title) => joined(`---\ntitle: ${title}\n---\n`, body);

  it("comes back as it is, with the front matter in UTF-8", () => {
    const doc = unmarshal(file("Öl"), post);
    expect([doc.get("title"), bytesOf(doc)]).toEqual(["Öl", file("Öl")]);
    expect(bytesOf(doc.set("title", "梨"))).toEqual(file("梨"));
    expect([doc.source("title"), doc.edits()]).toEqual(["梨", [{ offset: 11, length: 2, text: "梨" }]]);
    expect(bytesOf(unmarshalAll(file("a"), { frontMatter: true }))).toEqual(file("a"));
  });

  it("gains front matter", () => {
    const head = ["---", "title: a", "---", ""].join(body.includes("\r\n") ? "\r\n" : "\n");
    expect(bytesOf(unmarshal(body, post).set("title", "a"))).toEqual(joined(head, body));
  });

  it("is edited in its file", async () => {
    const path = join(folderWith({ "post.md": file("a") }), "post.md");
    expect(await editFile(path, () => {})).toBe(false);
    expect(await editFile(path, (doc) => doc.set("title", "b"))).toBe(true);
    expect(readFileSync(path)).toEqual(file("b"));
  });

  it("is never given as a string", () => {
    const doc = unmarshal(file("a"), post);
    for (const run of [() => marshal(doc), () => marshal([doc]), () => format(file("a"), post)]) {
      expect(errorOf(run)).toMatchObject({ code: "INVALID_ENCODING", position: { line: 4 } });
    }
    expect(errorOf(() => marshal(doc)).message).toContain("marshalBytes");
  });

  it("is no obstacle to what gives only the front matter", () => {
    expect(parse(file("a"), post).get("title")).toBe("a");
    expect(convert(unmarshal(file("a"), post), "yaml")).toBe("title: a\n");
  });
});

it("any bytes after the front matter come back", { tags: "slow" }, () => {
  forSeeds(200, (random) => {
    const body = Buffer.from(Array.from({ length: random.pick([1, 5, 40, 20_000]) }, () => random.below(256)));
    const file = (value) => joined(`\ufeff---\r\na: ${value}\r\n---\r\n`, body);
    expect(bytesOf(unmarshal(file(1), post).set("a", 2)).equals(file(2))).toBe(true);
  });
});

it.each([
  ["front matter", "---\ntitle: caf\xe9\n---\nbody\n", post],
  ["front matter that is read tolerantly", "---\n# caf\xe9\ntitle: a\n", { ...post, tolerant: true }],
  ["a YAML file", "---\ntitle: \xe9\n---\n", { filename: "post.yaml" }],
  ["a body in UTF-16", "\xff\xfea\0\n\0\0\xdc", post],
])("invalid bytes in %s are an error", (_, text, options) => {
  const error = errorOf(() => unmarshal(raw(text), options));
  expect(error).toMatchObject({ code: "INVALID_ENCODING", position: { line: 2 } });
});

it("a lone surrogate in the front matter is not taken for a byte of the body", () => {
  const open = () => unmarshal(raw("---\na: 1\n---\n\xe9"), post);
  expect(bytesOf(open().set("a", "\udce9")).toString("latin1")).toMatch(/^---\na: "\\udce9"\n---\n\xe9$/i);
  const copying = (text) => marshalBytes(open().set("a", unmarshal(text, { format: "yaml" })));
  expect(copying("[1, # \udce9\n 2]").filter((byte) => byte === 0xe9)).toHaveLength(1);
  expect(errorOf(() => copying("['\udce9']")).code).toBe("UNENCODABLE");
});
