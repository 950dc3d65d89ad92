import { formatOutlines } from "../../api/format/format.js";
import { OrdocError } from "../../base/errors.js";
import { jsonCodec } from "../../document/codec.js";
import { isLenient } from "../../document/read.js";
import type { JsonOutline } from "../../parse/json/outline.js";
import { MatchState, parsePattern } from "../../stream/matching/patterns.js";
import { SelectWalker } from "../../stream/select.js";
import { type Command, Exit } from "../command.js";
import { forEachFile, readOptions } from "../io/input.js";
import { printStreamed, STREAMING, streamingHelp, streamOptions } from "../io/streaming.js";

const STRING_OR_COMMENT = /"(?:[^"\\]|\\.)*"|\/\/.*|\/\*[\s\S]*?\*\//g;

const escapeControls = (token: string): string =>
  token.startsWith('"') ? token.replace(/[\t\n\r]/g, (char) => JSON.stringify(char).slice(1, -1)) : token;

/**
 * Lenient reading accepts raw tabs and line breaks in strings. They are escaped here, so that the match stays on its
 * line.
 */
function onOneLine(match: JsonOutline): string {
  const text = match.hasChildren(match.root) ? formatOutlines(jsonCodec, [match], { indent: 0 }) : match.text;
  return match.departures.length > 0 ? text.replace(STRING_OR_COMMENT, escapeControls) : text;
}

export const select: Command = {
  parameters: ["PATTERN"],
  summary: "stream JSON and print each matching value on a line; * is any key or index, ** any depth",
  options: ["lenient", "strict", ...STREAMING],
  ownHelp: streamingHelp(["json", "jsonc", "json5", "jsonl"]),
  examples: ["select 'items.*.id' export.json"],
  run({ args: [pattern = ""], files, options }) {
    const start = MatchState.start([parsePattern(pattern)]);
    return forEachFile(files, async (file) => {
      const lenient = isLenient(readOptions(file, options));
      const selector = new SelectWalker(start, { ...streamOptions(file, options), lenient });
      let count = 0;
      await printStreamed(file, function* (chunk, isLast) {
        for (const { outline } of selector.write(chunk, isLast)) {
          count++;
          yield `${onOneLine(outline)}\n`;
        }
      });
      if (count === 0) throw new OrdocError("NOT_FOUND", `Nothing matches ${pattern}`);
      return Exit.Success;
    });
  },
};
