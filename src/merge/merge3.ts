import { invalidArgument, OrdocError, withinEngineLimits } from "../base/errors.js";
import type { Input } from "../document/read.js";
import type { ParseOptions } from "../parse/settings.js";
import type { SourceText } from "../parse/source-text.js";
import { BOTH_SIDES, type Conflict, changedSide, type Side, type Three } from "./three-way/conflict.js";
import { EntryMerge } from "./three-way/entry-merge.js";
import { mergeLinesCleanly, mergeTexts } from "./three-way/line-merge.js";
import { conflictsIn, type Merged } from "./three-way/merged.js";
import { type ReadingOptions, Versions } from "./three-way/read/versions.js";
import { withMarkers } from "./three-way/write/markers.js";
import type { WrittenMerge } from "./three-way/write/write-merged.js";
import { writeMerged, writeSide } from "./three-way/write/write-merged.js";

export interface Merge3Options extends ParseOptions {
  /**
   * Settles every conflict for one side, or each as a function says. If the function returns nothing, that conflict
   * stays open.
   */
  resolve?: "ours" | "theirs" | ((conflict: Conflict) => "ours" | "theirs" | undefined) | undefined;
}

export interface Merge3Result {
  /** The merged text, with git's markers around each open conflict. */
  readonly text: string;
  /** The conflicts that are still open, in the order of the text. */
  readonly conflicts: readonly Conflict[];
}

/** @internal */
export interface MergeOutcome extends Merge3Result {
  /** Why the texts could only be merged by lines. */
  readonly obstacle?: string;
  /** Our version as it was read, which tells the encoding. */
  readonly source: SourceText;
}

type Resolve = (conflict: Conflict) => Side | undefined;

function toResolve(resolve: Merge3Options["resolve"]): Resolve {
  const toSide = (name: string, expected: string, answer: unknown): Side | undefined => {
    if (answer === undefined || BOTH_SIDES.includes(answer as Side)) return answer as Side | undefined;
    throw invalidArgument(name, expected, answer);
  };
  if (typeof resolve === "function")
    return (conflict) =>
      toSide("The result of resolve", '"ours", "theirs" or undefined', resolve(conflict) ?? undefined);
  const side = toSide("resolve", '"ours", "theirs" or a function', resolve);
  return () => side;
}

/** Settles the conflicts that `resolve` has an answer for, and puts markers around the others. */
function finish(versions: Versions, merged: Merged, resolve: Resolve, entries?: EntryMerge): Merge3Result {
  const answers = new Map(conflictsIn(merged).map((conflict) => [conflict, resolve(conflict)]));
  const settled: Resolve = (conflict) => answers.get(conflict);
  const conflicts = [...answers.keys()].filter((conflict) => !settled(conflict));
  const write = (fallback: Side): WrittenMerge =>
    conflicts.length === answers.size ? writeSide(merged, fallback) : writeMerged(merged, { settled, fallback });
  const ours = write("ours");
  const theirs = conflicts.length > 0 ? write("theirs") : ours;
  // The texts with all our sides and with all their sides have been read back already, but a mixture of the two has
  // not.
  const isMixed = new Set(answers.values()).size > 1;
  if (isMixed && entries && ![ours, theirs].every(({ text, documents }) => entries.readsBackAs(text, documents)))
    throw new OrdocError(
      "VERIFY_FAILED",
      "The sides that resolve chose do not fit together; leave those conflicts open",
    );
  const text = ours === theirs ? ours.text : withMarkers(ours, theirs, versions.eol);
  return { text: versions.finish(text), conflicts };
}

/**
 * The text that git's merge by lines gives, if that has no conflict and the same data as the merge by entries. It is
 * preferred then, so that a merge which git can make comes out as git makes it.
 */
function agreeingLineMerge(versions: Versions, entries: EntryMerge, merged: Merged): string | undefined {
  if (conflictsIn(merged).some(({ part }) => part !== "comment" && part !== "order")) return undefined;
  const text = mergeLinesCleanly(versions.texts);
  if (text === undefined) return undefined;
  const written = writeSide(merged, "ours");
  return text === written.text || entries.readsBackAs(text, written.documents) ? versions.finish(text) : undefined;
}

function mergeVersions(versions: Versions, resolve: Resolve): Omit<MergeOutcome, "source"> {
  const documents = versions.documents();
  const side = changedSide(versions.originals);
  if (side) return { text: versions.originals[side], conflicts: [] };
  if (typeof documents === "string") {
    const { texts, eol } = versions;
    const merged = { documents: [], lines: mergeTexts(texts, eol), isYaml: false, eol };
    return { ...finish(versions, merged, resolve), obstacle: documents };
  }
  const entries = new EntryMerge(versions, versions.withOurStep(documents));
  const merged = entries.run();
  const text = agreeingLineMerge(versions, entries, merged);
  return text === undefined ? finish(versions, merged, resolve, entries) : { text, conflicts: [] };
}

/** @internal */
export function mergeInputs(inputs: Three<Input>, options: Merge3Options & ReadingOptions): MergeOutcome {
  if (typeof options !== "object" || options === null) throw invalidArgument("The options", "an object", options);
  const resolve = toResolve(options.resolve);
  const versions = new Versions(inputs, options);
  return { ...withinEngineLimits(() => mergeVersions(versions, resolve)), source: versions.ourSource };
}

/** Merges two changed versions of a text, given the one that they both started from. */
export function merge3(base: Input, ours: Input, theirs: Input, options: Merge3Options = {}): Merge3Result {
  const { text, conflicts } = mergeInputs({ base, ours, theirs }, options);
  return { text, conflicts };
}
