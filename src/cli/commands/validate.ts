import { OrdocError } from "../../base/errors.js";
import { linkToFile } from "../../node/link-to-file.js";
import { forEachBatch } from "../batches.js";
import { Choice } from "../choice.js";
import { type Command, Exit } from "../command.js";
import { codecsFor, documentsOf, readArgument } from "../documents.js";
import { forEachFile } from "../input.js";
import { wouldWait } from "../missing-argument.js";
import { CHOOSING, READING, usageError } from "../options.js";
import { report } from "../terminal.js";

const NO_INPUT = "There is nothing to check: the first argument is the schema, and the files to check follow it";

export const validate: Command = {
  parameters: ["SCHEMA"],
  summary: "check every document against a JSON Schema",
  options: [...CHOOSING, ...READING],
  examples: ["validate schema.json config/*.yaml"],
  async run(invocation) {
    const { files, namesFiles, options } = invocation;
    const [given = ""] = invocation.args;
    if (wouldWait(invocation)) throw usageError(NO_INPUT);
    const schema = linkToFile(await readArgument(given), given, await codecsFor("yaml"));
    const { validate: check } = await import("../../schema/index.js");
    try {
      // A bad schema is reported once, before any file is read.
      (await import("../../schema/compile.js")).compile(schema, {});
    } catch (error) {
      return report(error, schema.tree.outline.source.filename);
    }
    const choice = await Choice.of(options);
    let count = 0;
    const worst = await forEachFile(files, async (file) => {
      let exit = Exit.Success;
      await forEachBatch(file, options, !choice.counts, async (input, place) => {
        for (const doc of choice.among(await documentsOf(input))) {
          count++;
          for (const { code, message, position } of check(doc, schema)) {
            exit = report(place(doc.tree.outline.source.error({ code, message, offset: position.offset })));
          }
        }
      });
      return exit;
    });
    if (worst !== Exit.Success || count > 0) return worst;
    choice.finish();
    throw namesFiles
      ? new OrdocError("NOT_FOUND", "There is nothing to check: every document is empty")
      : usageError(NO_INPUT);
  },
};
