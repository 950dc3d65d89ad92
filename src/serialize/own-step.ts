/** The step of indentation that a text uses most. */
import { Kind, NO_NODE } from "../parse/nodes.js";
import type { Outline } from "../parse/outline.js";
import { memberIndent } from "./habits.js";

/** The kinds of node that show a step, the most reliable first. A dash is often indented less than a key is. */
const WITNESSES: readonly Kind[] = [Kind.BlockMap, Kind.BlockArray, Kind.Map, Kind.BlockScalar];

/** The indentation of the first line inside a value, and that of its key or opening bracket's line. */
function indentsOf(outline: Outline, node: number, parent: number): [inner: string | undefined, outer: string] {
  const { source } = outline;
  const [first] = outline.isCollection(node) ? outline.children(node) : [];
  const ownLine = first === undefined ? undefined : memberIndent(outline, first, node);
  const isScalar = outline.kind(node) === Kind.BlockScalar;
  if (!outline.isBlock(node) && !isScalar) return [ownLine, source.lineIndent(outline.start(node))];
  if (parent === NO_NODE || !outline.isMap(parent)) return [undefined, ""];
  const keyStart = outline.memberStart(node, parent);
  const inner = isScalar ? /[\r\n]( *)[^ \r\n]/.exec(outline.slice(node))?.[1] : ownLine;
  return [inner, " ".repeat(keyStart - source.lineStart(keyStart))];
}

/** Undefined if nothing is indented. */
export function ownStep(outlines: readonly Outline[]): string | undefined {
  const votes = new Map(WITNESSES.map((kind) => [kind, new Map<string, number>()]));
  const visit = (outline: Outline, node: number, parent: number): void => {
    const kind = outline.kind(node);
    const counts = votes.get(kind === Kind.Array ? Kind.Map : kind);
    if (!counts) return;
    const [inner, outer] = indentsOf(outline, node, parent);
    const step = inner?.startsWith(outer) ? inner.slice(outer.length) : "";
    const isUsable = (outline.format === "yaml" ? /^ +$/ : /^[ \t]+$/).test(step);
    if (isUsable) counts.set(step, (counts.get(step) ?? 0) + 1);
    if (outline.isCollection(node)) for (const child of outline.children(node)) visit(outline, child, node);
  };
  for (const outline of outlines) {
    if (outline.root !== NO_NODE) visit(outline, outline.root, NO_NODE);
  }
  const surest = [...votes.values()].find(({ size }) => size > 0) ?? [];
  return [...surest].sort(([, a], [, b]) => b - a)[0]?.[0];
}
