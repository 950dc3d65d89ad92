/** Writes the documents of a merge one after another. */
import { breakAt } from "../../../parse/lines.js";
import type { Span } from "../../../parse/spans.js";
import { Joiner } from "../../../serialize/joiner.js";
import type { Side } from "../conflict.js";
import type { Merged } from "../merged.js";
import type { Expected } from "./verify.js";
import { type Chooser, extendSpan, MergeWriter, type WrittenSpans } from "./writer.js";

export interface WrittenMerge extends WrittenSpans {
  readonly text: string;
  readonly documents: readonly Expected[];
}

export function writeMerged({ documents, lines, isYaml, eol }: Merged, chooser: Chooser): WrittenMerge {
  const outer = new MergeWriter(chooser, isYaml);
  const { spans } = outer;
  const joiner = new Joiner(eol);
  let text = "";
  const append = (writer: MergeWriter, join = (own: string) => own): void => {
    // A writer's text has its first line break at the start, where the result has it at the end.
    const written = writer.toString();
    const lineBreak = breakAt(written, 0);
    const own = written.slice(lineBreak.length) + lineBreak;
    text += join(own);
    const start = text.length - own.length;
    const move = ({ from, to }: Span): Span => ({
      from: start + Math.max(from - lineBreak.length, 0),
      to: start + to - lineBreak.length,
    });
    for (const [choice, span] of writer.spans.choices) extendSpan(spans.choices, choice, move(span));
    for (const [id, span] of writer.spans.members) spans.members.set(id, move(span));
  };
  const expected = outer.choose(documents).map((document) => {
    const writer = new MergeWriter(chooser, isYaml);
    const written = writer.writeDocument(document);
    append(writer, (own) => joiner.add(own, isYaml));
    return written;
  });
  const writer = new MergeWriter(chooser, isYaml);
  writer.writeText(lines);
  append(writer);
  return { ...spans, text, documents: expected };
}

const writtenSides = /* @__PURE__ */ new WeakMap<Merged, Partial<Record<Side, WrittenMerge>>>();

/** Writes a merge with one side of every conflict. The text is kept, since both the check and the result need it. */
export function writeSide(merged: Merged, side: Side): WrittenMerge {
  const sides = writtenSides.get(merged) ?? {};
  writtenSides.set(merged, sides);
  sides[side] ??= writeMerged(merged, { settled: () => undefined, fallback: side });
  return sides[side];
}
