import { EditList } from "../edit-list.js";
import type { FormatSettings } from "../settings.js";

/** Makes the edits of a text from start to end, and follows the column of the new text. */
export class LayoutEdits extends EditList {
  column = 0;
  private readonly stepWidth: number;
  /** By depth: a line break with indentation, without and with a comma before it. Edits share these strings. */
  private readonly lineStarts: [string, string][] = [];

  constructor(
    source: string,
    private readonly settings: FormatSettings,
  ) {
    super(source);
    this.stepWidth = settings.style.widthOf(settings.step);
  }

  /** Writes text that may have line breaks or wide characters, such as a comment. */
  write(from: number, to: number, text: string): void {
    this.replace(from, to, text);
    const lineStart = Math.max(text.lastIndexOf("\n"), text.lastIndexOf("\r")) + 1;
    this.column = (lineStart > 0 ? 0 : this.column) + this.settings.style.widthOf(text.slice(lineStart));
  }

  /** Writes punctuation and spaces within a line. */
  space(from: number, to: number, text: string): void {
    this.replace(from, to, text);
    this.column += text.length;
  }

  newLine(from: number, to: number, punctuation: string, hasBlankLine: boolean, depth: number): void {
    const [bare, withComma] = this.lineStartsAt(depth);
    if (hasBlankLine) this.replace(from, to, punctuation + this.settings.eol + bare);
    else this.replace(from, to, punctuation === "," ? withComma : punctuation + bare);
    this.column = depth * this.stepWidth;
  }

  indent(from: number, to: number, depth: number): void {
    this.replace(from, to, this.settings.step.repeat(depth));
    this.column = depth * this.stepWidth;
  }

  /** Puts a line above the last token, which starts at `offset`. */
  insertLine(offset: number, text: string, depth: number): void {
    const index = this.edits.findLastIndex((edit) => edit.offset + edit.length <= offset) + 1;
    this.edits.splice(index, 0, { offset, length: 0, text: text + this.lineStartsAt(depth)[0] });
  }

  private lineStartsAt(depth: number): [string, string] {
    const { eol, step } = this.settings;
    this.lineStarts[depth] ??= [eol + step.repeat(depth), `,${eol}${step.repeat(depth)}`];
    return this.lineStarts[depth];
  }
}
