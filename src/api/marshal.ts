import { advised, NAME_ENCODING } from "../base/advice.js";
import { invalidArgument } from "../base/errors.js";
import { Document } from "../document/document.js";
import { equalValues } from "../model/values/equal.js";
import { BOM, indentBefore, lineBreakOf } from "../parse/lines.js";
import type { Outline } from "../parse/outline.js";
import { SourceText } from "../parse/source-text.js";
import { misreadComments } from "../serialize/comments/syntax.js";
import { refuseIfBlockIsCut } from "../serialize/guards/template-refusals.js";
import { Joiner } from "../serialize/joiner.js";
import { applyEdits } from "../serialize/text-edits.js";

export type Documents = Document | readonly Document[];

export function toList(docs: Documents): readonly Document[] {
  const list: readonly Document[] = Array.isArray(docs) ? docs : [docs];
  for (const doc of list) {
    if (!(doc instanceof Document))
      throw invalidArgument("A document", "the result of unmarshal (values go to stringify)", doc);
    if ((doc.format === "yaml") !== (list[0]?.format === "yaml")) {
      throw invalidArgument("The documents of one stream", "all YAML or all JSON", doc.format);
    }
  }
  return list;
}

const withoutBom = (text: string): string => (text.startsWith(BOM) ? text.slice(1) : text);

/** A document's text, with comments that stay comments when the stream is read as JSON5. */
function textAmongJson5(doc: Document): string {
  const { outline } = doc.reread().tree;
  const edits = misreadComments(outline, "json5").map(({ from, to }) => ({
    offset: from,
    length: to - from,
    text: outline.text.slice(from, to).replace(/[\u2028\u2029]/g, " "),
  }));
  return applyEdits(outline.text, edits);
}

/** Drops the spaces that end a YAML text, if the line end that joining adds would make them part of a block scalar. */
function withoutFinalSpaces(doc: Document, text: string): string {
  const spaces = indentBefore(text, text.length);
  if (!spaces) return text;
  const [closed] = doc.codec.read(new SourceText(`${text}\n`), doc.tree.outline.settings);
  return equalValues(closed?.rootValue() ?? null, doc.root) ? text : text.slice(0, -spaces.length);
}

const wereNeighbours = (first: Outline | undefined, second: Outline): boolean =>
  first?.source === second.source && first.to === second.from;

function joinDocuments(docs: readonly Document[]): string {
  const source = docs[0]?.tree.outline.source;
  const eol = lineBreakOf(source?.text ?? "");
  const hasJson5 = docs.some((doc) => doc.format === "json5");
  const joiner = new Joiner(eol);
  const parts = [joiner.add(source?.text.startsWith(BOM) ? BOM : "", false)];
  let previous: Outline | undefined;
  for (const [index, doc] of docs.entries()) {
    const { outline } = doc.tree;
    const isYaml = doc.format === "yaml";
    let own = withoutBom(hasJson5 && doc.format === "jsonc" ? textAmongJson5(doc) : doc.write().toString());
    const next = docs[index + 1]?.tree.outline;
    if (isYaml && next && !wereNeighbours(outline, next)) own = withoutFinalSpaces(doc, own);
    const text = outline.source === source ? own : own.replace(/\r\n?|\n/g, eol);
    refuseIfBlockIsCut(previous, outline);
    // JSON values may share a line only if the second has brackets.
    const needsNothing = index === 0 || (wereNeighbours(previous, outline) && (isYaml || /^[[{]/.test(text)));
    parts.push(needsNothing ? joiner.addAdjacent(text, isYaml) : joiner.add(text, isYaml));
    previous = outline;
  }
  refuseIfBlockIsCut(previous, undefined);
  return parts.join("");
}

/** Like `marshal`, but with stand-ins for bytes after front matter that are not UTF-8. `encodeFor` restores them. */
export function writtenText(docs: Documents): string {
  return docs instanceof Document ? docs.write().toString() : joinDocuments(toList(docs));
}

/** Refuses to hand out a string with stand-ins for raw bytes, since saving it would turn them into U+FFFD. */
export function refuseRawBytes(source: SourceText): void {
  if (!source.badByte) return;
  const problem = "The body is not UTF-8, so only marshalBytes can write it without its encoding";
  throw source.error({ ...source.badByte, ...advised(problem, NAME_ENCODING) });
}

/** The text of a document, or of a YAML stream or JSON Lines: the input, with only the changed bytes changed. */
export function marshal(docs: Documents): string {
  for (const { tree } of toList(docs)) refuseRawBytes(tree.outline.source);
  return writtenText(docs);
}
