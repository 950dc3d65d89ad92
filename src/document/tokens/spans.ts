/**
 * The outline knows where the keys and scalars are, so no second grammar is needed: what lies between them is only
 * punctuation, comments, anchors and tags, which `gaps.ts` tells apart.
 */
import { Kind, NO_NODE } from "../../parse/nodes.js";
import type { Outline } from "../../parse/outline.js";
import { withActionsMasked } from "./actions.js";
import { splitGap } from "./gaps.js";
import { type TokenSpan, type TokenType, trimmedSpan } from "./token-span.js";

const HEADER_AND_COMMENT = /[|>][-+\d]*(?:[ \t]*#[^\r\n]*)?/y;

const FENCE_LENGTH = 3;

function valueType(outline: Outline, node: number): TokenType {
  const kind = outline.kind(node);
  const isText = kind === Kind.DoubleQuoted || kind === Kind.SingleQuoted || kind === Kind.BlockScalar;
  if (isText && outline.tagOf(node) === undefined) return "string";
  const value = outline.scalar(node);
  if (value === null) return "null";
  if (typeof value === "string") return "string";
  return typeof value === "boolean" ? "boolean" : "number";
}

/** An alias without an anchor is a broken scalar in the outline. */
function isWrittenAsAlias(outline: Outline, node: number): boolean {
  if (outline.kind(node) !== Kind.Broken) return outline.kind(node) === Kind.Alias;
  return outline.format === "yaml" && outline.text[outline.start(node)] === "*";
}

/** Where a scalar's own text starts. The header of a block scalar may have a comment, so it is left to the gap. */
function textStart(outline: Outline, node: number): number {
  HEADER_AND_COMMENT.lastIndex = outline.start(node);
  const hasHeader = outline.kind(node) === Kind.BlockScalar && HEADER_AND_COMMENT.test(outline.text);
  return hasHeader ? HEADER_AND_COMMENT.lastIndex : outline.start(node);
}

function* scalarSpans(outline: Outline): Generator<TokenSpan> {
  if (outline.root === NO_NODE) return;
  const keysAhead = new Set<number>();
  for (let node = outline.root; node < outline.after(outline.root); node++) {
    const isKey = keysAhead.delete(node);
    if (outline.isMap(node)) for (const child of outline.children(node)) keysAhead.add(outline.keyOf(child));
    if (outline.isCollection(node) || isWrittenAsAlias(outline, node)) continue;
    const type = isKey ? "key" : valueType(outline, node);
    yield* trimmedSpan(outline.text, { type, from: textStart(outline, node), to: outline.end(node) });
  }
}

/** The closing fence of front matter, and what follows it. */
function spansAfterFrontMatter({ text, to, textEnd }: Outline): TokenSpan[] {
  const hasFrontMatter = to < textEnd && text.slice(0, to).trim() !== "";
  const fenceEnd = hasFrontMatter ? to + FENCE_LENGTH : to;
  const spans: TokenSpan[] = [
    { type: "punctuation", from: to, to: fenceEnd },
    { type: "body", from: fenceEnd, to: textEnd },
  ];
  return spans.flatMap((span) => trimmedSpan(text, span));
}

/** The spans of a document's text in order, with no regard to the actions of a template within and between them. */
export function spansOf(outline: Outline): TokenSpan[] {
  const spans: TokenSpan[] = [];
  const masked = withActionsMasked(outline);
  let at = outline.from;
  const passGap = (to: number): void => {
    const gap = masked.slice(at - outline.from, to - outline.from);
    for (const span of splitGap(gap, at, outline.format)) spans.push(...trimmedSpan(outline.text, span));
  };
  for (const scalar of scalarSpans(outline)) {
    passGap(scalar.from);
    spans.push(scalar);
    at = scalar.to;
  }
  passGap(outline.to);
  return spans.concat(spansAfterFrontMatter(outline));
}
