import { describe, expect, it } from "vitest";
import { marshal, parse, rawNumber, unmarshal } from "../../src/index.js";
import { errorOf } from "../support/helpers.js";

const old = { format: "yaml", yamlVersion: "1.1" };

describe("yamlVersion 1.1", () => {
  it.each([
    ["yes", true],
    ["Off", false],
    ["y", "y"],
    ["0644", 420],
    ["089", "089"],
    ["0o17", "0o17"],
    ["1_000", 1000],
    ["0b101", 5],
    ["1:30", 90],
    ["0:30", "0:30"],
    ["-1:30.5", -90.5],
    ["59:59:59:59:59:59:59:59:59:59", 60n ** 10n - 1n],
    ["0000e000", "0000e000"],
    ["1e-5", "1e-5"],
    ["1.5e3", "1.5e3"],
    ["1.5e+3", 1500],
    ["-.5", "-.5"],
    ["!!float 1e3", 1000],
  ])("reads %s as PyYAML does", (text, value) => {
    expect(parse(text, old)).toBe(value);
  });

  it("comes before the directive, which also knows y and n", () => {
    const text = "%YAML 1.1\n---\n[yes, y, 0000e000]\n";
    expect(parse(text, { format: "yaml" })).toEqual([true, true, "0000e000"]);
    expect(parse(text, { format: "yaml", yamlVersion: "1.2" })).toEqual(["yes", "y", 0]);
    expect(errorOf(() => parse("1", { ...old, yamlVersion: 1.1 })).code).toBe("INVALID_ARGUMENT");
  });

  it("lets the later of two merge keys win, but the first of one list", () => {
    const text = "two:\n  <<: {a: 1, b: 1}\n  <<: {c: 2, a: 2}\nlist:\n  <<: [{a: 1}, {a: 2}]\n";
    const expected = '{"two":{"b":1,"c":2,"a":2},"list":{"a":1}}';
    expect([parse(text, old), unmarshal(text, old)].map((read) => JSON.stringify(read))).toEqual([expected, expected]);
    expect(parse(text, { format: "yaml" }).get("two").get("a")).toBe(1);
    for (const value of [unmarshal(text, old), unmarshal(text, old).root]) {
      const host = unmarshal("x: 0\n", { format: "yaml" }).set("x", value);
      expect(unmarshal(marshal(host), { format: "yaml" }).get("x.two.a")).toBe(2);
    }
  });

  it.each([
    ["yes", false, "no"],
    ["On", false, "Off"],
    ["FALSE", true, "TRUE"],
    ["true", false, "false"],
    ["0644", 0o755, "0755"],
    ["0644", 0o44, "0044"],
    ["0644", 0o2775, "02775"],
    ["0x1F", -255, "-0xFF"],
    ["0b1", 6, "0b110"],
    ["1:30", 3605, "1:00:05"],
    ["0", 8, "8"],
    ["0644", 1.5, "1.5"],
    ["0644", "0755", '"0755"'],
    ["'yes'", false, "false"],
    ["0xyz", 16, "16"],
    ["1", rawNumber("1e5"), "1.0e+5"],
    ["1", unmarshal("1e5", { format: "yaml" }), "1.0e+5"],
    ["1", unmarshal("yes", { format: "yaml" }), '"yes"'],
  ])("writes over %s in its family", (before, value, after) => {
    expect(marshal(unmarshal(`a: ${before}\n`, old).set("a", value))).toBe(`a: ${after}\n`);
  });
});

describe("Ruby symbols", () => {
  const sidekiq = () => unmarshal(":level: :warn\n:queues:\n  - mail\nplain: x\n", { format: "yaml" });

  it("are written as those around them", () => {
    const doc = sidekiq().set([":level"], ":info").set([":limits", ":mail"], 2).rename([":queues"], ":lanes");
    expect(marshal(doc)).toBe(":level: :info\n:lanes:\n  - mail\nplain: x\n:limits:\n  :mail: 2\n");
  });

  it("are strings elsewhere", () => {
    expect(marshal(sidekiq().set("plain", ":x").set([":a b"], 1))).toContain('plain: ":x"\n":a b": 1\n');
    expect(marshal(unmarshal("a: 1\n", { format: "yaml" }).set([":b"], 1))).toBe('a: 1\n":b": 1\n');
  });
});
