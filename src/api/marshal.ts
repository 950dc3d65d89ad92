import { invalidArgument } from "../base/errors.js";
import { Document } from "../document/document.js";
import { BOM, isBreak, lineBreakOf } from "../parse/lines.js";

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

function joinDocuments(docs: readonly Document[]): string {
  const source = docs[0]?.tree.outline.source;
  const eol = lineBreakOf(source?.text ?? "");
  const parts = [source?.text.startsWith(BOM) ? BOM : ""];
  let previous: Document | undefined;
  let isOpen = false;
  for (const doc of docs) {
    const { outline } = doc.tree;
    const before = previous?.tree.outline;
    const own = withoutBom(doc.write().toString());
    const text = outline.source === source ? own : own.replace(/\r\n?|\n/g, eol);
    const wereNeighbours = before?.source === outline.source && before.to === outline.from;
    if (isOpen && text !== "" && !wereNeighbours) parts.push(eol);
    const markers = before && !doc.isEmpty && !wereNeighbours ? doc.codec.markersBetween(before, outline) : [];
    parts.push(...markers.map((marker) => marker + eol), text);
    if (text !== "") isOpen = !isBreak(text.at(-1));
    if (!doc.isEmpty) previous = doc;
  }
  return parts.join("");
}

/** The text of a document, or of a YAML stream or JSON Lines: the input, with only the changed bytes changed. */
export function marshal(docs: Documents): string {
  return docs instanceof Document ? docs.write().toString() : joinDocuments(toList(docs));
}
