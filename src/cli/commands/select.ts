import { formatOutlines } from "../../api/format.js";
import { OrdocError } from "../../base/errors.js";
import { jsonCodec } from "../../document/codec.js";
import { MatchState } from "../../stream/patterns.js";
import { Selector } from "../../stream/select.js";
import type { Command } from "../command.js";
import { forEachFile } from "../input.js";
import { pumpFile, STREAMING, streamingHelp, streamOptions } from "../streaming.js";

export const select: Command = {
  parameters: ["PATTERN"],
  summary: "stream JSON and print each matching value on a line; * is any key or index, ** any depth",
  options: STREAMING,
  ownHelp: streamingHelp(["json", "jsonc", "json5", "jsonl"]),
  examples: ["select 'items.*.id' export.json"],
  run({ args: [pattern = ""], files, options }) {
    const start = MatchState.start([pattern]);
    return forEachFile(files, async (file) => {
      const selector = new Selector(start, streamOptions(file, options));
      let count = 0;
      await pumpFile(file, function* (chunk, isLast) {
        for (const match of selector.write(chunk, isLast)) {
          count++;
          yield `${match.hasChildren(match.root) ? formatOutlines(jsonCodec, [match], { indent: 0 }) : match.text}\n`;
        }
      });
      if (count === 0) throw new OrdocError("NOT_FOUND", `Nothing matches ${pattern}`);
      return undefined;
    });
  },
};
