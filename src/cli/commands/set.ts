import { parsePath } from "../../base/path.js";
import { jsonOnly } from "../../document/codec.js";
import { readDocuments } from "../../document/read-documents.js";
import { bareCopy } from "../../model/provenance/meaning.js";
import { RawNumber, rawNumber } from "../../model/values/numbers.js";
import type { JsonInput } from "../../model/values/types.js";
import { yamlNumber } from "../../serialize/yaml/scalars.js";
import { editDocuments } from "../change-files.js";
import type { Command } from "../command.js";
import { EDITING, usageError } from "../options.js";

/** Numbers keep the spelling they were typed in; the layout is the file's. */
function asJson(text: string): JsonInput {
  const [doc] = readDocuments(jsonOnly, text, { format: "json", filename: "VALUE" }, false);
  return typeof doc.root === "number" || typeof doc.root === "bigint"
    ? rawNumber(text.trim())
    : bareCopy(doc.tree.root.site).value;
}

function asJsonOrString(text: string): JsonInput {
  try {
    return asJson(text);
  } catch {
    return text;
  }
}

export const set: Command = {
  parameters: ["PATH", "VALUE"],
  summary: "replace or add a value; it stays a string if the old one is, else it is JSON if it can be",
  options: [...EDITING, "string", "json", "before", "after"],
  examples: [
    "set image.tag 1.10 -i values.yaml",
    `set scripts '{"test": "vitest"}' --after version --diff package.json`,
  ],
  run(invocation) {
    const { string, json, before, after } = invocation.options;
    const [given = "", text = ""] = invocation.args;
    const path = parsePath(given);
    if (string && json) throw usageError("Give --string or --json, not both");
    const value = json ? asJson(text) : asJsonOrString(text);
    return editDocuments(invocation, (doc, options) => {
      const staysString = string || (!json && typeof doc.get(path) === "string");
      const typed = value instanceof RawNumber && doc.format === "yaml" ? rawNumber(yamlNumber(value.text)) : value;
      doc.set(path, staysString ? text : typed, { ...options, before, after });
    });
  },
};
