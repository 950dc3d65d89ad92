import { convert as convertDocuments } from "../../document/convert.js";
import type { Diagnostic } from "../../model/errors.js";
import { FORMATS, oneOf } from "../../parse/settings.js";
import type { Command } from "../command.js";
import { chosenDocuments, codecsFor, forEachFile, readInput } from "../input.js";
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
    let separator = "";
    return forEachFile(files, async (file) => {
      const input = await readInput(file, options);
      const onLoss = ({ code, message, position }: Diagnostic): void => {
        report(source.error({ code, message: `warning: ${message}`, offset: position.offset }), file, Colour.Yellow);
      };
      const { source } = input.docs[0].tree.outline;
      print(
        separator +
          convertDocuments(codecs, chosenDocuments(input, options), format, {
            indent,
            onLoss: options.lossy ? onLoss : undefined,
          }),
      );
      separator = format === "yaml" ? "---\n" : "";
      return undefined;
    });
  },
};
