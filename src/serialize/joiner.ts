import { BOM, isBreak, skipSpaces } from "../parse/lines.js";

/** Captures the first characters of the first line that is neither blank nor a comment. */
const FIRST_CONTENT = /(?:^|[\r\n])(?![ \t]*(?:[#\r\n]|$))([^\r\n]{1,4})/;
const STARTS_DOCUMENT = /^---(?:[ \t]|$)/;
const ENDS_DOCUMENT = /^\.\.\.(?:[ \t]|$)/;
const ENDS_IN_BLOCK_HEADER = /(?:^|[ \t])[|>][-+\d]{0,2}(?:[ \t]+#|[ \t]*$)/;
const TOP_BLOCK_HEADER = /^(?:---)?[ \t]*(?:[!&]\S*[ \t]+){0,2}[|>]/;

const isContent = (line: string): boolean => !/^#?$/.test(line.charAt(skipSpaces(line, 0)));

/** Whether `next` could become part of a block scalar that ends `lines`. It may say yes needlessly. */
function maySwallow(lines: readonly string[], next: string): boolean {
  // The content of a scalar that is the whole document needs no indentation, so it can take any line.
  if (lines.some((line) => TOP_BLOCK_HEADER.test(line))) return true;
  if (next.startsWith("#")) return false;
  const lastEntry = lines.findLastIndex((line) => /^[^\s#]/.test(line));
  return lines.slice(Math.max(lastEntry, 0)).some((line) => ENDS_IN_BLOCK_HEADER.test(line));
}

/** The marker lines that keep the YAML document in `previous` and the text `next` apart. */
function markersBetween(previous: string, next: string): string[] {
  const first = FIRST_CONTENT.exec(next)?.[1];
  const hasDirectives = first?.startsWith("%");
  if (first !== undefined && !hasDirectives && !STARTS_DOCUMENT.test(first)) return ["---"];
  if (next.startsWith("---")) return [];
  const lines = previous.split(/\r\n?|\n/);
  if (ENDS_DOCUMENT.test(lines.findLast(isContent) ?? "")) return [];
  return hasDirectives || maySwallow(lines, next) ? ["..."] : [];
}

/** Puts texts one after another, as a YAML stream or as JSON values, so that each still means what it did alone. */
export class Joiner {
  private isAtStart = true;
  private isLineOpen = false;
  /** The last YAML text that holds a document, with all that came after it. */
  private lastYaml = "";

  constructor(private readonly eol: string = "\n") {}

  /** What to write for `given`: the text, after any line end and markers that it needs. */
  add(given: string, isYaml: boolean): string {
    const text = !this.isAtStart && given.startsWith(BOM) ? given.slice(1) : given;
    if (text === "") return "";
    const markers = isYaml && this.lastYaml !== "" ? markersBetween(this.lastYaml, text) : [];
    const separator = (this.isLineOpen ? this.eol : "") + markers.map((marker) => marker + this.eol).join("");
    if (this.lastYaml !== "") this.lastYaml += separator;
    return separator + this.addAdjacent(text, isYaml);
  }

  /** Takes a text that followed the last one in its source, and so needs nothing before it. */
  addAdjacent(text: string, isYaml: boolean): string {
    if (text === "") return "";
    const body = text.startsWith(BOM) ? text.slice(1) : text;
    this.isAtStart = false;
    if (body !== "") this.isLineOpen = !isBreak(body.at(-1));
    if (isYaml && FIRST_CONTENT.test(body)) this.lastYaml = body;
    else if (this.lastYaml !== "") this.lastYaml += body;
    return text;
  }
}
