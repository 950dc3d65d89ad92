/** The outline tells what the lines above the cursor mean. The cursor's own line may be half typed, so it is read here. */
import type { PathStep } from "../../base/path.js";
import { firstIndexWhere } from "../../base/search.js";
import { Line } from "../../parse/broken/line.js";
import { isClosing, isOpening, type LineToken, lineTokens } from "../../parse/broken/line-tokens.js";
import { NO_NODE } from "../../parse/nodes.js";
import type { Outline } from "../../parse/outline.js";
import { type CursorLevel, newLevel } from "./level.js";
import { atLineStart } from "./line-start.js";

/** What belongs at a cursor: a key of the map at `path`, or the value at `path`. */
export interface CursorContext {
  readonly path: PathStep[];
  readonly expects: "key" | "value";
}

const START_MARKER = /^---(?:\s|$)/;

/** Follows the tokens of one line through the collections that they open and close. */
class LineReader {
  /** The last token, if it could be a key. */
  private key: LineToken | undefined;
  /** Whether the line has had a `-`, a `:` or an opening bracket, after which a value is expected rather than a key. */
  private hasValue = false;

  constructor(
    private readonly outline: Outline,
    private readonly line: Line,
    private readonly levels: CursorLevel[],
  ) {}

  take(token: LineToken): void {
    const level = this.levels.at(-1);
    if (token.type === ":") this.enterValue(token);
    else if (token.type === "-") this.enterItem(token);
    else if (token.type === ",") {
      if (level) level.step = undefined;
    } else if (isClosing(token)) {
      if (level?.isFlow) this.levels.pop();
    } else if (token.type !== "?") {
      if (level?.isFlow && !level.isMap) level.step ??= level.count++;
      if (isOpening(token)) this.levels.push(newLevel({ isMap: token.type === "{", isFlow: true, column: 0 }));
      this.hasValue ||= isOpening(token);
    }
    this.key = token.type === "word" || token.type === "quoted" ? token : undefined;
  }

  /** `isInKey` tells that the text at the cursor has a colon after it. */
  context(isInKey: boolean): CursorContext {
    const path = this.levels.flatMap(({ step }) => step ?? []);
    const level = this.levels.at(-1);
    if (level && level.step === undefined)
      return level.isMap ? { path, expects: "key" } : { path: [...path, level.count], expects: "value" };
    const isBlock = this.outline.format === "yaml" && !level?.isFlow;
    const mayStartMap = isBlock && (!this.hasValue || (isInKey && !level?.isMap));
    return { path, expects: mayStartMap ? "key" : "value" };
  }

  private enterValue(colon: LineToken): void {
    const { key, levels } = this;
    let level = levels.at(-1);
    const isSecondColon = level?.isMap && level.step !== undefined && (level.isFlow || this.hasValue);
    const canStartMap = this.outline.format === "yaml" && !level?.isFlow;
    if (isSecondColon || (!level?.isMap && !canStartMap)) return;
    if (!level?.isMap || level.step !== undefined) {
      if (level) level.step ??= level.count++;
      level = newLevel({ isMap: true, isFlow: false, column: (key ?? colon).start - this.line.from });
      levels.push(level);
    }
    level.step = key ? this.keyText(key) : "";
    this.hasValue = true;
  }

  private enterItem(dash: LineToken): void {
    let level = this.levels.at(-1);
    if (level?.isMap && this.hasValue) return;
    if (!level || level.isMap || level.step !== undefined) {
      level = newLevel({ isMap: false, isFlow: false, column: dash.start - this.line.from });
      this.levels.push(level);
    }
    level.step = level.count++;
    this.hasValue = true;
  }

  private keyText({ type, start, end }: LineToken): string {
    const { outline } = this;
    if (type === "word") return outline.text.slice(start, end);
    const inner = outline.text.slice(start + 1, end - 1);
    const node = /[\\']/.test(inner) ? scalarAt(outline, start) : undefined;
    return node === undefined ? inner : outline.keyText(node);
  }
}

/** The key or scalar whose text starts at `start`. */
function scalarAt(outline: Outline, start: number): number | undefined {
  const { root } = outline;
  const count = root === NO_NODE ? 0 : outline.after(root) - root;
  const node = root + firstIndexWhere(count, (index) => outline.start(root + index) > start) - 1;
  return node >= root && outline.start(node) === start && !outline.isCollection(node) ? node : undefined;
}

/** Where the tokens of a line start: after a `---`, or after the end of a comment that began above. */
function tokensStart(outline: Outline, line: Line): number {
  if (outline.format === "yaml")
    return line.indent === 0 && START_MARKER.test(line.content) ? line.start + 3 : line.start;
  const opening = outline.text.lastIndexOf("/*", line.from - 1);
  if (opening < 0 || opening >= line.from) return line.start;
  const closing = outline.text.indexOf("*/", opening + 2);
  return closing >= line.from && opensComment(outline.text, opening) ? Math.min(closing + 2, line.end) : line.start;
}

/** Whether the characters at `offset` are outside the strings and the line comment of their line. */
function opensComment(text: string, offset: number): boolean {
  const line = new Line(text, offset);
  const last = lineTokens(text, line.start, line.end, false).findLast(({ start }) => start < offset);
  const end = last?.end ?? line.start;
  return end <= offset && !text.slice(end, offset + 1).includes("//");
}

export function contextAt(outline: Outline, offset: number): CursorContext | undefined {
  if (!(Number.isInteger(offset) && offset >= outline.from && offset <= outline.to)) return undefined;
  const { text } = outline;
  const line = new Line(text, text.startsWith("\r\n", offset - 1) ? offset - 1 : offset);
  const { levels, scalarEnd } = atLineStart(outline, line, Math.max(Math.min(offset, line.start) - line.from, 0));
  if (scalarEnd !== undefined && offset <= scalarEnd)
    return { path: levels.flatMap(({ step }) => step ?? []), expects: "value" };
  const from = Math.max(scalarEnd ?? tokensStart(outline, line), outline.from);
  const depth = levels.filter(({ isFlow }) => isFlow).length;
  const tokens = lineTokens(text, from, line.end, outline.format === "yaml", depth);
  const reader = new LineReader(outline, line, levels);
  const passed = tokens.filter(({ start }) => start < offset);
  for (const token of passed) reader.take(token);
  const isInKey = tokens.slice(passed.length, passed.length + 2).some(({ type }) => type === ":");
  return reader.context(isInKey);
}
