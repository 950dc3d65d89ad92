import { expect, it } from "vitest";
import { marshal, unmarshal } from "../../src/index.js";
import { describe } from "./judges.js";

/** A test for each `[name, input, edit, expected]`. */
export function itEdits(format, cases) {
  it.each(cases)("%s", (_, input, edit, expected) => {
    const doc = unmarshal(input, { format });
    edit(doc);
    expect(marshal(doc)).toBe(expected);
    expect(describe(unmarshal(expected, { format }).root)).toBe(describe(doc.root));
  });
}
