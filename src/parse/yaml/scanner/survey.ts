/** Finds the stretches of a declined document that the scanner can read after all, so that `yaml` need not. */
import { Kind } from "../../nodes.js";
import { Char, isCloser, isOpener } from "../chars.js";
import type { Stream } from "../stream.js";
import { scanBlockCollection } from "./block.js";
import { Cursor, isDeclined, NO_CONTENT } from "./cursor.js";
import { scanDocument } from "./document.js";
import { scanFlowMember, skipFlowSpace } from "./flow.js";
import { RunFinder, type YamlRun } from "./runs.js";

/** A text that is declined this often exceeds `MAX_TOKENS` however many runs are found, so the survey gives up. */
const MAX_DECLINES = 200_000;

/** The next line, the next flow indicator, or a quoted scalar that may hide one. */
const LANDMARK = /[\n,[\]{}]|"[^"\n]*"/g;

/**
 * Scans a document, and after each decline guesses where members start again. The adapter checks every run, so a bad
 * guess only costs time.
 */
class RunSurvey {
  private declines = 0;
  /** How many flow collections seem to be open, and the column of the block around them. */
  private flowDepth = 0;
  private flowColumn = -1;

  constructor(
    private readonly cursor: Cursor,
    private readonly finder: RunFinder,
  ) {}

  cover(from: number, to: number): void {
    const { cursor } = this;
    this.attempt(() => scanDocument(cursor, from));
    while (this.declines < MAX_DECLINES) {
      LANDMARK.lastIndex = cursor.at;
      const landmark = LANDMARK.exec(cursor.text);
      if (!landmark || landmark.index >= to) return;
      cursor.at = LANDMARK.lastIndex;
      this.resumeAfter(cursor.codeAt(landmark.index), to);
    }
  }

  private resumeAfter(code: number, to: number): void {
    const { cursor } = this;
    if (code === Char.LineFeed) {
      cursor.enterLine(cursor.at);
      if (cursor.indent <= this.flowColumn) this.flowDepth = 0;
      if (this.flowDepth === 0 && cursor.at < to) this.attempt(() => this.resumeBlock());
    } else if (isCloser(code)) this.flowDepth = Math.max(this.flowDepth - 1, 0);
    else if (isOpener(code) || (code === Char.Comma && this.flowDepth > 0)) {
      if (isOpener(code)) this.flowDepth++;
      this.attempt(() => this.resumeFlow());
    }
  }

  private resumeBlock(): void {
    while (this.cursor.indent !== NO_CONTENT) {
      this.finder.resumes = true;
      this.flowColumn = this.cursor.indent;
      scanBlockCollection(this.cursor);
    }
  }

  /**
   * The kind of the open bracket is not known. Members are read as items of an array, since those may be entries too.
   */
  private resumeFlow(): void {
    const { cursor, finder, flowColumn } = this;
    const isOutermost = this.flowDepth === 1;
    skipFlowSpace(cursor, flowColumn, isOutermost);
    finder.resumes = true;
    finder.open(Kind.Pair, cursor.at, flowColumn);
    while (!isCloser(cursor.code)) scanFlowMember(cursor, false, flowColumn, isOutermost);
    finder.close();
  }

  private attempt(scan: () => void): void {
    if (!isDeclined(scan)) return;
    this.declines++;
    for (const { kind, column } of this.finder.stack.splice(0)) {
      if (kind === Kind.Map || kind === Kind.Array) this.flowDepth++;
      this.flowColumn = column;
    }
  }
}

/** The runs of the document between `from` and `to`, in order. */
export function findRuns(stream: Stream, from: number, to: number, shortestRun: number): YamlRun[] {
  const finder = new RunFinder(stream.settings.maxDepth, shortestRun);
  new RunSurvey(new Cursor(stream, finder), finder).cover(from, to);
  return finder.runs;
}
