import { describe, expect, it } from "vitest";
import { shell } from "../support/command.js";

const printed = (stdout) => ({ status: 0, stdout, stderr: "" });
const failed = (status, words) => ({ status, stdout: "", stderr: expect.stringContaining(words) });

describe("a file in the place of VALUE", () => {
  const files = { "a.yaml": "v: [x]\n", "b.yaml": "v: [x]\n", "c.md": "", "index.js": "" };

  it.each(["set v $EMPTY -i a.yaml b.yaml", "append v $EMPTY c.md b.yaml -i"])("is refused in %s", (script) => {
    const { stdout, stderr } = shell(`ordoc ${script}; echo $?; cat b.yaml`, files);
    expect([stdout, stderr]).toEqual(["2\nv: [x]\n", expect.stringMatching(/VALUE is missing.*--string/)]);
  });

  it.each([
    ["set v --string -i a.yaml b.yaml", "v: a.yaml\n"],
    ["append v a.yaml -i b.yaml", "v: [x, a.yaml]\n"],
    ["set v -i index.js b.yaml", "v: index.js\n"],
    ["set v -i absent.yaml b.yaml", "v: absent.yaml\n"],
  ])("is meant in %s", (script, text) => {
    expect(shell(`ordoc ${script} && cat b.yaml`, files)).toEqual(printed(text));
  });
});
