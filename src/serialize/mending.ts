/**
 * The quick fix for a tolerantly read text: a value that is set over a broken one replaces all of its text.
 *
 *     {"ports": [80 443], "a": 1}      set ports to [80, 443]      {"ports": [80, 443], "a": 1}
 */

import { originOf } from "../model/provenance/provenance.js";
import { noteOf } from "../model/provenance/slots/note.js";
import type { Origin } from "../model/provenance/source-outline.js";
import { type Container, isContainer } from "../model/values/types.js";
import { isReplaceable } from "../parse/broken/broken-values.js";
import { hasBreak } from "../parse/lines.js";
import { NO_NODE } from "../parse/nodes.js";
import type { Outline } from "../parse/outline.js";
import { faultOf } from "./broken.js";
import { commentsIn } from "./comments/syntax.js";
import type { Output } from "./output.js";
import { type Frame, indentAt } from "./plan/frame.js";
import { fitsLayout, isScalarAt, type Member } from "./plan/members.js";

/** Whether no comma parts a member from the next. An open quote or bracket takes in the comma that was typed. */
function lacksCommaAfter(outline: Outline, node: number, frame: Frame): boolean {
  const next = frame.children[frame.children.indexOf(node) + 1];
  if (next === undefined) return false;
  let from = outline.end(node);
  const to = outline.memberStart(next, frame.node);
  for (const comment of commentsIn(outline, from, to)) {
    if (outline.text.slice(from, comment.from).includes(",")) return false;
    from = comment.to;
  }
  return !outline.text.slice(from, to).includes(",");
}

/** Like `indentAt`, for a broken value. Brackets that were on one line stay on one. */
export function indentOverBroken(outline: Outline, node: number, frame: Frame): string | undefined {
  return outline.isCollection(node) && !hasBreak(outline.slice(node)) ? undefined : indentAt(outline, node, frame);
}

export class Mending {
  /** The broken node whose text is being replaced. */
  private node = NO_NODE;

  constructor(private readonly out: Output) {}

  /** Whether a member was set over a broken value. One that still holds what reading guessed keeps the broken text. */
  isNeededFor(member: Member): boolean {
    const { host, isRelocating } = this.out;
    if (host.faults.length === 0 || isRelocating) return false;
    const { value, node, slot } = member;
    const isAsGuessed = isContainer(value) ? fitsLayout(value, host, node) : isScalarAt(member, host, node);
    return (noteOf(slot).mends === true || !isAsGuessed) && isReplaceable(host, node);
  }

  /** Runs `write`, which prints the new value in place of the broken `node`. */
  replace(node: number, frame: Frame, write: () => void): void {
    const { out } = this;
    this.node = node;
    write();
    this.node = NO_NODE;
    out.mended.push(node);
    if (frame.isFlow && lacksCommaAfter(out.host, node, frame)) out.write(",");
  }

  /** Where a container was parsed, unless that is the broken text which is being replaced and so must not be copied. */
  originToCopy(value: Container): Origin | undefined {
    const { host } = this.out;
    const origin = originOf(value);
    if (this.node === NO_NODE || origin?.source !== host) return origin;
    const isWithin = origin.node >= this.node && origin.node < host.after(this.node);
    return isWithin && faultOf(host, origin.node) ? undefined : origin;
  }
}
