import { OrdocError } from "../../base/errors.js";
import { scalarText } from "../../document/inspect/scalar-text.js";
import { Tree } from "../../document/tree.js";
import { wrongType } from "../../model/values/type-tests.js";
import { isContainer, type JsonValue } from "../../model/values/types.js";
import { DocumentFilter } from "../arguments/document-filter.js";
import { matchesIn, PathSearch, type SiteMatch } from "../arguments/find-path.js";
import { CHOOSING, type Options, onlyOneOf, READING } from "../arguments/options.js";
import { type PathArgument, pathText, readPathArgument } from "../arguments/path-argument.js";
import { type Command, Exit } from "../command.js";
import { pathNotFound, warnOfMistake } from "../help/path-mistakes.js";
import { warnOfVersions } from "../help/version-warning.js";
import { forEachFile } from "../io/input.js";
import { forEachBatch } from "../io/json-lines.js";
import { printedText } from "../io/load-documents.js";
import { print } from "../io/terminal.js";

/** Lines that are ready to print, or a match that needs the library's writer. */
type Answer = string | { readonly tree: Tree; readonly match: SiteMatch };

/** The options that print something about a value in place of the value. */
const ASPECTS = ["keys", "length", "type", "paths"] as const;

const asLine = (text: string): string => (text.endsWith("\n") ? text : `${text}\n`);

function typeOf(value: JsonValue): string {
  if (isContainer(value)) return Array.isArray(value) ? "array" : "map";
  if (value === null) return "null";
  return typeof value === "bigint" ? "number" : typeof value;
}

/** A key with nothing after it is YAML's way to write an empty collection, so null has no keys. */
function keysOrIndexes({ path, site }: SiteMatch, expected: string): (string | number)[] {
  const { value } = site.slot;
  if (value === null) return [];
  if (!isContainer(value)) throw wrongType(path, expected, value);
  return [...value.keys()];
}

function aspectText(match: SiteMatch, aspect: (typeof ASPECTS)[number], asJson: boolean): string {
  const { value } = match.site.slot;
  switch (aspect) {
    case "keys": {
      const keys = keysOrIndexes(match, "a map or an array");
      return asJson ? asLine(JSON.stringify(keys)) : keys.map((key) => `${key}\n`).join("");
    }
    case "length":
      return `${(typeof value === "string" ? [...value] : keysOrIndexes(match, "a map, an array or a string")).length}\n`;
    case "type":
      return asLine(asJson ? JSON.stringify(typeOf(value)) : typeOf(value));
    case "paths":
      return asLine(asJson ? JSON.stringify(match.path) : pathText(match.path));
  }
}

/** The value of `--default`. With `--json`, a text that is not JSON is printed as a string. */
function defaultText(given: string, asJson: boolean): string {
  try {
    if (asJson) JSON.parse(given);
    return asLine(given);
  } catch {
    return asLine(JSON.stringify(given));
  }
}

function answersIn(tree: Tree, path: PathArgument, options: Options): Answer[] {
  const asJson = options.json === true;
  const aspect = onlyOneOf(options, ASPECTS);
  const root = tree.root.value;
  const typed = path(root);
  const answers = matchesIn(tree, typed).map((match) => {
    if (aspect) return aspectText(match, aspect, asJson);
    return asJson || isContainer(match.site.slot.value) ? { tree, match } : asLine(scalarText(match.site));
  });
  if (answers.length > 0) return answers;
  if (options.default === undefined) {
    throw tree.isEmpty ? new OrdocError("NOT_FOUND", "The input is empty", { path: [] }) : pathNotFound(root, typed);
  }
  warnOfMistake(root, typed);
  return [defaultText(options.default, asJson)];
}

/** Prints answers so that each YAML collection is a document of its own. */
function createPrinter(asJson: boolean): (answers: readonly Answer[], isLines: boolean) => void {
  let wasYaml: boolean | undefined;
  return (answers, isLines) => {
    let text = "";
    for (const answer of answers) {
      const isYaml = typeof answer !== "string" && !asJson && answer.tree.outline.format === "yaml";
      if (wasYaml !== undefined && (wasYaml || isYaml)) text += "---\n";
      wasYaml = isYaml;
      if (typeof answer === "string") text += answer;
      else {
        const { outline } = answer.tree;
        if (asJson && outline.format === "yaml") warnOfVersions(outline, answer.match.site);
        text += asLine(printedText(answer.tree, answer.match.site, { asJson, isLines }));
      }
    }
    print(text);
  };
}

export const get: Command = {
  parameters: ["PATH"],
  summary: "print a value: a string bare, a collection in the file's format",
  options: ["json", ...ASPECTS, "default", ...CHOOSING, "tolerant", ...READING],
  ownHelp: { json: { text: "print JSON" } },
  examples: [
    "get version package.json",
    "get 'spec.containers[name=app]' --json pod.yaml",
    "get services --keys compose.yaml",
    "get ..image --paths compose.yaml",
  ],
  async run({ args: [given = ""], files, options }) {
    // Two of these are refused before any input is read.
    onlyOneOf(options, ASPECTS);
    const path = readPathArgument(given);
    const filter = DocumentFilter.of(options);
    const printAnswers = createPrinter(options.json === true);
    const exit = await forEachFile(files, async (file) => {
      const search = new PathSearch();
      await forEachBatch(file, options, !filter.choosesByNumber, ({ outlines, isLines }) => {
        const docs = outlines.map((outline) => ({ tree: new Tree(outline) }));
        const answers: Answer[][] = [];
        const chosen = isLines ? filter.among(docs) : filter.amongOrFirst(docs);
        search.run(chosen, ({ tree }) => answers.push(answersIn(tree, path, options)));
        printAnswers(answers.flat(), isLines);
      });
      search.finish();
      return Exit.Success;
    });
    if (exit !== Exit.Success) return exit;
    if (options.default === undefined) filter.finish();
    else if (filter.isUnmet) printAnswers([defaultText(options.default, options.json === true)], false);
    return exit;
  },
};
