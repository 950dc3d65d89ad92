import { expect, it } from "vitest";
import { set } from "../../src/cli/commands/set.js";
import { adviseFor, explain } from "../../src/cli/help/advice.js";
import { convert, parse, stringify, unmarshal } from "../../src/index.js";
import { validate } from "../../src/schema/index.js";
import { Tokenizer } from "../../src/stream/index.js";
import { errorOf } from "../support/helpers.js";

const yaml = (text) => unmarshal(text, { format: "yaml" });
const JSONC = { option: "format", value: "jsonc" };

adviseFor(set, []);

it.each([
  [() => parse("1 // c"), JSONC, 'use the format "jsonc" to allow them', "use --format jsonc to allow them"],
  [() => parse("[1,]"), JSONC, 'or use the format "jsonc"', "or use --format jsonc"],
  [() => unmarshal("[1,]", { tolerant: true }).append("", 2), JSONC, 'the format "jsonc"', "--format jsonc"],
  [
    () => parse("{a:1}"),
    { option: "format", value: "json5" },
    'the format "json5" allows this',
    "--format json5 allows this",
  ],
  [() => parse("1\n2"), { option: "lines", value: true }, "read them all", "give --format jsonl"],
  [() => parse("[[1]]", { maxDepth: 1 }), { option: "maxDepth" }, "maxDepth to allow it", "--max-depth to allow it"],
  [() => stringify([[1]], { maxDepth: 1 }), { option: "maxDepth" }, "maxDepth to allow it", "--max-depth to allow it"],
  [
    () => unmarshal("{}", { maxDepth: 1 }).patch([{ op: "add", path: "/a", value: [] }]),
    { option: "maxDepth" },
    "maxDepth to allow it",
    "--max-depth to allow it",
  ],
  [
    () => new Tokenizer({ maxBytes: 2 }).write('"abc'),
    { option: "maxBytes" },
    "maxBytes to allow it",
    "--max-bytes to allow it",
  ],
  [
    () => parse(Uint8Array.of(34, 255, 34)),
    { option: "encoding" },
    'the encoding option, such as "windows-1252"',
    '--encoding, such as "windows-1252"',
  ],
  [
    () => yaml("a: &a [1]\nb: *a\n").set("b[0]", 2),
    { option: "aliases" },
    'set the aliases option to "follow" or "detach"',
    'give --aliases "follow" or "detach"',
  ],
  [() => convert(yaml("a: 1 # c\n"), "json"), { option: "onLoss" }, "give onLoss", "give --lossy"],
  [() => yaml("a\n---\nb\n"), { option: "unmarshalAll" }, "documents; read them with unmarshalAll", "documents"],
  [
    () => validate(yaml("1"), { $ref: "other.json" }),
    { option: "schemas" },
    "in the schemas option or as a local file, since nothing is fetched",
    "with --ref or as a local file, since nothing is fetched",
  ],
])("advice %# is data, and each front end words it", (run, advice, libraryEnd, commandEnd) => {
  const error = errorOf(run);
  expect(error.advice).toEqual(advice);
  expect(error.reason.slice(-libraryEnd.length)).toBe(libraryEnd);
  expect(explain(error)).toBe(error.reason.slice(0, -libraryEnd.length) + commandEnd);
});

it("the command leaves a key named like an option alone", () => {
  const missing = errorOf(() => unmarshal("{}").requireAs("maxDepth", "number"));
  expect(missing.advice).toBeUndefined();
  expect(explain(missing)).toContain("maxDepth");
  const tooDeep = errorOf(() => unmarshal("{}", { maxDepth: 1 }).set("maxDepth", []));
  expect(explain(tooDeep)).toMatch(/^At \S*maxDepth\S*: .* raise --max-depth to allow it$/);
});
