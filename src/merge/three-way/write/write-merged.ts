/** Writes the documents of a merge one after another. */
import { breakAt } from "../../../parse/lines.js";
import { Joiner } from "../../../serialize/joiner.js";
import type { Span } from "../../../serialize/text-edits.js";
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
  const append = (writer: MergeWriter, isDocument: boolean): void => {
    // A writer's text has its first line break at the start, where the result has it at the end.
    const written = writer.toString();
    const lineBreak = breakAt(written, 0);
    const own = written.slice(lineBreak.length) + lineBreak;
    text += isDocument ? joiner.add(own, isYaml) : own;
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
    append(writer, true);
    return written;
  });
  const writer = new MergeWriter(chooser, isYaml);
  writer.writeText(lines);
  append(writer, false);
  return { ...spans, text, documents: expected };
}
