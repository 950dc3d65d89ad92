/** Commas that a condition or loop between brackets leaves spare or missing, as in `[, b]`. */

import { countBefore, spanAt } from "../../../parse/spans.js";
import { MARKS_ONLY } from "../../../parse/yaml/template/trimming.js";
import { allComments } from "../../comments/syntax.js";
import { type Hazard, newHazards, type SignedHazard, type TemplateView } from "./template-view.js";

const ODD_COMMA =
  "Under some conditions the template would render a comma too many or too few here; " +
  "keep an entry outside the condition or loop, or make the edit by hand";

/**
 * What stands on one side of a seam. `entries` is a directive that writes, perhaps with commas of its own at either
 * end.
 */
type FlowPiece = "opening" | "comma" | "closing" | "colon" | "entries" | "text";

const PUNCTUATION: Readonly<Record<string, FlowPiece>> = {
  "[": "opening",
  "{": "opening",
  ",": "comma",
  "]": "closing",
  "}": "closing",
  ":": "colon",
};

function flowPieceAt({ template, text }: TemplateView, offset: number): FlowPiece {
  const action = spanAt(template.actions, offset);
  if (!action) return PUNCTUATION[text.charAt(offset)] ?? "text";
  const isEntries = template.blocks.writes(action) && template.directiveEndAt(action.from) !== undefined;
  return isEntries ? "entries" : "text";
}

function canFollow(view: TemplateView, left: FlowPiece, right: FlowPiece, at: number): boolean {
  if (left === "entries" || right === "entries") return false;
  if (right === "comma") return left !== "opening" && left !== "comma";
  if (right === "closing") return left !== "comma" || view.template.dialect !== "json";
  return left === "opening" || left === "comma" || !view.startsMember(at);
}

function oddCommas(view: TemplateView): SignedHazard[] {
  const { text, outline, directives } = view;
  const seams = view.seams(MARKS_ONLY).filter(({ at }) => view.bracketsAround(at) !== undefined);
  const comments = seams.length > 0 ? allComments(outline) : [];
  /** The nearest character from `offset` on, in the direction of `step`, that is no white space and in no comment. */
  const significant = (offset: number, step: 1 | -1): number => {
    for (let at = offset; ; at += step) {
      const comment = spanAt(comments, at);
      if (comment) at = step > 0 ? comment.to - 1 : comment.from;
      else if (!/\s/.test(text.charAt(at))) return at;
    }
  };
  return seams.flatMap((seam) => {
    const at = significant(seam.at, 1);
    const right = flowPieceAt(view, at);
    return seam.arrivals
      .map(({ after }) => flowPieceAt(view, significant(after - 1, -1)))
      .filter((left) => !canFollow(view, left, right, at))
      .map((left) => ({
        signature: `${countBefore(directives, at)} ${left} ${right}`,
        offset: at,
        message: ODD_COMMA,
      }));
  });
}

export const newOddCommas = (before: TemplateView, after: TemplateView): Hazard[] =>
  newHazards(oddCommas(before), oddCommas(after));
