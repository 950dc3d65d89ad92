import { convert as convertDocuments } from "../../api/convert.js";
import type { Diagnostic } from "../../base/errors.js";
import { FORMATS, oneOf } from "../../parse/settings.js";
import { Joiner } from "../../serialize/joiner.js";
import type { Command } from "../command.js";
import { codecsFor, documentsOf } from "../documents.js";
import { chosen, forEachFile, readInput } from "../input.js";
import { indentOption, READING } from "../options.js";
import { Colour, print, report } from "../terminal.js";

export const convert: Command = {
  parameters: ["FORMAT"],
  summary: "print in another format: json, jsonc, json5 or yaml",
  options: [...READING, "doc", "indent", "lossy"],
  examples: ["convert yaml tsconfig.json", "convert json --lossy values.yaml"],
  async run({ args, files, options }) {
    const format = oneOf("FORMAT", args[0], FORMATS);
    const [indent, codecs] = [indentOption(options), await codecsFor(format)];
    const joiner = new Joiner();
    return forEachFile(files, async (file) => {
      const input = await readInput(file, options);
      const [{ source }] = input.outlines;
      const docs = chosen(await documentsOf(input), options);
      const onLoss = ({ code, message, position }: Diagnostic): void => {
        report(source.error({ code, message: `warning: ${message}`, offset: position.offset }), file, Colour.Yellow);
      };
      const text = convertDocuments(codecs, docs, format, { indent, onLoss: options.lossy ? onLoss : undefined });
      print(joiner.add(text, format === "yaml"));
      return undefined;
    });
  },
};
