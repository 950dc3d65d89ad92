/** Reads the three inputs, and gives the base and their version our line breaks and our step of indentation. */
import { formatOutlines } from "../../../api/format/format.js";
import { refuseRawBytes } from "../../../api/marshal.js";
import { amend, type ErrorCode, OrdocError } from "../../../base/errors.js";
import { type Input, openInput, readSource } from "../../../document/read.js";
import { allFormats } from "../../../document/yaml-codec.js";
import { type DetectedFormat, isJsonLinesName } from "../../../parse/detect-format.js";
import { BOM, hasBreak, isBreak, lineBreakOf } from "../../../parse/lines.js";
import type { Outline, Outlines } from "../../../parse/outline.js";
import type { ParseOptions } from "../../../parse/settings.js";
import { SourceText } from "../../../parse/source-text.js";
import { ownStep } from "../../../serialize/own-step.js";
import { BOTH_SIDES, MARKERS, mapThree, mergeQuietly, type Three, type Version } from "../conflict.js";

export interface ReadingOptions extends ParseOptions {
  /** JSON Lines, whatever the name of the file. */
  isLines?: boolean | undefined;
  /** The name of each input, for errors. */
  filenames?: Three<string> | undefined;
}

/** The errors that say that an input must not be read, as opposed to one whose syntax is wrong. */
const REFUSALS: readonly ErrorCode[] = [
  "INVALID_ARGUMENT",
  "MAX_BYTES",
  "MAX_DEPTH",
  "MAX_ALIAS_EXPANSION",
  "DUPLICATE_KEY",
];

/** In JSON, indentation is nothing but white space. */
function withJsonStep(text: string, step: string, newStep: string): string {
  return text.replace(new RegExp(`(?<=[\\r\\n])(?:${step})+`, "g"), (indent) =>
    newStep.repeat(indent.length / step.length),
  );
}

/**
 * Whether a side has lost at least half of the base's indented lines. Comparing the files' steps would not do, since a
 * few new lines can change what counts as the step.
 */
function isIndentedAnew(base: string, side: string): boolean {
  const indentedIn = (text: string): string[] => text.match(/^[ \t]+\S.*/gm) ?? [];
  const [old, now] = [indentedIn(base), new Set(indentedIn(side))];
  return old.filter((line) => now.has(line)).length <= old.length / 2;
}

export class Versions {
  /** The texts as they were given. */
  readonly originals: Three<string>;
  /** The texts without a byte order mark, and with our line break at the end of each line. */
  readonly texts: Three<string>;
  readonly eol: string;
  readonly ourSource: SourceText;
  private readonly detected: DetectedFormat;

  constructor(
    inputs: Three<Input>,
    private readonly options: ReadingOptions,
  ) {
    const opened = mapThree(inputs, (input, version) =>
      this.blaming(version, () => {
        const [source, detected] = openInput(input, options);
        refuseRawBytes(source);
        return { source, text: source.text, detected };
      }),
    );
    const ranked = [opened.ours, opened.theirs, opened.base];
    this.detected = (ranked.find(({ text }) => text.trim() !== "") ?? opened.ours).detected;
    this.eol = lineBreakOf(ranked.find(({ text }) => hasBreak(text))?.text ?? "");
    this.ourSource = opened.ours.source;
    this.originals = mapThree(opened, ({ text }) => text);
    this.texts = mapThree(this.originals, (original) => {
      const body = original.startsWith(BOM) ? original.slice(1) : original;
      const text = lineBreakOf(body) === this.eol ? body : body.replace(/\r\n?|\n/g, this.eol);
      return text === "" || isBreak(text.at(-1)) ? text : text + this.eol;
    });
  }

  /** Gives a merged text a byte order mark and a last line break, or not, as the merge of those two traits decides. */
  finish(text: string): string {
    const hasBom = mergeQuietly(mapThree(this.originals, (original) => original.startsWith(BOM)));
    const isOpen = mergeQuietly(mapThree(this.originals, (original) => /[^\r\n\ufeff]$/.test(original.slice(-1))));
    const ended =
      isOpen && !text.endsWith(MARKERS.end + this.eol) ? text.replace(/(?<![\r\n])(?:\r\n?|\n)$/, "") : text;
    if (!hasBom) return ended;
    // Tools look for a marker at the start of a line, so the mark goes after it, into each side. Only UTF-8 allows
    // that.
    if (!ended.startsWith(MARKERS.start) || this.ourSource.encoding !== "utf-8") return BOM + ended;
    const withBom = (marked: string, marker: string): string =>
      marked.replace(new RegExp(`^${marker}${this.eol}(?![=>]{7})`, "m"), `$&${BOM}`);
    return [MARKERS.start, MARKERS.middle].reduce(withBom, ended);
  }

  /** Reads a text as the inputs are read. */
  read(text: string): Outlines {
    const { options, detected } = this;
    const many = detected.format === "yaml" || (options.isLines ?? isJsonLinesName(options.filename ?? ""));
    const source = new SourceText(text, undefined, options.filename);
    return readSource(allFormats, [source, detected], { ...options, tolerant: false }, { many, allowsTolerant: true });
  }

  /** The documents of each version, or the reason why there can only be a merge of lines. */
  documents(): Three<readonly Outline[]> | string {
    const read = mapThree(this.texts, (text, version) => this.blaming(version, () => this.tryToRead(text, version)));
    const obstacle = [read.ours, read.theirs, read.base].find((outlines) => typeof outlines === "string");
    return obstacle ?? (read as Three<readonly Outline[]>);
  }

  /** If a side has indented the whole file anew, gives all versions our step, so that their lines can be compared. */
  withOurStep(documents: Three<readonly Outline[]>): Three<readonly Outline[]> {
    if (!BOTH_SIDES.some((side) => isIndentedAnew(this.texts.base, this.texts[side]))) return documents;
    const step = ownStep(documents.ours);
    if (step === undefined) return documents;
    return mapThree(documents, (outlines, version) => (version === "ours" ? outlines : this.withStep(outlines, step)));
  }

  /** Adds to an error which of the inputs it is about. */
  private blaming<Result>(version: Version, job: () => Result): Result {
    try {
      return job();
    } catch (error) {
      if (!(error instanceof OrdocError)) throw error;
      const filename = this.options.filenames?.[version] ?? error.filename;
      throw amend(error, { filename }, `In ${version}: ${error.reason}`);
    }
  }

  private tryToRead(text: string, version: Version): readonly Outline[] | string {
    // Git gives an empty base for a file that both sides added.
    if (version === "base" && text.trim() === "") return [];
    try {
      const outlines = this.read(text);
      return outlines.some(({ structure }) => structure) ? `${version} is a template` : outlines;
    } catch (error) {
      if (!(error instanceof OrdocError) || REFUSALS.includes(error.code)) throw error;
      return `${version} does not parse at line ${error.position?.line ?? 1}`;
    }
  }

  private withStep(outlines: readonly Outline[], step: string): readonly Outline[] {
    const [first] = outlines;
    const own = ownStep(outlines);
    if (!first || own === undefined || own === step) return outlines;
    if (first.format !== "yaml") return this.read(withJsonStep(first.text, own, step));
    try {
      return this.read(formatOutlines(allFormats("yaml"), outlines as Outlines, { indent: step }));
    } catch (error) {
      // A text that cannot take another step is merged with its own.
      if (error instanceof OrdocError) return outlines;
      throw error;
    }
  }
}
