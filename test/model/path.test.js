import { expect, it } from "vitest";
import { parsePath } from "../../src/base/path.js";
import { errorOf } from "../support/helpers.js";

it.each([
  ["", []],
  [".", []],
  ["a.b[0][1].c", ["a", "b", 0, 1, "c"]],
  ['.a["b.c"]["\\""]', ["a", "b.c", '"']],
  ["['x y'].z", ["x y", "z"]],
  ['.a."b.c"[0]."\\"".d', ["a", "b.c", 0, '"', "d"]],
  ['"a.b".c', ["a.b", "c"]],
  ['a."b"c.d"', ["a", '"b"c', 'd"']],
  ["/a~1b/~0/0/", ["a/b", "~", "0", ""]],
])("reads %j", (path, steps) => expect(parsePath(path)).toEqual(steps));

it.each(["a..b", "a.", "a[", "a[x]", "a[0]b", "/~2", 5, null, [1.5], [{}]].map((path) => [path]))(
  "refuses %j",
  (path) => {
    expect(errorOf(() => parsePath(path)).code).toBe("INVALID_PATH");
  },
);
