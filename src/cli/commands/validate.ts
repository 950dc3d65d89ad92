import { linkToFile } from "../../node/link-to-file.js";
import { forEachBatch } from "../batches.js";
import { type Command, Exit } from "../command.js";
import { codecsFor, documentsOf, readArgument } from "../documents.js";
import { chosen, forEachFile } from "../input.js";
import { READING } from "../options.js";
import { report } from "../terminal.js";

export const validate: Command = {
  parameters: ["SCHEMA"],
  summary: "check every document against a JSON Schema",
  options: [...READING, "doc"],
  examples: ["validate schema.json config/*.yaml"],
  async run({ args: [given = ""], files, options }) {
    const schema = linkToFile(await readArgument(given), given, await codecsFor("yaml"));
    const { validate: check } = await import("../../schema/index.js");
    try {
      // A bad schema is reported once, before any file is read.
      (await import("../../schema/compile.js")).compile(schema, {});
    } catch (error) {
      return report(error, schema.tree.outline.source.filename);
    }
    return forEachFile(files, async (file) => {
      let exit = Exit.Success;
      await forEachBatch(file, options, true, async (input, place) => {
        for (const doc of chosen(await documentsOf(input), options)) {
          for (const { code, message, position } of doc.isEmpty && input.isLines ? [] : check(doc, schema)) {
            exit = report(place(doc.tree.outline.source.error({ code, message, offset: position.offset })));
          }
        }
      });
      return exit;
    });
  },
};
