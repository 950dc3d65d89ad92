/** Keeps edits away from the parts of a tolerantly read text that have faults. */
import { Kind, NO_NODE } from "../parse/nodes.js";
import type { Outline } from "../parse/outline.js";
import type { Fault } from "../parse/source-text.js";

function refuse(outline: Outline, fault: Fault | undefined): void {
  if (!fault) return;
  const message = `The edit touches a part of the text that is broken. Fix this first: ${fault.message}`;
  throw outline.source.error({ code: "BROKEN_SOURCE", message, advice: fault.advice, offset: fault.offset });
}

/** How far a node's faults can lie. In YAML, text that the parser dropped may have been meant for the node before. */
function faultsOf(outline: Outline, node: number): readonly Fault[] {
  if (node === outline.root && (node === NO_NODE || outline.format === "yaml")) return outline.faults;
  const next = outline.after(node);
  const nextStart = next < outline.after(outline.root) ? outline.start(next) : outline.to;
  const reachesOn = outline.format === "yaml" || outline.kind(node) === Kind.Broken;
  const end = reachesOn ? nextStart : outline.end(node);
  return outline.faults.filter(({ offset }) => offset >= outline.start(node) && offset <= end);
}

/** Before a node's text is replaced, removed or copied elsewhere. */
export function refuseIfBroken(outline: Outline, node: number): void {
  if (outline.faults.length === 0) return;
  const isStandIn = node !== NO_NODE && outline.kind(node) === Kind.Broken;
  refuse(outline, faultsOf(outline, node)[0] ?? (isStandIn ? outline.faults[0] : undefined));
}

/** Before a collection's members change. Faults inside a member that stays do not matter. */
export function refuseIfMembersBroken(outline: Outline, node: number, staying: readonly { node: number }[]): void {
  if (outline.faults.length === 0) return;
  const closed = staying
    .map((member) => member.node)
    .filter((child) => child !== NO_NODE && outline.isCollection(child));
  const isInside = ({ offset }: Fault): boolean =>
    closed.some((child) => offset > outline.start(child) && offset < outline.end(child));
  refuse(
    outline,
    faultsOf(outline, node).find((fault) => !isInside(fault)),
  );
}
