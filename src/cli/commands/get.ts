import { OrdocError } from "../../base/errors.js";
import { type PathStep, parsePath } from "../../base/path.js";
import { Tree } from "../../document/tree.js";
import { writtenAt } from "../../model/provenance/meaning.js";
import { notFound } from "../../model/values/narrow.js";
import type { Site } from "../../model/values/slot.js";
import { isContainer } from "../../model/values/types.js";
import { Joiner } from "../../serialize/joiner.js";
import { forEachBatch, PathSearch } from "../batches.js";
import type { Command } from "../command.js";
import { forEachFile } from "../input.js";
import { READING } from "../options.js";
import { print } from "../terminal.js";

function siteAt(tree: Tree, path: readonly PathStep[]): Site {
  if (tree.isEmpty) throw new OrdocError("NOT_FOUND", "The input is empty", { path });
  const site = tree.find(path);
  if (!site) throw notFound(path);
  return site;
}

function scalarText(site: Site): string {
  const { value } = site.slot;
  const written = typeof value === "number" || typeof value === "bigint" ? writtenAt(site) : undefined;
  const text = written ? written.source.slice(written.node) : String(value);
  return text.endsWith("\n") ? text : `${text}\n`;
}

export const get: Command = {
  parameters: ["PATH"],
  summary: "print a value: a string bare, a collection in the file's format",
  options: [...READING, "doc", "json"],
  examples: ["get version package.json", "get 'spec.containers[0]' --json pod.yaml"],
  run({ args: [given = ""], files, options }) {
    const [path, asJson] = [parsePath(given), options.json === true];
    const joiner = new Joiner();
    return forEachFile(files, async (file) => {
      const search = new PathSearch(options);
      await forEachBatch(file, options, true, async ({ outlines, isLines }) => {
        const found: [Tree, Site][] = [];
        const docs = outlines.map((outline) => ({ tree: new Tree(outline) }));
        search.run(docs, isLines, ({ tree }) => found.push([tree, siteAt(tree, path)]));
        let text = "";
        for (const [tree, site] of found) {
          text +=
            asJson || isContainer(site.slot.value)
              ? joiner.add(
                  await (await import("../documents.js")).printedText(tree, site, asJson, isLines),
                  !asJson && tree.outline.format === "yaml",
                )
              : scalarText(site);
        }
        print(text);
      });
      search.finish();
      return undefined;
    });
  },
};
