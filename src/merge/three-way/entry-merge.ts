/**
 * Merges by entries, and reads the result back with either side of its conflicts. Changes that are each harmless can
 * break a text together, as when one side adds an alias of the anchor that the other removes. What went wrong then
 * becomes a conflict, and the merge is made again.
 */
import { OrdocError } from "../../base/errors.js";
import type { Outline } from "../../parse/outline.js";
import { BOTH_SIDES, Choice, mapThree, type Three } from "./conflict.js";
import { AnchorDisputes, ambiguousNames } from "./decide/anchors.js";
import { type ForcedConflicts, mergeStream } from "./decide/merger.js";
import { mergeTexts, withBreakFirst } from "./line-merge.js";
import { conflictsIn, type Merged } from "./merged.js";
import { commentsBetween } from "./read/parts.js";
import type { Versions } from "./read/versions.js";
import { type Expected, findMismatch } from "./write/verify.js";
import { type WrittenMerge, writeSide } from "./write/write-merged.js";

type VersionOutlines = Three<readonly Outline[]>;

/** After this many attempts the whole text becomes one conflict, which keeps the time linear. */
const MOST_ATTEMPTS = 16;

/** What is wrong with a text: a place, or the names of anchors. */
interface Flaw {
  readonly offset: number;
  readonly anchors?: readonly string[];
}

const commentsInDocuments = (outlines: readonly Outline[]): string[] =>
  outlines.flatMap((outline) => commentsBetween(outline, outline.from, outline.to));

export class EntryMerge {
  private readonly forced: ForcedConflicts;
  private readonly isYaml: boolean;

  constructor(
    private readonly versions: Versions,
    private readonly documents: VersionOutlines,
  ) {
    this.forced = { members: new Set(), anchors: new AnchorDisputes(documents) };
    this.isYaml = documents.ours[0]?.format === "yaml";
  }

  run(): Merged {
    const { documents, isYaml } = this;
    const { eol } = this.versions;
    const bodies = mapThree(documents, (outlines) => outlines[0]?.text.slice(outlines.at(-1)?.to) ?? "");
    const lines = mergeTexts(bodies, eol);
    for (let attempt = 0; attempt < MOST_ATTEMPTS; attempt++) {
      const merged = { documents: mergeStream(documents, this.forced, eol), lines, isYaml, eol };
      const outcome = this.check(merged);
      if (outcome === "sound") return merged;
      if (outcome === "hopeless") break;
    }
    return this.wholeConflict();
  }

  /** Whether a text has the data that is expected, and is no less standard than the inputs. */
  readsBackAs(text: string, expected: readonly Expected[]): boolean {
    return !("offset" in this.readBack(text, expected));
  }

  /**
   * Reads back both sides of a merge. `mendable` means that a flaw was found and a conflict added for the next attempt.
   */
  private check(merged: Merged): "sound" | "mendable" | "hopeless" {
    const kept = new Set<string>();
    for (const side of conflictsIn(merged).length > 0 ? BOTH_SIDES : BOTH_SIDES.slice(0, 1)) {
      const written = writeSide(merged, side);
      const read = this.readBack(written.text, written.documents);
      if ("offset" in read) return this.learnFrom(read, written) ? "mendable" : "hopeless";
      for (const comment of commentsInDocuments(read)) kept.add(comment);
    }
    const old = new Set(commentsInDocuments(this.documents.base));
    const losesComment = BOTH_SIDES.some((side) =>
      commentsInDocuments(this.documents[side]).some((one) => !old.has(one) && !kept.has(one)),
    );
    return losesComment ? "hopeless" : "sound";
  }

  private readBack(text: string, expected: readonly Expected[]): readonly Outline[] | Flaw {
    let outlines: readonly Outline[];
    try {
      outlines = this.versions.read(text);
    } catch (error) {
      if (!(error instanceof OrdocError)) throw error;
      const offset = error.position?.offset ?? 0;
      const name = error.code === "INVALID_ALIAS" ? /^\*([^\s,[\]{}]+)/.exec(text.slice(offset))?.[1] : undefined;
      return { offset, anchors: name === undefined ? [] : [name] };
    }
    const accepted = BOTH_SIDES.some((side) => this.documents[side].some(({ departures }) => departures.length > 0));
    const departure = accepted ? undefined : outlines.flatMap(({ departures }) => departures)[0];
    const offset = departure?.offset ?? findMismatch(expected, outlines);
    if (offset !== undefined) return { offset };
    const anchors = ambiguousNames(this.documents, outlines);
    return anchors.length > 0 ? { offset: -1, anchors } : outlines;
  }

  /**
   * Forces a conflict over the anchors of a flaw, or else over the innermost merged member around it. False if there is
   * neither.
   */
  private learnFrom({ offset, anchors = [] }: Flaw, { members }: WrittenMerge): boolean {
    const { forced } = this;
    if (anchors.filter((name) => forced.anchors.add(name)).length > 0) return true;
    const [id] = [...members].find(([, { from, to }]) => from <= offset && offset <= to) ?? [];
    if (id !== undefined) forced.members.add(id);
    return id !== undefined;
  }

  private wholeConflict(): Merged {
    const { texts, eol } = this.versions;
    const values = mapThree(this.documents, (outlines) =>
      outlines.length > 1 ? outlines.map((one) => one.rootValue()) : outlines[0]?.rootValue(),
    );
    const { ours, theirs } = mapThree(texts, (text) => withBreakFirst(text, eol));
    return { documents: [], lines: [new Choice({ path: [], ...values }, ours, theirs)], isYaml: this.isYaml, eol };
  }
}
