import { Scanner } from "../../parse/json/scanner.js";
import { BOM, hasBreak } from "../../parse/lines.js";
import type { Outline } from "../../parse/outline.js";
import type { JsonDialect } from "../../parse/settings.js";
import type { FormatSettings } from "../format-settings.js";
import type { TextEdit } from "../text-edits.js";

/** A token that is kept as it is. Commas, colons and white space lie between atoms. */
interface Atom {
  readonly type: "open" | "close" | "key" | "scalar" | "comment";
  readonly from: number;
  readonly to: number;
}

function atomsOf({ text, format, settings }: Outline): Atom[] {
  const atoms: Atom[] = [];
  const scanner = new Scanner(
    {
      open: (_, from) => atoms.push({ type: "open", from, to: from + 1 }),
      close: (to) => atoms.push({ type: "close", from: to - 1, to }),
      key: (_, from, to) => atoms.push({ type: "key", from, to }),
      scalar: (_, from, to) => atoms.push({ type: "scalar", from, to }),
      comment: (from, to) => atoms.push({ type: "comment", from, to }),
    },
    { ...settings, format: format as JsonDialect },
  );
  scanner.write(text, true);
  return atoms;
}

class JsonFormatter {
  readonly edits: TextEdit[] = [];
  private depth = 0;

  constructor(
    private readonly text: string,
    private readonly settings: FormatSettings,
  ) {}

  /** Lays out what lies between two tokens, either of which may be the edge of the text. */
  between(previous: Atom | undefined, comments: readonly Atom[], next: Atom | undefined): void {
    const { text } = this;
    const { step, eol } = this.settings;
    if (previous?.type === "open") this.depth++;
    const start = previous?.to ?? Number(text.startsWith(BOM));
    const ends = [...comments.map(({ from }) => from), next?.from ?? text.length];
    const starts = [start, ...comments.map(({ to }) => to)];
    const gaps = ends.map((end, index) => text.slice(starts[index], end));
    const commaAt = gaps.findIndex((gap) => gap.includes(","));
    const isValue = previous?.type === "key";
    const punctuation = isValue ? ":" : commaAt >= 0 && (step !== "" || next?.type !== "close") ? "," : "";
    // Block comments after the comma that share a line with the next member go along with it.
    let leading = comments.length;
    if (next && next.type !== "close" && !isValue) {
      while (leading > Math.max(commaAt, 0) && !this.breaksAt(gaps, comments, leading)) leading--;
    }
    gaps.forEach((gap, index) => {
      const isLast = index === comments.length;
      if (isLast && next?.type === "close") this.depth--;
      const isFirstInside = index === 0 && previous?.type === "open";
      const breaks = this.breaksAt(gaps, comments, index);
      const mayBeBlank =
        step !== "" && !isFirstInside && !(isLast && next?.type !== "key" && (isValue || next?.type === "close"));
      const blank = mayBeBlank && /(?:\r\n|\r(?!\n)|\n)[ \t]*[\r\n]/.test(gap) ? eol : "";
      const newLine = blank + eol + step.repeat(this.depth + Number(isValue));
      let space: string;
      if (index === 0 && !previous) space = "";
      else if (isLast && !next) space = step !== "" || breaks ? eol : "";
      else if (breaks && comments.length > 0) space = newLine;
      else if (this.depth === 0 && index === 0 && isLast && next?.type !== "close") space = eol;
      else if (step === "" || (isFirstInside && isLast && next?.type === "close")) space = "";
      else space = index === leading && !isValue && previous ? newLine : " ";
      this.replace(starts[index] as number, gap, (index === 0 ? punctuation : "") + space);
      if (!isLast) this.realign(comments[index] as Atom);
    });
  }

  private breaksAt(gaps: readonly string[], comments: readonly Atom[], index: number): boolean {
    const before = comments[index - 1];
    return hasBreak(gaps[index] as string) || (before !== undefined && this.text.startsWith("//", before.from));
  }

  /** Gives a block comment the new line ends, and lines its stars up again. */
  private realign({ from, to }: Atom): void {
    const { step, eol } = this.settings;
    const comment = this.text.slice(from, to);
    const [first, ...rest] = comment.split(/\r\n?|\n/);
    const hasStars = rest.every((line) => line.trimStart().startsWith("*"));
    const lines = hasStars ? rest.map((line) => `${step.repeat(this.depth)} ${line.trimStart()}`) : rest;
    this.replace(from, comment, [first, ...lines].join(eol));
  }

  private replace(offset: number, old: string, text: string): void {
    if (old !== text) this.edits.push({ offset, length: old.length, text });
  }
}

export function formatJson([outline]: readonly Outline[], settings: FormatSettings): TextEdit[] {
  if (!outline) return [];
  const formatter = new JsonFormatter(outline.text, settings);
  const { from, to } = settings.range ?? { from: 0, to: outline.text.length };
  let previous: Atom | undefined;
  let comments: Atom[] = [];
  for (const atom of [...atomsOf(outline), undefined]) {
    if (atom?.type === "comment") {
      comments.push(atom);
      continue;
    }
    const count = formatter.edits.length;
    formatter.between(previous, comments, atom);
    // A comma can move past comments, so the stretch between two tokens is changed whole or not at all.
    if ((previous?.from ?? 0) < from || (atom?.to ?? outline.text.length) > to) formatter.edits.length = count;
    [previous, comments] = [atom, []];
  }
  return formatter.edits;
}
