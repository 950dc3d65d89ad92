/**
 * Merges by entries, and reads the result back with either side of its conflicts. Changes that are each harmless can
 * break a text together, as when one side adds an alias of the anchor that the other removes. What went wrong then
 * becomes a conflict, and the merge is made again.
 */
import { OrdocError } from "../../base/errors.js";
import type { Outline } from "../../parse/outline.js";
import { Choice, type Conflict, mapThree, SIDES, type Three } from "./conflict.js";
import { AnchorDisputes, ambiguousNames } from "./decide/anchors.js";
import { type Caution, mergeStream } from "./decide/merger.js";
import { mergeLines } from "./lines.js";
import { commentsBetween } from "./read/parts.js";
import type { Versions } from "./read/versions.js";
import { type Merged, type Written, writeMerged } from "./write/stream.js";
import { type Expected, findMismatch } from "./write/verify.js";

type Documents = Three<readonly Outline[]>;

/** Keeps the time linear. After that many, the whole text is the conflict. */
const MOST_ATTEMPTS = 16;

/** What is wrong with a text: a place, or the names of anchors. */
interface Flaw {
  readonly offset: number;
  readonly anchors?: readonly string[];
}

/** Merges texts that end in a line break by their lines. */
export function mergeTexts(texts: Three<string>, eol: string): Merged["lines"] {
  const toConflict = (lines: Three<string>): Conflict => ({
    path: [],
    ...mapThree(lines, (text) => text.replace(/^\r?\n?/, "")),
    part: "lines",
  });
  return mergeLines(
    mapThree(texts, (text) => text && eol + text.replace(/\r?\n?$/, "")),
    toConflict,
  );
}

const commentsOf = (outlines: readonly Outline[]): string[] =>
  outlines.flatMap((outline) => commentsBetween(outline, outline.from, outline.to));

export class EntryMerge {
  private readonly caution: Caution;
  private readonly isYaml: boolean;

  constructor(
    private readonly versions: Versions,
    private readonly documents: Documents,
  ) {
    this.caution = { members: new Set(), anchors: new AnchorDisputes(documents) };
    this.isYaml = documents.ours[0]?.format === "yaml";
  }

  run(): Merged {
    const { documents, isYaml } = this;
    const { eol } = this.versions;
    const lines = mergeTexts(
      mapThree(documents, (outlines) => outlines[0]?.text.slice(outlines.at(-1)?.to) ?? ""),
      eol,
    );
    for (let attempt = 0; attempt < MOST_ATTEMPTS; attempt++) {
      const merged = { documents: mergeStream(documents, this.caution, eol), lines, isYaml, eol };
      const outcome = this.check(merged);
      if (outcome === "sound") return merged;
      if (outcome === "hopeless") break;
    }
    return this.wholeConflict();
  }

  /** Whether a text has the data that is expected, and is no less standard than the inputs. */
  holds(text: string, expected: readonly Expected[]): boolean {
    return Array.isArray(this.readBack(text, expected));
  }

  private check(merged: Merged): "sound" | "mendable" | "hopeless" {
    const kept = new Set<string>();
    for (const fallback of SIDES) {
      const written = writeMerged(merged, { settled: () => undefined, fallback });
      const read = this.readBack(written.text, written.documents);
      if (!Array.isArray(read)) return this.learnFrom(read as Flaw, written) ? "mendable" : "hopeless";
      for (const comment of commentsOf(read)) kept.add(comment);
      if (written.conflicts.size === 0) break;
    }
    const old = new Set(commentsOf(this.documents.base));
    const losesComment = SIDES.some((side) =>
      commentsOf(this.documents[side]).some((one) => !old.has(one) && !kept.has(one)),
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
    const accepted = SIDES.some((side) => this.documents[side].some(({ departures }) => departures.length > 0));
    const departure = accepted ? undefined : outlines.flatMap(({ departures }) => departures)[0];
    const offset = departure?.offset ?? findMismatch(expected, outlines);
    if (offset !== undefined) return { offset };
    const anchors = ambiguousNames(this.documents, outlines);
    return anchors.length > 0 ? { offset: -1, anchors } : outlines;
  }

  /** Tells whether another attempt would be a different one. */
  private learnFrom({ offset, anchors = [] }: Flaw, { members }: Written): boolean {
    const { caution } = this;
    if (anchors.filter((name) => caution.anchors.add(name)).length > 0) return true;
    const [id] = [...members].find(([, { from, to }]) => from <= offset && offset <= to) ?? [];
    if (id !== undefined) caution.members.add(id);
    return id !== undefined;
  }

  private wholeConflict(): Merged {
    const { texts, eol } = this.versions;
    const values = mapThree(this.documents, (outlines) =>
      outlines.length > 1 ? outlines.map((one) => one.rootValue()) : outlines[0]?.rootValue(),
    );
    const [ours, theirs] = SIDES.map((side) => texts[side] && eol + texts[side].replace(/\r?\n?$/, "")) as [
      string,
      string,
    ];
    return { documents: [], lines: [new Choice({ path: [], ...values }, ours, theirs)], isYaml: this.isYaml, eol };
  }
}
