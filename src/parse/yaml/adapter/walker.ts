import { CST } from "yaml";
import { indentBefore, lineEnd } from "../../lines.js";
import { Kind } from "../../nodes.js";
import type { OutlineBuilder } from "../builder.js";
import { ABSENT } from "../details.js";
import { Cursor } from "../scanner/cursor.js";
import { isFlowKind, scanRun, type YamlRun } from "../scanner/runs.js";
import { PropertySpans } from "../sink.js";
import type { Stream } from "../stream.js";
import { MissingChars } from "./missing-chars.js";
import { STAND_IN_SCALAR } from "./tokens.js";

/** The tokens before a node: its indicator, anchor and tag, among white space and comments. */
type HeadTokens = readonly CST.SourceToken[];

const SCALAR_KINDS = {
  scalar: Kind.Plain,
  "single-quoted-scalar": Kind.SingleQuoted,
  "double-quoted-scalar": Kind.DoubleQuoted,
} as const;

const isIndicator = ({ type }: CST.SourceToken): boolean => type.endsWith("-ind") || type === "doc-start";

const isProperty = ({ type }: CST.SourceToken): boolean => type === "anchor" || type === "tag";

/** Where an item starts, or `ABSENT` if it holds nothing but comments and commas. */
function itemStart({ start, key, sep, value }: CST.CollectionItem): number {
  const head = start.find((token) => isIndicator(token) || isProperty(token));
  const first = head ?? key ?? sep?.find((token) => token.type === "map-value-ind") ?? value;
  return first ? first.offset : ABSENT;
}

/** Whether `yaml` has read a stand-in as the one whole member that it is meant to be. */
function isWholeStandIn({ key, sep, value }: CST.CollectionItem, kind: Kind): boolean {
  const scalar = kind === Kind.Map ? key : value;
  const hasColon = sep?.some((token) => token.type === "map-value-ind") ?? false;
  return scalar?.type === "scalar" && scalar.source === STAND_IN_SCALAR && hasColon === (kind === Kind.BlockMap);
}

/** `yaml` cuts an open quoted scalar at the end of a line, and then takes a last `\"` or `''` for the closing quote. */
function endsInEscapedQuote(source: string): boolean {
  const quote = source.charAt(0);
  if (!source.endsWith(quote)) return false;
  const escaper = quote === '"' ? "\\" : quote;
  let count = 0;
  for (let at = source.length - 2; at > 0 && source[at] === escaper; at--) count++;
  return count % 2 === 1;
}

/** Tells a builder the nodes in the concrete syntax tree of one document. At a stand-in, the scanner takes over. */
export class TreeWalker {
  /** The runs whose stand-ins were found in their place, and that the scanner has read there. */
  readonly scannedRuns = new Set<YamlRun>();
  /** A run that the scanner gave up on, which leaves the builder unusable. */
  failedRun: YamlRun | undefined = undefined;
  readonly missingChars: MissingChars;
  private readonly cursor: Cursor;
  private keyDepth = 0;

  constructor(
    private readonly stream: Stream,
    private readonly builder: OutlineBuilder,
    private readonly runsByStart: ReadonlyMap<number, YamlRun>,
    tagHandles: ReadonlyMap<string, string>,
  ) {
    this.missingChars = new MissingChars(stream.text);
    this.cursor = new Cursor(stream, builder);
    this.cursor.tagHandles = tagHandles;
  }

  walk(document: CST.Document): void {
    this.builder.member(document.offset);
    this.node(document.value, document.start, -1);
  }

  private head(tokens: HeadTokens): void {
    let properties: PropertySpans | undefined;
    for (const token of tokens) {
      const end = token.offset + token.source.length;
      if (isIndicator(token)) this.builder.indicator(token.offset, end);
      if (!isProperty(token)) continue;
      properties ??= new PropertySpans(token.offset);
      if (token.type === "anchor") properties.setAnchor(token.offset, end);
      else properties.setTag(token.offset, end);
    }
    if (properties) this.builder.properties(properties);
  }

  private node(token: CST.Token | null | undefined, head: HeadTokens, column: number): void {
    if (this.failedRun) return;
    this.head(head);
    if (token && "end" in token) this.missingChars.noteLeadingComment(token.end);
    switch (token?.type) {
      case "scalar":
      case "single-quoted-scalar":
      case "double-quoted-scalar":
        this.flowScalar(token, SCALAR_KINDS[token.type]);
        break;
      case "alias":
        this.builder.alias(token.offset, token.offset + token.source.length);
        break;
      case "block-scalar":
        this.blockScalar(token, column);
        break;
      case "block-map":
      case "block-seq":
        this.blockCollection(token);
        break;
      case "flow-collection":
        this.flowCollection(token, column);
        break;
      default:
        this.builder.empty();
    }
  }

  private flowScalar(token: CST.FlowScalar, kind: Kind): void {
    if (token.source === "") {
      this.builder.empty();
      return;
    }
    const end = token.offset + token.source.length;
    this.builder.scalar(kind, token.offset, end, false);
    if (kind !== Kind.Plain) this.missingChars.noteQuoted(token);
    if (kind !== Kind.Plain && endsInEscapedQuote(token.source)) {
      const message = "Missing closing quote: the last one is escaped, so it is part of the text";
      this.builder.fault({ code: "INVALID_STRING", message, offset: end - 1 });
    }
    // A line break, or in quotes also an escape or a missing closing quote.
    const needsDecoding = kind === Kind.Plain ? /\n/ : /[\n\\]|.''|^(["'])(?!.*\1$)/s;
    if (needsDecoding.test(token.source)) this.decode(token);
  }

  /** Faults are ignored here, since the composer reports them. */
  private decode(token: CST.FlowScalar | CST.BlockScalar): void {
    const { value } = CST.resolveAsScalar(token, true, () => {});
    // Reading a character joins the many pieces that the string was built from, which frees them.
    value.charCodeAt(0);
    this.builder.decoded(value);
  }

  private blockScalar(token: CST.BlockScalar, outerColumn: number): void {
    const start = token.offset;
    const props = token.props as CST.SourceToken[];
    const header = props[0]?.source ?? "";
    const bodyStart = props.reduce((at, prop) => at + prop.source.length, start);
    const body = token.source;
    let lastText = body.length - 1;
    while (lastText >= 0 && " \r\n".includes(body.charAt(lastText))) lastText--;
    const step = Number(/\d/.exec(header)?.[0] ?? 0);
    const firstText = body.search(/[^ \r\n]/);
    const ownIndent = step > 0 ? Math.max(outerColumn, 0) + step : firstText - body.lastIndexOf("\n", firstText) - 1;
    const indent = lastText < 0 && step === 0 ? outerColumn + 1 : ownIndent;
    // After the last text, lines still belong to the scalar if it keeps them or they are wider than its indentation.
    let end = lastText < 0 ? start + header.length : bodyStart + lineEnd(body, lastText);
    const rest = lastText < 0 ? 0 : body.indexOf("\n", lastText) + 1 || body.length;
    for (const line of body.slice(rest).matchAll(/( *)(?:\r?\n|(?<= )$)/g)) {
      const width = line[1]?.length ?? 0;
      if (header.includes("+") || (lastText >= 0 && width > indent)) end = bodyStart + rest + line.index + width;
    }
    this.builder.blockScalar(start, end, start + header.length, indent);
    this.decode(token);
  }

  private blockCollection(token: CST.BlockMap | CST.BlockSequence): void {
    const items: CST.CollectionItem[] = token.items;
    const first = items.find((item) => itemStart(item) !== ABSENT);
    if (!first) {
      this.builder.empty();
      return;
    }
    const kind = token.type === "block-map" ? Kind.BlockMap : Kind.BlockArray;
    const start = itemStart(first);
    const column = start - this.stream.source.lineStart(start);
    this.builder.open(kind, start, column);
    for (const item of items) this.member(item, kind, column);
    this.close(undefined);
  }

  private flowCollection(token: CST.FlowCollection, column: number): void {
    const kind = token.start.source === "{" ? Kind.Map : Kind.Array;
    this.builder.open(kind, token.offset, column);
    for (const item of token.items) this.member(item, kind, column);
    const [closer] = token.end;
    this.close(closer?.type.startsWith("flow-") ? closer.offset + 1 : undefined);
  }

  private close(end: number | undefined): void {
    if (!this.failedRun) this.builder.close(end);
  }

  private member(item: CST.CollectionItem, kind: Kind, column: number): void {
    if (isFlowKind(kind)) this.missingChars.noteLeadingComment(item.start);
    this.missingChars.noteLeadingComment(item.sep);
    const start = itemStart(item);
    if (start === ABSENT || this.failedRun) return;
    const run = this.runsByStart.get(start);
    // No run may lie within a key: its stand-in would hide from `yaml` that the key is too long or spans lines.
    const mayHoldRun = run !== undefined && this.keyDepth === 0 && isFlowKind(kind) === isFlowKind(run.kind);
    if (mayHoldRun && isWholeStandIn(item, kind)) {
      if (scanRun(this.cursor, run, kind, column)) this.scannedRuns.add(run);
      else this.failedRun = run;
      return;
    }
    this.builder.member(start);
    if (kind === Kind.BlockMap && !item.key && (indentBefore(this.stream.text, start)?.length ?? column) !== column) {
      // `yaml` checks the column of an entry only if it has a key.
      const message = "All entries of a map must start at the same column; check the indentation";
      this.builder.fault({ code: "BAD_INDENT", message, offset: start });
    }
    if (kind <= Kind.Pair) this.entry(item, column);
    else if (kind === Kind.Array && (item.sep || item.start.some(isIndicator))) {
      this.builder.open(Kind.Pair, start, column);
      this.builder.member(start);
      this.entry(item, column);
      this.close(undefined);
    } else this.node(item.value, item.start, column);
  }

  private entry({ start, key, sep = [], value }: CST.CollectionItem, column: number): void {
    this.keyDepth++;
    this.node(key, start, column);
    this.keyDepth--;
    if (value && start.some(isIndicator) && !sep.some(isIndicator)) {
      // `yaml` would drop this value without a word.
      const message = 'A ":" is missing between the "?" key and this value';
      this.builder.fault({ code: "INVALID_YAML", message, offset: value.offset });
    }
    this.node(value, sep, column);
  }
}
