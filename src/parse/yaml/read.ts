import { OrdocError, withinEngineLimits } from "../../base/errors.js";
import { CodeUnits } from "../json/code-units.js";
import { NO_NODE } from "../nodes.js";
import type { ReadSettings } from "../settings.js";
import type { Fault, SourceText } from "../source-text.js";
import { documentEnd } from "./adapter/document-end.js";
import { readPiece } from "./adapter/read-piece.js";
import { OutlineBuilder } from "./builder.js";
import { maxCollections, maxDocuments, maxNodes, tooMany } from "./limits.js";
import type { YamlOutline } from "./outline.js";
import { Cursor, DECLINED } from "./scanner/cursor.js";
import { type ScannedDocument, scanDocument } from "./scanner/document.js";
import { findRuns } from "./scanner/survey.js";
import type { Stream } from "./stream.js";

/** How much of a text goes to `yaml` when the scanner declines a document. */
interface Handover {
  /**
   * If no more than this is left of the text, `yaml` reads all of it. Otherwise it reads one document, with stand-ins
   * for runs if the document too is longer than this.
   */
  readonly wholeLength: number;
  /** The length of the shortest run that gets a stand-in. It must be longer than a stand-in is. */
  readonly shortestRun: number;
}

const HANDOVER: Handover = { wholeLength: 256 * 1024, shortestRun: 32 };

const OTHER_CONTROL = 0x01;

/** Runs a job that reads the documents of a text. */
export function withStream<T>(source: SourceText, settings: ReadSettings, job: (stream: Stream) => T): T {
  const text = source.text.includes("\r") ? source.text.replace(/\r(?!\n)/g, "\n") : source.text;
  const units = CodeUnits.of(text);
  // The scanner takes a zero for the end, so it gets another control character. The builder reports the real one.
  for (let at = text.indexOf("\0"); at >= 0; at = text.indexOf("\0", at + 1)) units.codes[at] = OTHER_CONTROL;
  try {
    return withinEngineLimits(() =>
      job({ source, settings, text, codes: units.codes, aliasExpansion: 0, faultCount: 0 }),
    );
  } finally {
    units.release();
  }
}

/** The outline of the document at `from`, unless the scanner declines it. */
export function scanOutline(stream: Stream, from: number): YamlOutline | undefined {
  const builder = new OutlineBuilder(stream);
  let scanned: ScannedDocument;
  try {
    scanned = scanDocument(new Cursor(stream, builder), from);
  } catch (error) {
    // An `OrdocError` is an exceeded limit. Only the adapter can tell whether the document has an earlier fault.
    if (error === DECLINED || error instanceof OrdocError) return undefined;
    throw error;
  }
  return builder.finish(from, scanned.to, scanned.envelope);
}

function handOver(stream: Stream, from: number, { wholeLength, shortestRun }: Handover): YamlOutline[] {
  const { text } = stream;
  const to = text.length - from <= wholeLength ? text.length : documentEnd(text, from);
  return readPiece(stream, from, to, to - from <= wholeLength ? [] : findRuns(stream, from, to, shortestRun));
}

function checkDensity(source: SourceText, outlines: readonly YamlOutline[]): void {
  const mostNodes = maxNodes(source.text);
  const mostCollections = maxCollections(source.text);
  if (source.text.length <= mostCollections) return;
  let nodes = 0;
  let collections = 0;
  for (const outline of outlines) {
    const end = outline.root === NO_NODE ? 0 : outline.after(outline.root);
    for (let node = 0; node < end; node++) {
      if (++nodes > mostNodes) throw source.error(tooMany("keys and values", outline.start(node), mostNodes));
      if (outline.isCollection(node) && ++collections > mostCollections)
        throw source.error(tooMany("maps and arrays", outline.start(node), mostCollections));
    }
  }
}

/** An outline for each document of a YAML stream. Together they cover the whole text. */
export function readYaml(source: SourceText, settings: ReadSettings, handover: Handover = HANDOVER): YamlOutline[] {
  return withStream(source, settings, (stream) => {
    const outlines: YamlOutline[] = [];
    const most = maxDocuments(stream.text);
    let from = 0;
    do {
      const scanned = scanOutline(stream, from);
      for (const outline of scanned ? [scanned] : handOver(stream, from, handover)) {
        if (outlines.length === most) throw source.error(tooMany("documents", outline.from, most));
        outlines.push(outline);
        from = outline.to;
      }
    } while (from < stream.text.length);
    checkDensity(source, outlines);
    return outlines;
  });
}

/**
 * An alias without an anchor spoils nothing around it. A lone `*` or `&` has the same code, but is an unfinished line.
 */
const needsRepair = ({ code, offset, end = offset }: Fault): boolean => code !== "INVALID_ALIAS" || end - offset <= 1;

/** The faults for which tolerant reading looks for a repair. */
export const syntaxFaults = (outlines: readonly YamlOutline[]): Fault[] =>
  outlines.flatMap(({ faults }) => faults.filter(needsRepair));
