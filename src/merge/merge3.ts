import { invalidArgument, OrdocError, withinEngineLimits } from "../base/errors.js";
import type { Input } from "../document/read.js";
import type { ParseOptions } from "../parse/settings.js";
import type { SourceText } from "../parse/source-text.js";
import { EntryMerge, mergeTexts } from "./three-way/attempts.js";
import { type Conflict, changedSide, SIDES, type Side, type Three } from "./three-way/conflict.js";
import { mergeLinesCleanly } from "./three-way/lines.js";
import { type ReadingOptions, Versions } from "./three-way/read/versions.js";
import { withMarkers } from "./three-way/write/markers.js";
import { type Merged, type Written, writeMerged } from "./three-way/write/stream.js";

export interface Merge3Options extends ParseOptions {
  /** Settles every conflict for one side, or each as a function says. Where that gives nothing, it stays open. */
  resolve?: Side | ((conflict: Conflict) => Side | undefined) | undefined;
}

export interface Merge3Result {
  /** The merged text, with git's markers around each open conflict. */
  readonly text: string;
  /** The conflicts that are still open, in the order of the text. */
  readonly conflicts: readonly Conflict[];
}

/** @internal */
export interface Outcome extends Merge3Result {
  /** Why the texts could only be merged by lines. */
  readonly obstacle?: string;
  /** Our version as it was read, which tells the encoding. */
  readonly source: SourceText;
}

type Settle = (conflict: Conflict) => Side | undefined;

/** Asks `resolve` once about each conflict. */
function settling(resolve: Merge3Options["resolve"]): Settle {
  const toSide = (name: string, expected: string, answer: unknown): Side | undefined => {
    if (answer === undefined || SIDES.includes(answer as Side)) return answer as Side | undefined;
    throw invalidArgument(name, expected, answer);
  };
  if (typeof resolve !== "function") {
    const side = toSide("resolve", '"ours", "theirs" or a function', resolve);
    return () => side;
  }
  const answers = new Map<Conflict, Side | undefined>();
  return (conflict) => {
    if (!answers.has(conflict))
      answers.set(
        conflict,
        toSide("The result of resolve", '"ours", "theirs" or undefined', resolve(conflict) ?? undefined),
      );
    return answers.get(conflict);
  };
}

function finish(
  versions: Versions,
  merged: Merged,
  settled: Settle,
  verify?: (written: Written) => void,
): Merge3Result {
  const ours = writeMerged(merged, { settled, fallback: "ours" });
  const isOpen = (conflict: Conflict): boolean => settled(conflict) === undefined;
  const theirs = [...ours.conflicts].some(isOpen) ? writeMerged(merged, { settled, fallback: "theirs" }) : ours;
  const all = [...new Set([...ours.conflicts, ...theirs.conflicts])];
  const conflicts = all.filter(isOpen);
  // Either side of all conflicts has been read back already, but no mixture of them.
  if (conflicts.length < all.length) for (const written of new Set([ours, theirs])) verify?.(written);
  const text = ours === theirs ? ours.text : withMarkers(ours, theirs, versions.eol);
  return { text: versions.finish(text, !text.trimEnd().endsWith(">>>>>>> theirs")), conflicts };
}

/** The merge of lines, if it is clean and has the data of the merge by entries. */
function agreeingLineMerge(versions: Versions, entries: EntryMerge, merged: Merged): string | undefined {
  const text = mergeLinesCleanly(versions.texts);
  if (text === undefined) return undefined;
  const written = writeMerged(merged, { settled: () => undefined, fallback: "ours" });
  if ([...written.conflicts].some(({ part }) => part !== "comment" && part !== "order")) return undefined;
  return text === written.text || entries.holds(text, written.documents) ? versions.finish(text, true) : undefined;
}

function mergeVersions(versions: Versions, settled: Settle): Omit<Outcome, "source"> {
  const documents = versions.documents();
  const side = changedSide(versions.originals);
  if (side) return { text: versions.originals[side], conflicts: [] };
  if (typeof documents === "string") {
    const { texts, eol } = versions;
    const merged = { documents: [], lines: mergeTexts(texts, eol), isYaml: false, eol };
    return { ...finish(versions, merged, settled), obstacle: documents };
  }
  const entries = new EntryMerge(versions, documents);
  const merged = entries.run();
  const text = agreeingLineMerge(versions, entries, merged);
  if (text !== undefined) return { text, conflicts: [] };
  return finish(versions, merged, settled, (written) => {
    if (merged.documents.length === 0 || entries.holds(written.text, written.documents)) return;
    throw new OrdocError(
      "VERIFY_FAILED",
      "The sides that resolve chose do not fit together; leave some of the conflicts open",
    );
  });
}

/** @internal */
export function mergeInputs(inputs: Three<Input>, options: Merge3Options & ReadingOptions): Outcome {
  if (typeof options !== "object" || options === null) throw invalidArgument("The options", "an object", options);
  const settled = settling(options.resolve);
  const versions = new Versions(inputs, options);
  return { ...withinEngineLimits(() => mergeVersions(versions, settled)), source: versions.ourSource };
}

/** Merges two changed versions of a text, given the one that they both started from. */
export function merge3(base: Input, ours: Input, theirs: Input, options: Merge3Options = {}): Merge3Result {
  const { text, conflicts } = mergeInputs({ base, ours, theirs }, options);
  return { text, conflicts };
}
