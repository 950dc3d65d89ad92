/** The adapter over `yaml`: the judge of all that the scanner declines, and the source of syntax errors. */
import type { Fault } from "../../source-text.js";
import { OutlineBuilder } from "../builder.js";
import { DEPARTURES } from "../lenient/departures.js";
import { tooManyTokens } from "../limits.js";
import type { YamlOutline } from "../outline.js";
import type { YamlRun } from "../scanner/runs.js";
import type { Stream } from "../stream.js";
import { type ComposerFault, composerFaults } from "./composer-faults.js";
import { groupByDocument, readEnvelope } from "./groups.js";
import { TokenReader } from "./tokens.js";
import { TreeWalker } from "./walker.js";

/** How often `yaml` is given a piece with fewer stand-ins before it is given the piece whole. */
const MAX_ATTEMPTS = 3;

/** The runs that are not where the survey guessed, or that have a fault in them. `runs` and `faults` are in order. */
function misplacedRuns(runs: readonly YamlRun[], walker: TreeWalker, faults: readonly Fault[]): YamlRun[] {
  if (walker.failedRun) return [walker.failedRun];
  let passed = 0;
  return runs.filter((run) => {
    while ((faults[passed]?.offset ?? run.start) < run.start) passed++;
    return !walker.scannedRuns.has(run) || (faults[passed]?.offset ?? run.end) < run.end;
  });
}

/** Adds the outlines of the piece to `outlines`, up to the first document with misplaced runs. Returns those runs. */
function tryPiece(
  stream: Stream,
  from: number,
  to: number,
  runs: readonly YamlRun[],
  outlines: YamlOutline[],
): YamlRun[] {
  const { source, settings } = stream;
  const reader = new TokenReader(stream, from, to, runs);
  const runsByStart = new Map(runs.map((run) => [run.start, run]));
  for (const group of groupByDocument(reader.read(), from, to)) {
    const envelopeFaults: Fault[] = [];
    const envelope = readEnvelope(group, envelopeFaults);
    const builder = new OutlineBuilder(stream);
    const walker = new TreeWalker(stream, builder, runsByStart, envelope.tagHandles);
    if (group.document) walker.walk(group.document);
    const found: ComposerFault[] = [...envelopeFaults, ...composerFaults(group.tokens, source, walker.missingChars)];
    found.sort((a, b) => a.offset - b.offset);
    const isCutShort = reader.stoppedAt <= group.to;
    const end = isCutShort ? reader.halfwayAt : group.to;
    const ownRuns = runs.filter(({ start }) => start >= group.from && start < end);
    const misplaced = misplacedRuns(ownRuns, walker, found);
    if (misplaced.length > 0) return misplaced;
    if (isCutShort) {
      // Stopping at `MAX_TOKENS` causes faults near the stop. One in the first half of the tokens is a real one.
      const [first] = builder.listFaults(group.from, group.to, found);
      const isReal = first !== undefined && first.offset < end && !settings.tolerant;
      throw source.error(isReal ? first : tooManyTokens(first?.offset ?? reader.stoppedAt));
    }
    const longKey = settings.lenient ? found.find(({ isLongKey }) => isLongKey) : undefined;
    const departures: Fault[] = longKey ? [{ ...longKey, code: "NONSTANDARD", message: DEPARTURES.longKey }] : [];
    const faults = longKey ? found.filter(({ isLongKey }) => !isLongKey) : found;
    outlines.push(builder.finish(group.from, group.to, envelope, faults, departures));
  }
  return [];
}

/**
 * The outlines of the documents between `from` and `to`. The scanner reads `runs` in place of `yaml`. If some prove to
 * be misplaced, the document is read again without them.
 */
export function readPiece(stream: Stream, from: number, to: number, runs: readonly YamlRun[]): YamlOutline[] {
  const outlines: YamlOutline[] = [];
  let left = runs;
  for (let attempts = 1; ; attempts++) {
    const misplaced = new Set(tryPiece(stream, outlines.at(-1)?.to ?? from, to, left, outlines));
    if (misplaced.size === 0) return outlines;
    const start = outlines.at(-1)?.to ?? from;
    left = attempts < MAX_ATTEMPTS ? left.filter((run) => run.start >= start && !misplaced.has(run)) : [];
  }
}
