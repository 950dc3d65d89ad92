import { OrdocError } from "../../base/errors.js";
import type { Document } from "../../document/document.js";
import { allFormats } from "../../document/yaml-codec.js";
import { linkToFile } from "../../node/link-to-file.js";
import type { Fault } from "../../parse/source-text.js";
import type { SchemaOptions } from "../../schema/compile.js";
import { compileSchema } from "../../schema/compile.js";
import { validate as check } from "../../schema/index.js";
import { DRAFTS } from "../../schema/load/drafts.js";
import { DocumentFilter } from "../arguments/document-filter.js";
import { wouldWaitForTyping } from "../arguments/misplaced-file.js";
import { allValues, CHOOSING, type Options, oneOfOption, READING, usageError } from "../arguments/options.js";
import { type Command, Exit } from "../command.js";
import { warnOfBarePlaceholder } from "../help/placeholder-warning.js";
import { forEachFile } from "../io/input.js";
import { forEachBatch } from "../io/json-lines.js";
import { documentsOf, readDocumentArgument } from "../io/load-documents.js";
import { report } from "../io/terminal.js";

const NO_INPUT = "There is nothing to check: the first argument is the schema, and the files to check follow it";
const UNCHECKED = "This document cannot be checked: it reaches a part of the schema that is not valid";

function nothingToCheck(isFrontMatter: boolean): OrdocError {
  const why = isFrontMatter ? "the front matter is missing or empty" : "every document is empty";
  return new OrdocError("NOT_FOUND", `There is nothing to check: ${why}`);
}

async function readSchema(given: string): Promise<Document> {
  return linkToFile(await readDocumentArgument(given), given, allFormats);
}

async function schemaOptionsOf(options: Options): Promise<SchemaOptions> {
  const draft = oneOfOption(options, "draft", DRAFTS);
  const schemas: Document[] = [];
  for (const file of allValues(options, "ref")) schemas.push(await readSchema(file));
  return { schemas, draft, skipTagged: options["skip-tagged"] };
}

export const validate: Command = {
  parameters: ["SCHEMA"],
  summary: "check every document against a JSON Schema",
  ownHelp: {
    lenient: { text: "accept templates and what other readers accept" },
    strict: { text: "accept only the standard; the default" },
  },
  options: ["ref", "draft", "skip-tagged", ...CHOOSING, ...READING],
  examples: ["validate schema.json config/*.yaml", "validate --ref common.json --skip-tagged ci.json .gitlab-ci.yml"],
  async run(invocation) {
    const { files, namesFiles } = invocation;
    const options = { strict: !invocation.options.lenient, ...invocation.options };
    const [given = ""] = invocation.args;
    if (wouldWaitForTyping(invocation)) throw usageError(NO_INPUT);
    const schema = await readSchema(given);
    const schemaOptions = await schemaOptionsOf(options);
    try {
      // A bad schema is reported once, before any file is read.
      compileSchema(schema, schemaOptions);
    } catch (error) {
      return report(error, schema.tree.outline.source.filename);
    }
    const reported = new Set<string>();
    const faultsOf = (doc: Document): Fault[] => {
      try {
        const faults = check(doc, schema, schemaOptions);
        return faults.map(({ code, message, position }) => ({ code, message, offset: position.offset }));
      } catch (error) {
        // A broken reference is found only when a document reaches it. It is reported once, however many do.
        if (!(error instanceof OrdocError) || error.code !== "INVALID_SCHEMA") throw error;
        if (!reported.has(error.message)) report(error);
        reported.add(error.message);
        return [{ code: error.code, message: UNCHECKED, offset: doc.tree.outline.from }];
      }
    };
    const filter = DocumentFilter.of(options);
    let count = 0;
    const worst = await forEachFile(files, async (file) => {
      let exit = Exit.Success;
      let isFrontMatter = false;
      const countBefore = count;
      await forEachBatch(file, options, !filter.choosesByNumber, (input, place) => {
        isFrontMatter = input.outlines[0].settings.frontMatter === true;
        for (const doc of filter.among(documentsOf(input))) {
          count++;
          warnOfBarePlaceholder(doc.tree.outline);
          for (const fault of faultsOf(doc)) {
            exit = Math.max(exit, report(place(doc.tree.outline.source.error(fault))));
          }
        }
      });
      // `--where` may pass over whole files.
      if (count === countBefore && namesFiles && options.where === undefined) throw nothingToCheck(isFrontMatter);
      return exit;
    });
    if (worst !== Exit.Success || count > 0) return worst;
    filter.finish();
    throw usageError(NO_INPUT);
  },
};
