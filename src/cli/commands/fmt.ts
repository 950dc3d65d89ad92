import { formatOutlines } from "../../api/format.js";
import { verifyBytes } from "../../node/verify.js";
import type { Outline } from "../../parse/outline.js";
import { oneOf } from "../../parse/settings.js";
import { changeFiles } from "../change-files.js";
import type { Command } from "../command.js";
import { indentOption, OUTPUT, READING } from "../options.js";

const LINE_ENDS = { lf: "\n", crlf: "\r\n", cr: "\r" } as const;

export const fmt: Command = {
  parameters: [],
  summary: "give a new layout, keeping comments, order and spelling",
  options: ["indent", "eol", "sort-keys", ...OUTPUT, ...READING],
  examples: ["fmt --indent 4 -i config.yaml", "fmt --check *.json"],
  run(invocation) {
    const { options } = invocation;
    const [indent, sortKeys] = [indentOption(options), options["sort-keys"]];
    const eol = options.eol === undefined ? undefined : LINE_ENDS[oneOf("--eol", options.eol, ["lf", "crlf", "cr"])];
    return changeFiles(invocation, () => ({
      transform(docs, isLines) {
        const outlines = docs.map(({ tree }) => tree.outline) as [Outline, ...Outline[]];
        return formatOutlines(docs[0].codec, outlines, { indent: isLines ? 0 : indent, eol, sortKeys });
      },
      verify: (bytes, docs, file) => verifyBytes(bytes, docs, file, sortKeys),
    }));
  },
};
