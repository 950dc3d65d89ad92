/** The text between two members that neither owns: line breaks, blank lines and comments set apart. */
export interface Gap {
  /** Whether what follows the gap starts a line. */
  readonly breaks: boolean;
  /** The text before the first line break, or all of a gap without one. */
  readonly head: string;
  readonly eol: string;
  /** Whole lines, each with its line break. */
  readonly lines: readonly string[];
  /** The text after the last line break. */
  readonly lead: string;
  /** The same gap without its comma, if it has one, as in comma-first style. */
  readonly bare?: Gap | undefined;
}

export const inlineGap = (head: string): Gap => ({ breaks: false, head, eol: "", lines: [], lead: "" });

export function lineGap(eol: string, lead: string, lines: readonly string[] = []): Gap {
  return { breaks: true, head: "", eol, lines, lead };
}

export const isBlankText = (text: string | undefined): boolean => text?.trim() === "";

export const withoutComma = (gap: Gap): Gap => gap.bare ?? gap;

export const holdsText = (gap: Gap): boolean =>
  !isBlankText(withoutComma(gap).head) || !withoutComma(gap).lines.every(isBlankText);

function blanksAtStart(lines: readonly string[]): number {
  const text = lines.findIndex((line) => !isBlankText(line));
  return text < 0 ? lines.length : text;
}

export const dropLeadingBlanks = (lines: readonly string[]): string[] => lines.slice(blanksAtStart(lines));

/** The lines after the first `count` comments and the blank lines that follow those. */
export function dropComments(lines: readonly string[], count: number): readonly string[] {
  let rest = lines;
  for (let left = count; left > 0; left--) rest = dropLeadingBlanks(rest).slice(1);
  return count > 0 ? dropLeadingBlanks(rest) : lines;
}

export const dropTrailingBlanks = (lines: readonly string[]): string[] =>
  lines.slice(0, lines.findLastIndex((line) => !isBlankText(line)) + 1);

/** Appends `more` to `lines`. Where blank lines meet, only the longer run stays. */
export function joinLines(lines: string[], more: readonly string[]): void {
  if (more.length === 0) return;
  const incoming = blanksAtStart(more);
  let present = 0;
  while (present <= incoming && isBlankText(lines[lines.length - 1 - present])) present++;
  if (present < incoming) lines.length -= present;
  for (const line of more.slice(present < incoming ? 0 : incoming)) lines.push(line);
}
