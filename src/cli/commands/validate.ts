import { linkToFile } from "../../node/read-file.js";
import { forEachBatch } from "../batches.js";
import { type Command, Exit } from "../command.js";
import { chosenDocuments, codecsFor, forEachFile, readArgument } from "../input.js";
import { READING } from "../options.js";
import { report } from "../terminal.js";

export const validate: Command = {
  parameters: ["SCHEMA"],
  summary: "check every document against a JSON Schema",
  options: [...READING, "doc"],
  examples: ["validate schema.json config/*.yaml"],
  async run({ args: [given = ""], files, options }) {
    const schema = linkToFile(await readArgument(given), given, await codecsFor("yaml"));
    const [{ validate: check }, { compile }] = [
      await import("../../schema/index.js"),
      await import("../../schema/compile.js"),
    ];
    try {
      compile(schema, {});
    } catch (error) {
      return report(error, schema.tree.outline.source.filename);
    }
    return forEachFile(files, async (file) => {
      let exit = Exit.Success;
      await forEachBatch(file, options, true, (input, place) => {
        for (const doc of chosenDocuments(input, options)) {
          for (const { code, message, position } of doc.isEmpty && input.isLines ? [] : check(doc, schema)) {
            exit = report(place(doc.tree.outline.source.error({ code, message, offset: position.offset })));
          }
        }
      });
      return exit;
    });
  },
};
