import { Kind, NO_NODE } from "../../../parse/nodes.js";
import type { Outline } from "../../../parse/outline.js";
import { commentsIn } from "../../comments/syntax.js";
import type { FormatStyle } from "../styles.js";
import { spell } from "./spelling.js";

/** A token. Commas, colons and white space lie between atoms. In a broken text, one that is missing has no length. */
export interface Atom {
  readonly type: "open" | "close" | "key" | "scalar" | "comment";
  readonly from: number;
  readonly to: number;
  /** As the style spells it. */
  readonly text: string;
}

/** The tokens of all the documents of a text. */
export function atomsOf(outlines: readonly Outline[], style: FormatStyle): Atom[] {
  const atoms: Atom[] = [];
  let at = 0;
  const addComments = (outline: Outline, end: number): void => {
    if (end - at < "//".length) return;
    for (const { from, to } of commentsIn(outline, at, end))
      atoms.push({ type: "comment", from, to, text: outline.text.slice(from, to) });
  };
  const add = (outline: Outline, atom: Atom): void => {
    addComments(outline, atom.from);
    atoms.push(atom);
    at = atom.to;
  };
  for (const outline of outlines) {
    const open: number[] = [];
    for (let node = outline.root; node !== NO_NODE; ) {
      const parent = open.at(-1);
      if (parent !== undefined && node === outline.after(parent)) {
        add(outline, closerOf(outline, parent, at));
        open.pop();
      } else {
        const isKey = parent !== undefined && outline.isMap(parent) && atoms.at(-1)?.type !== "key";
        add(outline, atomAt(outline, node, isKey, style));
        if (outline.isCollection(node)) open.push(node);
        node++;
      }
      if (open.length === 0) break;
    }
  }
  const last = outlines.at(-1);
  if (last) addComments(last, last.text.length);
  return atoms;
}

function atomAt(outline: Outline, node: number, isKey: boolean, style: FormatStyle): Atom {
  const from = outline.start(node);
  if (!outline.isCollection(node)) {
    const text = spell(outline, node, isKey, style);
    return { type: isKey ? "key" : "scalar", from, to: outline.end(node), text };
  }
  const bracket = outline.kind(node) === Kind.Map ? "{" : "[";
  const text = outline.text[from] === bracket ? bracket : "";
  return { type: "open", from, to: from + text.length, text };
}

function closerOf(outline: Outline, node: number, contentEnd: number): Atom {
  const to = Math.max(outline.end(node), contentEnd);
  const bracket = outline.kind(node) === Kind.Map ? "}" : "]";
  const text = to > contentEnd && outline.text[to - 1] === bracket ? bracket : "";
  return { type: "close", from: to - text.length, to, text };
}
