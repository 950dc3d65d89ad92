import { expect, it } from "vitest";
import { shell } from "../support/command.js";

const files = {
  "schema.json": '{"properties": {\n"name": {"type": "string"},\n"lint": {"$ref": "urn:example:lint"}}}',
  "plain.yml": "name: a\n",
  "lines.jsonl": '{"name": "a"}\n{"lint": 1}\n{"lint": 2}\n{"name": 1}\n',
};

it("passes a file that reaches no unknown reference", () => {
  expect(shell("ordoc validate schema.json plain.yml", files)).toEqual({ status: 0, stdout: "", stderr: "" });
});

it("tells of an unknown reference once, names each document that reaches it, and checks the others", () => {
  const { status, stderr } = shell("ordoc validate schema.json lines.jsonl", files);
  expect([status, stderr.match(/^\S+:\d+(?=:\d+: )/gm)]).toEqual([
    2,
    ["schema.json:3", "lines.jsonl:2", "lines.jsonl:3", "lines.jsonl:4"],
  ]);
});
