/** How wide the nodes of a document are when they are written as `[1, 2]`, `{ a: 1 }` and `!tag &anchor value`. */
import { hasBreak, lineEnd } from "../../../parse/lines.js";
import { Kind } from "../../../parse/nodes.js";
import type { YamlOutline } from "../../../parse/yaml/outline.js";
import { applyEdits } from "../../text-edits.js";
import type { FormatSettings } from "../settings.js";
import { requoting } from "./quotes.js";

/** YAML allows 1,024 characters for a key without `?`. */
const MAX_SIMPLE_KEY_LENGTH = 1000;

export const hasProperties = (outline: YamlOutline, node: number): boolean =>
  outline.headEnd(node) !== outline.indicatorEnd(node);

/** A node's tag and anchor, on one line. */
export const propertiesText = (outline: YamlOutline, node: number): string =>
  outline.text.slice(outline.outerStart(node), outline.headEnd(node)).replace(/[ \t\r\n]+/g, " ");

/** Whether nothing at all is written for a node. */
export const isLeftOut = (outline: YamlOutline, node: number): boolean =>
  outline.kind(node) === Kind.Empty && !hasProperties(outline, node);

/** The colon after a key. An alias needs a space before it, or the colon would be a part of its name. */
export const keyColon = (outline: YamlOutline, key: number): string => (outline.kind(key) === Kind.Alias ? " :" : ":");

/** Whether a key can stand before its colon without a `?`, and may be spelled anew. */
export function isSimpleKey(outline: YamlOutline, key: number): boolean {
  const kind = outline.kind(key);
  const isOneToken = !outline.isCollection(key) && kind !== Kind.BlockScalar && kind !== Kind.Empty;
  const text = outline.text.slice(outline.outerStart(key), outline.end(key));
  return isOneToken && text.length < MAX_SIMPLE_KEY_LENGTH && !hasBreak(text);
}

interface NodeWidth {
  /** Up to the first line break that cannot be avoided. */
  readonly width: number;
  /**
   * A comment or a scalar over several lines is an `own` break of each collection around it, up to the nearest key.
   * Beyond that key it is an `inner` one, and a collection needs room only for what comes before it.
   */
  readonly breaks: "none" | "inner" | "own";
  /**
   * False for the rare collection with a key that is not simple, an empty item, or a comment after a tag. It keeps its
   * line breaks.
   */
  readonly isRegular: boolean;
}

const IRREGULAR: NodeWidth = { width: 1, breaks: "own", isRegular: false };
const BROKEN_UP: NodeWidth = { width: 1, breaks: "own", isRegular: true };

export class Widths {
  /** The end of the last comment that `moveComment` was told of. */
  movedCommentEnd = 0;
  private readonly known = new Map<number, NodeWidth>();

  constructor(
    private readonly outline: YamlOutline,
    private readonly settings: FormatSettings,
  ) {}

  /** The width of a node without its tag and anchor. */
  of(node: number): NodeWidth {
    if (!this.outline.isCollection(node)) return this.ofScalar(node);
    const measure = this.known.get(node) ?? this.ofCollection(node, this.outline.start(node));
    this.known.set(node, measure);
    return measure;
  }

  /** Measures a collection anew, without the comment after its bracket, which has gone to the line of its key. */
  moveComment(node: number, commentEnd: number): void {
    this.movedCommentEnd = commentEnd;
    this.known.set(node, this.ofCollection(node, commentEnd));
  }

  /** The width of a node's tag and anchor, with the space after them. */
  ofProperties(node: number): number {
    return hasProperties(this.outline, node) ? this.settings.style.widthOf(propertiesText(this.outline, node)) + 1 : 0;
  }

  /** The width of a key with its colon and the space after that. */
  ofKey(key: number): number {
    return this.ofProperties(key) + this.of(key).width + keyColon(this.outline, key).length + 1;
  }

  /** Whether the content of a node fits at `column`, with `suffix` after it. */
  fits(node: number, column: number, suffix: number): boolean {
    const { width, breaks } = this.of(node);
    return column + width + (breaks === "none" ? suffix : 0) <= this.settings.width;
  }

  /** Whether a value stays on the line of its key. A scalar of one line does, however long it is. */
  fitsBesideKey(node: number, column: number, suffix: number): boolean {
    const { outline } = this;
    const contentColumn = column + this.ofProperties(node);
    if (outline.isBlock(node)) return hasProperties(outline, node) && contentColumn - 1 <= this.settings.width;
    const headerEnd = outline.blockScalarOf(node)?.headerEnd;
    if (headerEnd !== undefined) return contentColumn + headerEnd - outline.start(node) <= this.settings.width;
    return (!outline.isCollection(node) && !hasBreak(outline.slice(node))) || this.fits(node, contentColumn, suffix);
  }

  private ofScalar(node: number): NodeWidth {
    const start = this.outline.start(node);
    const edits = requoting(this.outline, node, this.settings.style).map((edit) => ({
      ...edit,
      offset: edit.offset - start,
    }));
    const text = edits.length > 0 ? applyEdits(this.outline.slice(node), edits) : this.outline.slice(node);
    const breaks = hasBreak(text) ? "own" : "none";
    const firstLine = breaks === "none" ? text : text.slice(0, lineEnd(text, 0)).trimEnd();
    return { width: this.settings.style.widthOf(firstLine), breaks, isRegular: true };
  }

  private ofCollection(node: number, from: number): NodeWidth {
    const { outline } = this;
    const children = outline.children(node);
    const members = children.map((child) => this.ofMember(node, child));
    if (members.some(({ isRegular }) => !isRegular)) return IRREGULAR;
    if (outline.kind(node) === Kind.Pair) return members[0] as NodeWidth;
    const gapStarts = [from, ...children.map((child) => outline.end(child))];
    const gapEnds = [...children.map((child) => outline.memberStart(child)), outline.end(node)];
    const hasComments = gapStarts.some((start, index) => this.hasComment(start, gapEnds[index] as number));
    if (hasComments || members.some(({ breaks }) => breaks === "own")) return BROKEN_UP;

    const bracket = outline.isMap(node) && children.length > 0 ? 2 : 1;
    let width = bracket;
    for (const [index, member] of members.entries()) {
      width += member.width + (index > 0 ? ", ".length : 0);
      if (member.breaks === "inner") return { ...member, width };
    }
    return { width: width + bracket, breaks: "none", isRegular: true };
  }

  private ofMember(parent: number, value: number): NodeWidth {
    const { outline } = this;
    const content = this.of(value);
    const width = this.ofProperties(value) + content.width;
    const isEmpty = outline.kind(value) === Kind.Empty;
    if (!content.isRegular || this.hasComment(outline.outerStart(value), outline.start(value))) return IRREGULAR;
    if (!outline.isMap(parent)) return isEmpty ? IRREGULAR : { ...content, width };

    const key = outline.keyOf(value);
    if (!isSimpleKey(outline, key) || this.hasComment(outline.memberStart(value), outline.start(key))) return IRREGULAR;
    const hasComment = this.hasComment(outline.end(key), outline.outerStart(value));
    if (isEmpty) {
      const isBareKey = outline.kind(parent) === Kind.Map && isLeftOut(outline, value) && !hasComment;
      return isBareKey ? { ...content, width: this.ofProperties(key) + this.of(key).width } : IRREGULAR;
    }
    if (hasComment) return { ...content, width: this.ofKey(key) - 1, breaks: "inner" };
    return { ...content, width: this.ofKey(key) + width, breaks: content.breaks === "none" ? "none" : "inner" };
  }

  private hasComment(from: number, to: number): boolean {
    return /(?:^|[ \t\r\n])#/.test(this.outline.text.slice(from, to));
  }
}
