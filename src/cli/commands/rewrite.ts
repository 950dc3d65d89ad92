import { JsonMap } from "../../model/values/json-map.js";
import type { JsonValue } from "../../model/values/types.js";
import { readBackValues } from "../../node/writing/verify.js";
import { Joiner } from "../../serialize/joiner.js";
import { spelledEntries } from "../../stream/rewriting/held-value.js";
import { Rewriter } from "../../stream/rewriting/rewriter.js";
import type { Rule } from "../../stream/rules/rule.js";
import { OUTPUT, usageError } from "../arguments/options.js";
import { type Command, Exit } from "../command.js";
import { changeFiles, checkOutputOptions, printsResult } from "../io/change-files.js";
import { forEachFile } from "../io/input.js";
import { readDocumentArgument } from "../io/load-documents.js";
import { printStreamed, STREAMING, streamingHelp, streamOptions } from "../io/streaming.js";

function toRule(value: JsonValue): Rule {
  if (!(value instanceof JsonMap))
    throw usageError('A rule is an object such as {"path": "**.password", "delete": true}');
  return Object.fromEntries(spelledEntries(value)) as Rule;
}

export const rewrite: Command = {
  parameters: ["RULES"],
  summary: "stream JSON through rules (set, delete, rename, add, keep), given as JSON or a file",
  options: [...OUTPUT, ...STREAMING],
  ownHelp: streamingHelp(["json", "jsonl"]),
  examples: [
    `rewrite '[{"path": "**.password", "delete": true}]' users.json`,
    `rewrite '{"path": "*", "where": {"role": "guest"}, "keep": ["id", "name"]}' users.json`,
  ],
  async run(invocation) {
    const { args, files, options } = invocation;
    checkOutputOptions(invocation);
    const rules = [(await readDocumentArgument(args[0] as string)).root].flat().map(toRule);
    const rewriterFor = (file: string): Rewriter => new Rewriter(rules, streamOptions(file, options));
    if ([options.format, ...files].some((name) => /(?:^|\.)json[c5]$/i.test(name ?? ""))) {
      throw usageError("rewrite takes strict JSON; for JSONC and JSON5 use set, delete or patch");
    }
    // A bad rule is reported once, before any input is read.
    rewriterFor("-");
    if (!printsResult(options)) {
      return changeFiles(invocation, (file) => ({
        transform: (docs) => rewriterFor(file).write(docs[0].tree.outline.text, true),
        // The rules change the values, so all that can be checked is that the result is readable.
        verify: (bytes, docs) => void readBackValues(bytes, docs[0], { many: true, filename: file }),
      }));
    }
    const joiner = new Joiner();
    return forEachFile(files, async (file) => {
      const rewriter = rewriterFor(file);
      await printStreamed(file, (chunk, isLast) => [rewriter.write(chunk, isLast)], joiner);
      return Exit.Success;
    });
  },
};
