import { formatOutlines } from "../../api/format/format.js";
import { verifyBytes } from "../../node/writing/verify.js";
import type { Outline } from "../../parse/outline.js";
import { STYLE_NAMES } from "../../serialize/format/styles.js";
import { indentOption, OUTPUT, oneOfOption, READING, wholeNumber } from "../arguments/options.js";
import type { Command } from "../command.js";
import { changeFiles } from "../io/change-files.js";

const LINE_ENDS = { lf: "\n", crlf: "\r\n", cr: "\r" } as const;

export const fmt: Command = {
  parameters: [],
  summary: "give a new layout, keeping comments and order",
  options: ["style", "indent", "width", "eol", "sort-keys", ...OUTPUT, ...READING],
  ownHelp: {
    indent: { text: 'spaces for each level, "tab", or "keep" for the file\'s own; 0 minifies JSON (default 2)' },
    width: { text: "keep a collection on one line if it fits in this many columns (80 with --style prettier)" },
  },
  examples: [
    "fmt --indent 4 -i config.yaml",
    "fmt --indent keep --width 80 -i package.json",
    "fmt --style prettier --check *.json",
  ],
  run(invocation) {
    const { options } = invocation;
    const indent = options.indent === "keep" ? "keep" : indentOption(options);
    const width = wholeNumber(options, "width");
    const style = oneOfOption(options, "style", STYLE_NAMES);
    const sortKeys = options["sort-keys"];
    const eolName = oneOfOption(options, "eol", ["lf", "crlf", "cr"]);
    const eol = eolName && LINE_ENDS[eolName];
    return changeFiles(invocation, () => ({
      transform(docs, isLines) {
        const outlines = docs.map(({ tree }) => tree.outline) as [Outline, ...Outline[]];
        const layout = { style, indent: isLines ? 0 : indent, width, eol, sortKeys };
        return formatOutlines(docs[0].codec, outlines, layout);
      },
      verify: (bytes, docs, file) => verifyBytes(bytes, docs, file, sortKeys ? "unordered" : "ordered"),
    }));
  },
};
