import { describe, expect, it } from "vitest";
import { rewrite, rewriteResponse, rewriteText, select, Tokenizer } from "../../src/stream/index.js";
import { errorOf } from "../support/helpers.js";

const RULES = [{ path: "**.token", delete: true }];
const SECRET = '{"id":1.0,"token":"t"}';
const CLEAN = '{"id":1.0}';
const EVENTS = "text/event-stream";

const respond = (body, type, init) =>
  new Response(body, { ...init, headers: { "content-type": type, ...init?.headers } });
const textOf = async (response) => Buffer.from(await response.arrayBuffer()).toString();

/** The rewritten text or the error, which must not depend on how the body is split. */
async function rewritten(body, type, options, rules = RULES) {
  const bytes = Buffer.from(body);
  const splits = [[bytes], [...bytes].map((byte) => Buffer.of(byte))];
  if (typeof body === "string") splits.push(body.split(""));
  const results = [];
  for (const chunks of splits) {
    const response = rewriteResponse(respond(ReadableStream.from(chunks), type), rules, options);
    results.push(await textOf(response).catch(({ code, position }) => ({ code, ...position })));
  }
  for (const result of results) expect(result).toEqual(results[0]);
  return results[0];
}

describe("content types", () => {
  it.each([
    "APPLICATION/JSON ; charset=utf-8",
    "application/json, application/json",
    "text/html, application/json",
    "application/json, */*, nonsense, ",
    'application/json; note="a, text/html"',
    "model/gltf+json",
    "application/x-amz-json-1.0",
    "text/x-json",
    "application/json-rpc",
    "application/json+oembed",
  ])("%s is JSON", async (type) => {
    expect(await rewritten(SECRET, type)).toBe(CLEAN);
    expect(await rewritten("1\n2", type)).toMatchObject({ code: "UNEXPECTED_TOKEN", line: 2 });
  });

  it.each([
    "application/fhir+ndjson",
    "application/vnd.elasticsearch+x-ndjson; compatible-with=8",
    "text/jsonl",
    "application/x-jsonlines",
    "application/x-ldjson",
    "application/stream+json",
    "application/x-json-stream",
    'application/json; stream="watch"',
  ])("%s is JSON Lines", async (type) => {
    expect(await rewritten(`${SECRET}\n${SECRET}`, type, { lines: undefined })).toBe(`${CLEAN}\n${CLEAN}`);
  });

  it.each(["application/json, text/html", 'text/plain; a=",application/json"', "json", "application/jsonp", ""])(
    "%j passes, unless that is forbidden",
    (type) => {
      const response = respond(SECRET, type);
      expect(rewriteResponse(response, RULES)).toBe(response);
      expect(errorOf(() => rewriteResponse(response, RULES, { otherwise: "error" })).code).toBe("UNINSPECTABLE_BODY");
    },
  );

  it("refuses a range of bytes on request, but no page of items and no missing body", async () => {
    const strictly = (...args) => rewriteResponse(respond(...args), RULES, { otherwise: "error" });
    const part = (range) => strictly(SECRET, "application/json", { status: 206, headers: { "content-range": range } });
    expect(errorOf(() => part("bytes 0-21/30")).code).toBe("UNINSPECTABLE_BODY");
    expect(await part("0-9/*").text()).toBe(CLEAN);
    expect(strictly(null, "text/html").status).toBe(200);
    expect(strictly("", "text/html", { status: 302, headers: { "content-length": "0" } }).status).toBe(302);
  });

  it("refuses bad arguments, whatever the body", async () => {
    const used = respond(SECRET, "application/json");
    await used.text();
    for (const args of [
      [respond("", "text/html"), RULES, { otherwise: "drop" }],
      [undefined, RULES],
      [used, RULES],
    ])
      expect(errorOf(() => rewriteResponse(...args)).code).toBe("INVALID_ARGUMENT");
  });
});

describe("what could give a hidden value away", () => {
  const FINGERPRINTS = Object.fromEntries(
    [
      "etag",
      "x-amz-crc32",
      "x-amz-checksum-crc64nvme",
      "x-goog-hash",
      "x-ms-blob-content-md5",
      "x-checksum-sha1",
      "docker-content-digest",
    ].map((name) => [name, "1"]),
  );
  const namesLeft = (body, status, headers, options) => {
    const response = new Response(body, { status, headers: { ...FINGERPRINTS, "x-commit-hash": "1", ...headers } });
    return [...rewriteResponse(response, RULES, options).headers.keys()].filter((name) => name !== "content-type");
  };
  const JSON_TYPE = { "content-type": "application/json" };

  it.each([
    ["a body", SECRET, 200, JSON_TYPE],
    ["a 304", null, 304, {}],
    ["a 204", null, 204, {}],
    ["a 412", "No", 412, {}],
    ["HEAD with a range", null, 206, { ...JSON_TYPE, "content-range": "bytes 0-1/22" }],
    ["HEAD of a refused body", null, 200, { "content-type": "text/plain" }, { otherwise: "error" }],
  ])("is dropped from %s", (_, ...args) => {
    expect(namesLeft(...args)).toEqual(["x-commit-hash"]);
  });

  it.each([200, 304])("stays in a %i of an image", (status) => {
    expect(namesLeft(null, status, { "content-type": "image/png" })).toContain("etag");
  });

  it.each(["application/json", "application/x-ndjson", "multipart/byteranges; boundary=a"])(
    "is refused in a range of %s",
    (type) => {
      const response = respond(SECRET, type, { status: 206, headers: { "content-range": "bytes 0-21/22" } });
      expect(errorOf(() => rewriteResponse(response, RULES, { otherwise: () => "pass" })).code).toBe(
        "UNINSPECTABLE_BODY",
      );
    },
  );
});

describe("otherwise as a function", () => {
  const page = (status) => respond("<p>", "Text/HTML; charset=utf-8", { status });

  it("decides by status and type", () => {
    const otherwise = ({ status, type }) => (status === 302 && type === "text/html" ? "pass" : "error");
    expect(rewriteResponse(page(302), RULES, { otherwise }).status).toBe(302);
    expect(errorOf(() => rewriteResponse(page(200), RULES, { otherwise })).code).toBe("UNINSPECTABLE_BODY");
  });

  it.each([() => {}, () => true, async () => "pass", () => Promise.resolve("pass")])(
    "must give a choice: %s",
    (otherwise) => {
      expect(errorOf(() => rewriteResponse(page(200), RULES, { otherwise })).code).toBe("INVALID_ARGUMENT");
    },
  );
});

describe("a charset", () => {
  /** The bytes of the result as Latin-1, for the body whole and byte by byte. */
  async function recoded(units, charset, rules) {
    const bytes = Buffer.from(units, "latin1");
    const results = [];
    for (const chunks of [[bytes], [...bytes].map((byte) => Buffer.of(byte))]) {
      const type = `application/json; charset=${charset}`;
      const response = rewriteResponse(respond(ReadableStream.from(chunks), type), rules);
      expect(response.headers.get("content-type")).toBe(type);
      results.push(
        await response.arrayBuffer().then(
          (buffer) => Buffer.from(buffer).toString("latin1"),
          ({ code }) => code,
        ),
      );
    }
    expect(results[1]).toBe(results[0]);
    return results[0];
  }
  const adding = (text) => [{ path: "", add: { n: text } }];

  it.each([
    ["ISO-8859-1", '{"Zoë":1,"a":"\x80ÿ"}', [{ path: "Zoë", delete: true }], '{"a":"\x80ÿ"}'],
    ["ISO-8859-1", '{"a":"ë"}', adding("é€😀"), '{"a":"ë","n":"é\\u20ac\\ud83d\\ude00"}'],
    ["ISO-8859-1", '{"a":"ë"}', [{ path: "a", update: (text) => text.toUpperCase() }], '{"a":"Ë"}'],
    ['"latin1"', "{}", adding("é"), '{"n":"\\u00e9"}'],
    ["windows-1252", '{"\x80":1,"a":"\x81"}', [{ path: "€", rename: "™" }], '{"\x99":1,"a":"\x81"}'],
    ["windows-1251", '{"\xff":1}', [{ path: "я", set: "Я" }], '{"\xff":"\xdf"}'],
    ["shift_jis", "{}", adding("雪"), '{"n":"\\u96ea"}'],
    ["shift_jis", '{"a":"\x95\x5c"}', [], "INVALID_ENCODING"],
    ["utf-8", '{"a":"ë"}', [], "INVALID_ENCODING"],
  ])("%s stays true of %j", async (charset, body, rules, expected) => {
    expect(await recoded(body, charset, rules)).toBe(expected);
  });

  it("may be a wrong label on UTF-8", async () => {
    const utf8 = (text) => Buffer.from(text).toString("latin1");
    const rules = [{ path: "contraseña", delete: true }];
    expect(await recoded(utf8('{"contraseña":1,"a":"雪"}'), "ISO-8859-1", rules)).toBe(utf8('{"a":"雪"}'));
  });
});

describe("a guard", () => {
  it.each([")]}'\n", ")]}',\r\n", ")]}'", "\ufeff)]}'\n", "\ufeff"])("%j is kept", async (guard) => {
    expect(await rewritten(guard + SECRET, "application/json")).toBe(guard + CLEAN);
  });

  it.each([
    [")]}'{]", 5],
    [`)]${SECRET}`, 0],
    [")]}", 0],
    [")]}'", 4],
    [Buffer.of(0xef, 0xbb, 0x31), 0],
  ])("hides no fault in %j", async (body, offset) => {
    expect(await rewritten(body, "application/json")).toMatchObject({ offset });
  });
});

describe("a sequence", () => {
  it("has each record rewritten", async () => {
    const sequenceOf = (record) => `\x1e${record}\n\x1e\x1e"é😀"\n\x1e[\n${record}]\x1e1\n`;
    expect(await rewritten(sequenceOf(SECRET), "application/geo+json-seq")).toBe(sequenceOf(CLEAN));
  });

  it("lets no record run into the next", async () => {
    const fault = { code: "UNEXPECTED_END", offset: 9, line: 2, column: 7 };
    expect(await rewritten('\x1e1\n\x1e{"a":\x1e2}\n', "application/json-seq")).toEqual(fault);
  });
});

describe("server-sent events", () => {
  it.each([
    [`\ufeffdata:${SECRET}\r\nid: 1\r\n\r\n`, `\ufeffdata:${CLEAN}\r\nid: 1\r\n\r\n`],
    [`: é😀\revent: a\rdata: [${SECRET}]\r\r`, `: é😀\revent: a\rdata: [${CLEAN}]\r\r`],
    ['data: {"id":1,\nid: 7\rdata: "token":"t"}\n\n', 'id: 7\rdata: {"id":1}\n\n'],
    ['data: {\ndata\ndata:  "token":1, "a":2\ndata: }\n\n', 'data: {\ndata:\ndata:  "a":2\ndata: }\n\n'],
    [`data: ${SECRET}\ndata: ${SECRET}\n\n`, `data: ${CLEAN}\ndata: ${CLEAN}\n\n`],
    [`data: ${SECRET}`, `data: ${CLEAN}`],
    [`${SECRET}\n`, `${CLEAN}\n`],
  ])("rewrites %j", async (body, expected) => {
    expect(await rewritten(body, EVENTS)).toBe(expected);
  });

  it.each([
    "[DONE]",
    "[nullable] x",
    "3 apples",
    '"So',
    "",
    "- a",
    " [",
    "[1/3] building",
    "[1,]",
    "if (a) {",
    "Hi {name}",
  ])("passes the data %j", async (data) => {
    const body = `data: ${data}\n\n\n`;
    expect(await rewritten(body, EVENTS, { otherwise: "error" }, [{ path: "", set: 0 }])).toBe(body);
  });

  it("applies rules to a scalar, and gives new lines their field", async () => {
    expect(await rewritten('data: "a"\n\n', EVENTS, {}, [{ path: "", set: 0 }])).toBe("data: 0\n\n");
    expect(await rewritten('data: {\ndata: "a":1}\n\n', EVENTS, {}, [{ path: "", add: { b: 2 } }])).toBe(
      'data: {\ndata: "a":1,\ndata: "b":2}\n\n',
    );
  });

  it.each([
    '{"token":"t"',
    `[${SECRET}`,
    `${SECRET} x`,
    `[NaN,${SECRET}]`,
    "{token:1}",
    `[1/3] ${SECRET}`,
    `42["a",${SECRET}]`,
  ])("refuses %j", async (data) => {
    expect(await rewritten(`data: ${data}\n\n`, EVENTS)).toMatchObject({
      code: expect.stringMatching(data.includes("/") ? /^COMMENT/ : /^UNEXPECTED/),
    });
  });

  it("places faults in the body", async () => {
    const fault = { code: "UNEXPECTED_TOKEN", offset: 25, line: 4, column: 8 };
    expect(await rewritten(": a\r\n\r\ndata: [1,\r\ndata:  x,{}]\n\n", EVENTS)).toEqual(fault);
    expect(await rewritten(Buffer.from(":\n:\xff", "latin1"), EVENTS)).toMatchObject({
      code: "INVALID_ENCODING",
      line: 2,
    });
  });

  it("leaves out an event by a condition, but for its id", async () => {
    const rules = [{ path: "$", where: { type: "debug" }, delete: true }];
    const events = 'event: a\r\nid: 1\r\ndata: {"type":\r\ndata: "debug"}\r\n\r\nevent: b\ndata: {}\n\n';
    expect(await rewritten(events, EVENTS, {}, rules)).toBe("id: 1\r\n\r\nevent: b\ndata: {}\n\n");
  });

  it("sends the events that come before a fault in its chunk", async () => {
    const reader = rewriteResponse(respond(`data: ${SECRET}\n\ndata: {"token":\n\n`, EVENTS), RULES).body.getReader();
    expect(Buffer.from((await reader.read()).value).toString()).toBe(`data: ${CLEAN}\n\n`);
    await expect(reader.read()).rejects.toMatchObject({ code: "UNEXPECTED_END" });
  });

  it("limits each event, not their sum", async () => {
    const events = "data: 1\n\n".repeat(5);
    expect(await rewritten(events, EVENTS, { maxBytes: 20 })).toBe(events);
    expect(await rewritten("data: 1\n".repeat(5), EVENTS, { maxBytes: 20 })).toMatchObject({ code: "MAX_BYTES" });
  });

  it("sends an event and a comment without waiting for more", async () => {
    const { readable, writable } = new TransformStream();
    const reader = rewriteResponse(respond(readable, EVENTS), RULES).body.getReader();
    const writer = writable.getWriter();
    for (const frame of [(data) => `data: ${data}\r\r`, () => ": ping\n"]) {
      writer.write(Buffer.from(frame(SECRET)));
      expect(Buffer.from((await reader.read()).value).toString()).toBe(frame(CLEAN));
    }
  });
});

describe("chunks", () => {
  const run = (chunks) => textOf(new Response(ReadableStream.from(chunks).pipeThrough(rewrite([]))));
  const bytesOf = (text) => new TextEncoder().encode(text);

  it("may be any kind of bytes", async () => {
    const chunks = [
      bytesOf('["é').buffer,
      new DataView(bytesOf('xx",1').buffer, 2),
      new Uint16Array(bytesOf("2]").buffer),
    ];
    expect(await run(chunks)).toBe('["é",12]');
    expect((await select(bytesOf("[7]").buffer, "*").next()).value).toBe(7);
    expect(errorOf(() => new Tokenizer().write(1)).code).toBe("INVALID_ARGUMENT");
  });

  it("may be strings that split a character, or lack half of one", async () => {
    const start = `["${"a".repeat(30)}`;
    expect(await run([`${start}\ud83d`, "", '\ude00"]'])).toBe(`${start}😀"]`);
    expect(await run([`${start}\ud83d`, '"]'])).toBe(`${start}\\ud83d"]`);
  });
});

describe("rewriteText", () => {
  it("gives what it is given", () => {
    expect(rewriteText(`)]}'\n${SECRET}`, RULES)).toBe(`)]}'\n${CLEAN}`);
    expect(rewriteText(Buffer.from(`1\n${SECRET}`), RULES, { lines: true })).toEqual(
      new TextEncoder().encode(`1\n${CLEAN}`),
    );
  });

  it.each([
    ["", "UNEXPECTED_END"],
    [Buffer.from("[1"), "UNEXPECTED_END"],
    [Buffer.of(0x31, 0xc3), "INVALID_ENCODING"],
    [{}, "INVALID_ARGUMENT"],
  ])("refuses %j", (input, code) => {
    expect(errorOf(() => rewriteText(input, RULES)).code).toBe(code);
  });
});

describe("a pattern that starts with $", () => {
  const text = '{"token":1,"$":{"token":2},"a":[{"token":3}]}';

  it.each([
    ["$.token", '{"$":{},"a":[{"token":3}]}'],
    ["$['a'][*].token", '{"token":1,"$":{"token":2},"a":[{}]}'],
    ["$.**.token", '{"$":{},"a":[{}]}'],
    ['["$"].token', '{"token":1,"$":{},"a":[{"token":3}]}'],
    ["$", '{"token":1,"a":[{"token":3}]}'],
  ])("%s", (path, expected) => {
    expect(rewriteText(text, [{ path, delete: true }])).toBe(expected);
  });

  it("selects each value once", async () => {
    const values = [];
    for await (const value of select(text, "$.**.token")) values.push(value);
    expect(values).toEqual([1, 2, 3]);
  });

  it.each([
    ["$..token", '"**.token"'],
    ["a..token", '"a.**.token"'],
  ])("%s is refused with its pattern", (path, meant) => {
    const { code, message } = errorOf(() => rewriteText(text, [{ path, delete: true }]));
    expect([code, message]).toEqual(["INVALID_PATH", expect.stringContaining(meant)]);
  });
});

describe("a fault in a rewrite advises no option that rules lack", () => {
  const OPTION = /jsonc|json5|yaml|encoding/i;

  it.each(["[1/3]", "[1 /* c */]", "[1,]", "{a: 1}", "['a']", "# c", "[\0]"])("in %j", (text) => {
    const { advice, message } = errorOf(() => rewriteText(text, RULES));
    expect([advice, message]).toEqual([undefined, expect.not.stringMatching(OPTION)]);
  });

  it("in an event", async () => {
    const response = rewriteResponse(respond("data: [1/3] {}\n\n", EVENTS), RULES);
    await expect(response.text()).rejects.toMatchObject({ message: expect.not.stringMatching(OPTION) });
  });

  it("but the tokenizer still names a format", () => {
    expect(errorOf(() => new Tokenizer().write("[1,]")).advice).toEqual({ option: "format", value: "jsonc" });
  });
});
