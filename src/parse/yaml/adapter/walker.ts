import { CST } from "yaml";
import { show } from "../../../base/errors.js";
import { columnOf, lineEnd } from "../../lines.js";
import { Kind, NodeTable } from "../../nodes.js";
import { type ReadSettings, tooDeep } from "../../settings.js";
import type { Fault, SourceText } from "../../source-text.js";
import { type Properties, YamlDetails } from "../outline.js";
import { CORE_TAG } from "../schema.js";

/** What the documents of one stream share while they are built. */
export interface StreamContext {
  readonly source: SourceText;
  readonly settings: ReadSettings;
  /** The length of the byte order mark that `yaml` was not shown. */
  readonly shift: number;
  aliasExpansion: number;
}

/** What stands before a node. */
interface Head {
  indicatorEnd: number;
  properties: Properties | undefined;
  /** The offset of the first indicator, anchor or tag, or -1. */
  start: number;
}

interface Anchor {
  readonly node: number;
  /** With aliases expanded; undefined while the node is still open. */
  size?: number;
  height?: number;
}

const SCALAR_KINDS = {
  scalar: Kind.Plain,
  "single-quoted-scalar": Kind.SingleQuoted,
  "double-quoted-scalar": Kind.DoubleQuoted,
} as const;

/** Turns the concrete syntax tree of one document into outline nodes, and resolves its aliases. */
export class OutlineBuilder {
  readonly table = new NodeTable();
  readonly details = new YamlDetails();
  readonly faults: Fault[] = [];
  /** Whether `yaml` complained about a scalar; its composer has the last word on that. */
  doubtsScalar = false;
  private readonly anchors = new Map<string, Anchor>();
  /** Maps, and lists of nothing but maps: what a merge key can take. */
  private readonly maps = new Set<number>();
  private readonly mapLists = new Set<number>();
  private depth = 0;
  private deepest = 0;

  constructor(
    private readonly stream: StreamContext,
    private readonly tagHandles: ReadonlyMap<string, string>,
  ) {}

  build(document: CST.Document): void {
    this.node(document.value, this.head(document.start), -1, document.offset + this.stream.shift);
  }

  private head(tokens: readonly CST.SourceToken[] | undefined): Head {
    const head: Head = { indicatorEnd: -1, properties: undefined, start: -1 };
    for (const { type, offset, source } of tokens ?? []) {
      const start = offset + this.stream.shift;
      const end = start + source.length;
      if (type === "anchor" || type === "tag") {
        const named = type === "anchor" ? { anchor: source.slice(1) } : { tag: source, tagName: this.tagName(source) };
        head.properties = { start, ...head.properties, ...named, end };
      } else if (type.endsWith("-ind") || type === "doc-start") head.indicatorEnd = end;
      else continue;
      if (head.start < 0) head.start = start;
    }
    return head;
  }

  private tagName(tag: string): string {
    if (tag.startsWith("!<")) return tag.slice(2, -1);
    const handle = tag.slice(0, tag.lastIndexOf("!") + 1);
    const prefix = tag === "!" ? undefined : this.tagHandles.get(handle);
    return (prefix ?? (handle === "!!" ? CORE_TAG : handle)) + tag.slice(handle.length);
  }

  private add(kind: Kind, start: number, end: number, head: Head, outerColumn: number): number {
    const node = this.table.add(kind, start, end);
    this.details.indicatorEnds.push(head.indicatorEnd);
    this.details.outerColumns.push(outerColumn);
    this.details.memberStarts.push(head.start < 0 ? start : head.start);
    this.details.keys.push(-1);
    if (head.properties) this.details.properties.set(node, head.properties);
    if (kind === Kind.Alias || head.properties?.anchor !== undefined) this.details.references.push(node);
    return node;
  }

  /** Adds a node and its subtree. Without a token it is empty, and stands after its head or at `emptyAt`. */
  private node(token: CST.Token | null | undefined, head: Head, outerColumn: number, emptyAt: number): number {
    const name = token?.type === "alias" ? undefined : head.properties?.anchor;
    if (name === undefined) return this.content(token, head, outerColumn, emptyAt);
    const anchor: Anchor = { node: this.table.count };
    const [expansion, deepest] = [this.stream.aliasExpansion, this.deepest];
    this.anchors.set(name, anchor);
    this.details.anchorNames.add(name);
    this.deepest = this.depth;
    this.content(token, head, outerColumn, emptyAt);
    anchor.size = this.table.count - anchor.node + this.stream.aliasExpansion - expansion;
    anchor.height = this.deepest - this.depth;
    this.deepest = Math.max(deepest, this.deepest);
    return anchor.node;
  }

  private content(token: CST.Token | null | undefined, head: Head, outerColumn: number, emptyAt: number): number {
    const start = (token?.offset ?? 0) + this.stream.shift;
    switch (token?.type) {
      case "scalar":
      case "single-quoted-scalar":
      case "double-quoted-scalar": {
        if (token.source === "") break;
        const node = this.add(SCALAR_KINDS[token.type], start, start + token.source.length, head, outerColumn);
        const needsDecoding = token.type === "scalar" ? /\n|^[\t,%|>@`]/ : /[\n\\]|.''|^(["'])(?!.*\1$)/s;
        if (needsDecoding.test(token.source)) this.decode(node, token);
        return node;
      }
      case "alias":
        return this.alias(token.source, start, { ...head, properties: undefined }, outerColumn);
      case "block-scalar":
        return this.blockScalar(token, head, outerColumn);
      case "block-map":
      case "block-seq":
        return this.blockCollection(token, head, outerColumn);
      case "flow-collection":
        return this.flowCollection(token, head, outerColumn);
    }
    const at = head.properties?.end ?? (head.indicatorEnd < 0 ? emptyAt : head.indicatorEnd);
    return this.add(Kind.Empty, at, at, head, outerColumn);
  }

  private decode(node: number, token: CST.FlowScalar | CST.BlockScalar): void {
    const doubt = (): void => {
      this.doubtsScalar = true;
    };
    this.details.strings.set(node, CST.resolveAsScalar(token, true, doubt).value);
  }

  private alias(source: string, start: number, head: Head, outerColumn: number): number {
    const end = start + source.length;
    const anchor = this.anchors.get(source.slice(1));
    if (anchor?.size === undefined) {
      const message = anchor
        ? `The alias ${show(source)} stands inside its own anchor, which makes an endless value`
        : `No anchor comes before the alias ${show(source)}; define it first, or put the text in quotes`;
      this.faults.push({ code: "INVALID_ALIAS", message, offset: start, end });
      return this.add(Kind.Broken, start, end, head, outerColumn);
    }
    const { maxAliasExpansion } = this.stream.settings;
    this.stream.aliasExpansion += anchor.size;
    if (this.stream.aliasExpansion > maxAliasExpansion) {
      const message = `Aliases add more than ${maxAliasExpansion} nodes; raise maxAliasExpansion to allow it`;
      throw this.stream.source.error({ code: "MAX_ALIAS_EXPANSION", message, offset: start });
    }
    this.reach(this.depth + (anchor.height ?? 0), start);
    const node = this.add(Kind.Alias, start, end, head, outerColumn);
    this.details.aliasTargets.set(node, anchor.node);
    return node;
  }

  private blockScalar(token: CST.BlockScalar, head: Head, outerColumn: number): number {
    const start = token.offset + this.stream.shift;
    const props = token.props as CST.SourceToken[];
    const header = props[0]?.source ?? "";
    const bodyStart = props.reduce((at, prop) => at + prop.source.length, start);
    const body = token.source;
    const lastText = lastIndexOfText(body);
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
    const node = this.add(Kind.BlockScalar, start, end, head, outerColumn);
    this.details.blockScalars.set(node, { headerEnd: start + header.length, indent });
    this.decode(node, token);
    return node;
  }

  private reach(depth: number, offset: number): void {
    const { source, settings } = this.stream;
    if (depth > settings.maxDepth)
      throw source.error({ code: "MAX_DEPTH", message: tooDeep(settings.maxDepth), offset });
    this.deepest = Math.max(this.deepest, depth);
  }

  private open(kind: Kind, start: number, head: Head, outerColumn: number): number {
    this.reach(++this.depth, start);
    const node = this.add(kind, start, start, head, outerColumn);
    (kind <= Kind.Pair ? this.maps : this.mapLists).add(node);
    return node;
  }

  private close(node: number, end: number): number {
    this.table.finishCollection(node, end);
    this.depth--;
    return node;
  }

  /** Where an item starts, or -1 if it holds nothing but comments and commas. */
  private itemStart(item: CST.CollectionItem, head: Head): number {
    if (head.start >= 0) return head.start;
    const first = item.key ?? item.sep?.find((token) => token.type === "map-value-ind") ?? item.value;
    return first ? first.offset + this.stream.shift : -1;
  }

  private blockCollection(token: CST.BlockMap | CST.BlockSequence, head: Head, outerColumn: number): number {
    const isMap = token.type === "block-map";
    let [node, column, end] = [-1, 0, 0];
    for (const item of token.items as CST.CollectionItem[]) {
      const itemHead = this.head(item.start);
      const start = this.itemStart(item, itemHead);
      if (start < 0) continue;
      if (node < 0) {
        node = this.open(isMap ? Kind.BlockMap : Kind.BlockArray, start, head, outerColumn);
        column = columnOf(this.stream.source.text, start);
      }
      end = isMap ? this.entry(item, itemHead, start, column) : this.item(node, item.value, itemHead, start, column);
    }
    return node < 0 ? this.content(undefined, head, outerColumn, token.offset) : this.close(node, end);
  }

  private flowCollection(token: CST.FlowCollection, head: Head, column: number): number {
    const isMap = token.start.source === "{";
    let end = token.offset + this.stream.shift + 1;
    const node = this.open(isMap ? Kind.Map : Kind.Array, end - 1, head, column);
    for (const item of token.items) {
      const itemHead = this.head(item.start);
      const start = this.itemStart(item, itemHead);
      if (start < 0) continue;
      if (isMap) end = this.entry(item, itemHead, start, column);
      else if (item.sep || itemHead.indicatorEnd >= 0) {
        const pair = this.open(Kind.Pair, start, this.head(undefined), column);
        end = this.entry(item, itemHead, start, column);
        this.close(pair, end);
      } else end = this.item(node, item.value, itemHead, start, column);
    }
    const [closer] = token.end;
    return this.close(node, closer?.type.startsWith("flow-") ? closer.offset + this.stream.shift + 1 : end);
  }

  /** Adds an array item and returns its end. */
  private item(array: number, token: CST.Token | undefined, head: Head, start: number, column: number): number {
    const node = this.node(token, head, column, start);
    if (!this.maps.has(this.details.aliasTargets.get(node) ?? node)) this.mapLists.delete(array);
    return this.table.endOf(node);
  }

  /** Adds a key and its value, and returns their end. */
  private entry(item: CST.CollectionItem, head: Head, start: number, column: number): number {
    const key = this.node(item.key, head, column, start);
    const valueHead = this.head(item.sep);
    if (item.value && valueHead.indicatorEnd < 0 && head.indicatorEnd >= 0) {
      // `yaml` would drop this value without a word.
      const message = 'A ":" is missing between the "?" key and this value';
      this.faults.push({ code: "INVALID_YAML", message, offset: item.value.offset + this.stream.shift });
    }
    const node = this.node(item.value, valueHead, column, this.table.endOf(key));
    this.details.keys[node] = key;
    this.details.memberStarts[node] = start;
    if (item.key?.type === "scalar" && item.key.source === "<<" && head.properties?.tag === undefined) {
      const target = this.details.aliasTargets.get(node) ?? node;
      if (this.maps.has(target) || this.mapLists.has(target)) this.details.merges.add(node);
    }
    return this.table.endOf(node);
  }
}

function lastIndexOfText(body: string): number {
  let at = body.length - 1;
  while (at >= 0 && " \r\n".includes(body.charAt(at))) at--;
  return at;
}
