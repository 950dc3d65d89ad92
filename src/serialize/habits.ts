/** The habits of a text that new text copies: its quotes, its keys, and its spacing between brackets. */

import { hasBreak, indentBefore, skipSpaces } from "../parse/lines.js";
import { Kind, NO_NODE } from "../parse/nodes.js";
import type { Outline } from "../parse/outline.js";

export type Quote = '"' | "'";

export interface KeyStyle {
  /** With the spaces around it. */
  readonly colon: string;
  /** Undefined where keys go without quotes if they can. */
  readonly quote: Quote | undefined;
  /** Whether keys that look like integers go without quotes too. */
  readonly bareIntegers?: boolean;
  /** Whether Ruby's `:symbol` keys do. */
  readonly bareSymbols?: boolean;
}

export interface FlowStyle {
  /** One level of indentation. */
  readonly step: string;
  readonly keys: KeyStyle;
  /** The usual quotes of strings. */
  readonly quote: Quote;
  /** After a comma on one line. */
  readonly space: string;
  /** Inside the brackets of a map or array on one line. */
  readonly mapPadding: string;
  readonly arrayPadding: string;
  readonly trailingComma: boolean;
}

/** A file's habits show early, and reading all of a large one would cost more than the edit. */
const SAMPLE_SIZE = 2000;

export function sampleNodes(outline: Outline): number[] {
  const { root } = outline;
  const count = root === NO_NODE ? 0 : Math.min(outline.after(root) - root, SAMPLE_SIZE);
  return Array.from({ length: count }, (_, index) => root + index);
}

export function quoteOf(outline: Outline, node: number): Quote | undefined {
  const kind = outline.kind(node);
  if (kind === Kind.Broken && outline.format === "yaml")
    return /^["']/.exec(outline.slice(node))?.[0] as Quote | undefined;
  if (kind === Kind.DoubleQuoted) return '"';
  return kind === Kind.SingleQuoted ? "'" : undefined;
}

/** Ruby reads such a plain scalar as a symbol, and a quoted one as a string. */
export const isSymbol = (text: string): boolean => /^:[A-Za-z_][\w-]*[?!]?$/.test(text);

function usualQuote(outline: Outline, nodes: readonly number[]): Quote {
  const count = (quote: Quote): number => nodes.filter((node) => quoteOf(outline, node) === quote).length;
  return count("'") > count('"') ? "'" : '"';
}

/** How the keys of a map with entries are written. */
export function keyStyleOf(outline: Outline, map: number, children: readonly number[]): KeyStyle {
  // A value that is missing shows nothing of the space after a colon.
  const isMissing = (child: number): boolean => outline.kind(child) === Kind.Broken && outline.slice(child) === "";
  const last = children.findLast((child) => !isMissing(child)) ?? (children.at(-1) as number);
  const keys = children.slice(-50).map((child) => outline.keyOf(child));
  const between = outline.skeleton.slice(outline.end(outline.keyOf(last)), outline.start(last));
  const isSimple = outline.format !== "yaml" && !isMissing(last) && /^[ \t]*:[ \t]*$/.test(between);
  const colon = isSimple ? between.replace(/[ \t]+/g, " ") : ": ";
  const bare = keys.filter((key) => quoteOf(outline, key) === undefined && outline.kind(key) !== Kind.Broken);
  const isTight = outline.format === "yaml" && !outline.isBlock(map) && between === ":" && bare.length === 0;
  const bareIntegers = bare.some((key) => /^\d+$/.test(outline.slice(key)));
  const bareSymbols = bare.some((key) => isSymbol(outline.slice(key)));
  const quote = bare.length > 0 ? undefined : usualQuote(outline, keys);
  return { colon: isTight ? ":" : colon, quote, bareIntegers, bareSymbols };
}

/** The indentation of a member that starts a line. */
export function memberIndent(outline: Outline, node: number, parent: number): string | undefined {
  return indentBefore(outline.skeleton, outline.memberStart(node, parent));
}

/** The indentation of the first of `children` that starts a line. */
export function firstMemberIndent(outline: Outline, children: readonly number[], parent: number): string | undefined {
  for (const child of children) {
    const indent = memberIndent(outline, child, parent);
    if (indent !== undefined) return indent;
  }
  return undefined;
}

/** Whether `last`, the last item of an array, is a map (or array) in brackets whose members start on its first line. */
export function followsOneLineItem(outline: Outline, last: number | undefined, isMap: boolean): boolean {
  if (last === undefined || outline.kind(last) !== (isMap ? Kind.Map : Kind.Array)) return false;
  return outline.hasChildren(last) && !hasBreak(outline.skeleton.slice(outline.start(last), outline.start(last + 1)));
}

function readFlowStyle(outline: Outline): FlowStyle {
  const text = outline.skeleton;
  const nodes = sampleNodes(outline);
  const found: { -readonly [Name in keyof FlowStyle]?: FlowStyle[Name] | undefined } = {};
  for (const node of nodes) {
    const kind = outline.kind(node);
    if ((kind !== Kind.Map && kind !== Kind.Array) || !outline.hasChildren(node)) continue;
    const first = kind === Kind.Map ? outline.after(node + 1) : node + 1;
    if (kind === Kind.Map) found.keys ??= keyStyleOf(outline, node, outline.children(node));
    const opening = text.slice(outline.start(node) + 1, outline.memberStart(first, node));
    if (!hasBreak(opening)) {
      found[kind === Kind.Map ? "mapPadding" : "arrayPadding"] ??= opening.startsWith(" ") ? " " : "";
      const comma = skipSpaces(text, outline.end(first));
      if (text.charAt(comma) === "," && text.charAt(comma + 1) !== "," && outline.after(first) < outline.after(node))
        found.space ??= text.charAt(comma + 1) === " " ? " " : "";
    } else if (found.step === undefined) {
      const [outer, inner] = [outline.source.lineIndent(outline.start(node)), memberIndent(outline, first, node)];
      if (inner?.startsWith(outer)) found.step = inner.slice(outer.length);
      const last = outline.children(node).at(-1) as number;
      found.trailingComma = outline.format !== "json" && text.charAt(skipSpaces(text, outline.end(last))) === ",";
    }
  }
  const isYaml = outline.format === "yaml";
  const quote = isYaml || outline.format === "json5" ? usualQuote(outline, nodes) : '"';
  const keys = found.keys ?? { colon: found.space === "" && !isYaml ? ":" : ": ", quote: isYaml ? undefined : quote };
  return {
    step: found.step ?? "  ",
    keys,
    quote,
    space: found.space ?? (keys.colon.endsWith(" ") ? " " : ""),
    mapPadding: found.mapPadding ?? "",
    arrayPadding: found.arrayPadding ?? "",
    trailingComma: found.trailingComma ?? false,
  };
}

/** Remembers what `read` finds for each outline. */
export function perOutline<Source extends Outline, Result>(
  read: (outline: Source) => Result,
): (outline: Source) => Result {
  const known = new WeakMap<Source, Result>();
  return (outline) => {
    if (!known.has(outline)) known.set(outline, read(outline));
    return known.get(outline) as Result;
  };
}

const lenders = new WeakMap<Outline, Outline>();

/** Makes new text in `outline` follow the habits of `lender`, a text of its format. */
export function lendHabits(lender: Outline, outline: Outline): void {
  lenders.set(outline, lenders.get(lender) ?? lender);
}

/** Like `perOutline`, but an outline that borrows its habits gets the result for its lender. */
export function perHabits<Source extends Outline, Result>(
  read: (outline: Source) => Result,
): (outline: Source) => Result {
  const known = perOutline(read);
  return (outline) => known((lenders.get(outline) as Source | undefined) ?? outline);
}

export const flowStyleOf: (outline: Outline) => FlowStyle = /* @__PURE__ */ perHabits(readFlowStyle);
