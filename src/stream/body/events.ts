import { RAISE_MAX_BYTES } from "../../base/advice.js";
import { OrdocError, type Position } from "../../base/errors.js";
import { faultIn } from "../../parse/json/check.js";
import { BOM } from "../../parse/lines.js";
import { tooLarge } from "../../parse/settings.js";
import type { Rewriter } from "../rewriting/rewriter.js";
import { FramedRewriter, moveError } from "./framed-rewriter.js";

interface EventLine {
  readonly start: Position;
  /** The field's name with its colon and space, if the field is `data`; otherwise "". */
  readonly prefix: string;
  readonly content: string;
  eol: string;
}

const DATA_PREFIX = /^data(?:: ?|$)/;

/**
 * The start of a map or an array. An array is told by its first item, so that `[DONE]` is none. Items such as `NaN`
 * count too, so that such broken JSON is refused rather than passed on as text.
 */
const STARTS_JSON_COLLECTION = /^\s*(?:\{|\[\s*(?:$|[[\]{"'\d]|-\d|-?(?:true|false|null|NaN|Infinity|undefined)\b))/;

/**
 * Whether data must go through the rules: JSON does, and so does broken JSON with a map in it, which then fails rather
 * than let its entries through. All else is plain text.
 */
function isForRules(data: string): boolean {
  const holdsMap = data.includes("{") && (STARTS_JSON_COLLECTION.test(data) || /\{\s*"/.test(data));
  if (holdsMap) return true;
  const fault = faultIn(data, "json");
  // What is too deep to be checked may well be JSON.
  return fault === undefined || fault.code === "MAX_DEPTH";
}

const isData = ({ prefix }: EventLine): boolean => prefix !== "";

const isEventName = ({ prefix, content }: EventLine): boolean => prefix === "" && content.startsWith("event:");

const lineText = ({ prefix, content, eol }: EventLine): string => prefix + content + eol;

/** The place in the body of a position in the joined contents of `lines`. */
function positionIn(lines: readonly EventLine[], { line, column }: Position): Position {
  const { start, prefix } = lines[line - 1] as EventLine;
  const width = prefix.length + column - 1;
  return { offset: start.offset + width, line: start.line, column: start.column + width };
}

/** Server-sent events. An event is held from its name or its data to its end, and all other lines pass at once. */
export class EventRewriter extends FramedRewriter {
  private held: EventLine[] = [];
  /** The line that has not ended yet. */
  private open = "";
  private openStart: Position = { offset: 0, line: 1, column: 1 };
  private followsReturn = false;

  constructor(
    private readonly createRewriter: () => Rewriter,
    private readonly maxBytes: number,
  ) {
    super();
  }

  protected get end(): Position {
    const { offset, line, column } = this.openStart;
    return { offset: offset + this.open.length, line, column: column + this.open.length };
  }

  protected writeText(text: string, isLast: boolean): void {
    const lead = this.takeLead(text);
    let at = lead.length;
    const previous = this.held.at(-1);
    if (previous) previous.eol += lead;
    else this.emit(lead);
    const lineBreak = /\r\n?|\n/g;
    lineBreak.lastIndex = at;
    for (let found = lineBreak.exec(text); found; found = lineBreak.exec(text)) {
      this.extendLine(text.slice(at, found.index));
      this.emit(this.endLine(found[0]));
      at = lineBreak.lastIndex;
    }
    this.extendLine(text.slice(at));
    if (text !== "") this.followsReturn = text.endsWith("\r");
    // Browsers drop an event that is cut off, but other clients do not.
    if (isLast) this.emit(this.endLine("") + this.endEvent());
  }

  /** Takes what a text has before its first line: a byte order mark, or the second half of a CRLF. */
  private takeLead(text: string): string {
    const { offset, line, column } = this.openStart;
    const isMark = text.startsWith(BOM) && this.end.offset === 0;
    if (!isMark && !(this.followsReturn && text.startsWith("\n"))) return "";
    this.openStart = { offset: offset + 1, line, column: column + Number(isMark) };
    return text.charAt(0);
  }

  private extendLine(text: string): void {
    this.open += text;
    const position = this.held[0]?.start ?? this.openStart;
    if (this.end.offset - position.offset <= this.maxBytes) return;
    throw new OrdocError("MAX_BYTES", tooLarge("An event", this.maxBytes), { position, advice: RAISE_MAX_BYTES });
  }

  private endLine(eol: string): string {
    const { open, openStart: start } = this;
    this.open = "";
    this.openStart = { offset: start.offset + open.length + eol.length, line: start.line + 1, column: 1 };
    if (open === "") return this.endEvent() + eol;
    const prefix = DATA_PREFIX.exec(open)?.[0] ?? "";
    let line: EventLine = { start, prefix, content: open.slice(prefix.length), eol };
    // A server that fails after it has set the content type may send bare JSON.
    if (prefix === "" && STARTS_JSON_COLLECTION.test(open) && isForRules(open))
      line = { ...line, content: this.rewrite(open, [line]) };
    if (this.held.length === 0 && !isData(line) && !isEventName(line)) return lineText(line);
    this.held.push(line);
    return "";
  }

  private endEvent(): string {
    const lines = this.held;
    this.held = [];
    const dataLines = lines.filter(isData);
    const data = dataLines.map(({ content }) => content).join("\n");
    const rewritten = data !== "" && isForRules(data) ? this.rewrite(data, dataLines) : data;
    if (rewritten === data) return lines.map(lineText).join("");
    if (rewritten.trim() !== "") return withData(lines, rewritten.split("\n"));
    // The rules left the event out. Its `id` stays, so that a client does not ask for it again.
    return lines
      .filter((line) => !isData(line) && !isEventName(line))
      .map(lineText)
      .join("");
  }

  private rewrite(data: string, lines: readonly EventLine[]): string {
    try {
      return this.createRewriter().write(data, true);
    } catch (error) {
      throw moveError(error, (position) => positionIn(lines, position));
    }
  }
}

/**
 * The text of an event whose data lines get new `contents`. They are filled from the last, so that the line break
 * before the event's end stays. If there are more contents than lines, copies of the first `data` line take the rest.
 */
function withData(lines: readonly EventLine[], contents: string[]): string {
  const dataLine = ({ prefix, eol }: EventLine, content: string): string =>
    (prefix === "data" ? "data:" : prefix) + content + eol;
  const first = lines.find(isData);
  let text = "";
  for (const line of [...lines].reverse()) {
    if (!isData(line)) text = lineText(line) + text;
    else if (contents.length > 0) text = dataLine(line, contents.pop() as string) + text;
    if (line === first)
      text = contents.map((content) => dataLine({ ...line, eol: line.eol || "\n" }, content)).join("") + text;
  }
  return text;
}
