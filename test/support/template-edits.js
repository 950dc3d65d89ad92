import { expect } from "vitest";
import { marshal, unmarshal } from "../../src/index.js";
import { errorOf } from "./helpers.js";

const LINE_ENDS = ["\n", "\r\n"];

/** With either line end, `edit` turns `text` into `expected`. */
export function expectEdit(text, edit, expected, filename = "a.yaml") {
  for (const eol of LINE_ENDS) {
    const doc = unmarshal(text.replaceAll("\n", eol), { filename });
    edit(doc);
    expect(marshal(doc)).toBe(expected.replaceAll("\n", eol));
  }
}

/** With either line end, `edit` is refused at `line` and leaves the document as it was. */
export function expectRefusal(text, edit, message, line, filename = "a.yaml") {
  for (const eol of LINE_ENDS) {
    const input = text.replaceAll("\n", eol);
    const doc = unmarshal(input, { filename });
    const error = errorOf(() => edit(doc));
    expect([error.code, error.reason, error.position?.line]).toEqual([
      "TEMPLATE",
      expect.stringMatching(message),
      line,
    ]);
    expect(marshal(doc)).toBe(input);
  }
}
