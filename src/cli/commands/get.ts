import { jsonOnly } from "../../document/codec.js";
import type { Document } from "../../document/document.js";
import { printValue } from "../../document/stringify.js";
import { OrdocError } from "../../model/errors.js";
import { notFound } from "../../model/narrow.js";
import { newSlot, type Place } from "../../model/origin.js";
import { type PathStep, parsePath } from "../../model/path.js";
import { forEachBatch, PathSearch } from "../batches.js";
import type { Command } from "../command.js";
import { forEachFile } from "../input.js";
import { READING } from "../options.js";
import { print } from "../terminal.js";

function render(doc: Document, path: readonly PathStep[], asJson: boolean, isLine: boolean): string {
  const { tree } = doc;
  if (doc.isEmpty) throw new OrdocError("NOT_FOUND", "The input is empty", { path });
  const site = tree.find(path);
  if (!site) throw notFound(path);
  const { value } = site.slot;
  if (typeof value === "string" && !asJson) return value.endsWith("\n") ? value : `${value}\n`;
  const { node } = tree.placeOf(site) as Place;
  if ((typeof value === "number" || typeof value === "bigint") && !asJson)
    return `${tree.outline.slice(tree.outline.aliasTarget(node) ?? node)}\n`;
  const root = newSlot(tree.exactValue(site));
  const printing = { step: isLine ? "" : "  ", keepsSource: true };
  return printValue(
    asJson ? jsonOnly : () => doc.codec,
    root,
    asJson ? "json" : doc.format,
    printing,
    tree.outline.settings.maxDepth,
  );
}

export const get: Command = {
  parameters: ["PATH"],
  summary: "print a value: a string bare, a collection in the file's format",
  options: [...READING, "doc", "json"],
  examples: ["get version package.json", "get 'spec.containers[0]' --json pod.yaml"],
  run({ args: [given = ""], files, options }) {
    const path = parsePath(given);
    return forEachFile(files, async (file) => {
      const search = new PathSearch(options);
      await forEachBatch(file, options, true, (input) => {
        const texts: string[] = [];
        search.run(input, (doc) => texts.push(render(doc, path, options.json === true, input.isLines)));
        print(texts.join(""));
      });
      search.finish();
      return undefined;
    });
  },
};
