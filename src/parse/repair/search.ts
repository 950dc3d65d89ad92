/**
 * Finds the lines that break a text. Where reading stops, the format proposes small repairs to the lines nearby, such
 * as closing a quote or leaving a line out. Each is tried on a copy, and the one that lets reading get furthest is kept.
 */
import type { Fault } from "../source-text.js";
import { Line } from "./line.js";
import { type Patch, PatchedText } from "./patched-text.js";

export interface Repair {
  readonly patches: readonly Patch[];
  /** What users are told. */
  readonly fault: Fault & { readonly end: number };
}

/** The first place where a text cannot be read. */
export interface Obstacle {
  readonly offset: number;
  /** Tells apart obstacles at one offset: how many brackets are still open at the end of the text. */
  readonly unclosed?: number;
  /** The likeliest first. */
  repairs(): Repair[];
}

/** Looks for an obstacle, and may pass over those before `from`. */
export type Probe = (text: string, from: number) => Obstacle | undefined;

/** A repair, with the offset of the obstacle that it removes. All offsets are in the original text. */
export interface FoundRepair extends Repair {
  readonly obstacleAt: number;
}

const MAX_OBSTACLES = 100;

/** All tries together read at most this many characters, or else the text this many times. */
const MAX_CHARACTERS = 32 * 1024 * 1024;
const MIN_TRIES = 12;

/** Nobody types a longer line by hand. */
export const MAX_LINE_LENGTH = 4096;

const overlap = (a: Patch, b: Patch): boolean => a.from < b.to && b.from < a.to;

export function applyRepairs(text: string, repairs: readonly Repair[]): PatchedText {
  return new PatchedText(
    text,
    repairs.flatMap(({ patches }) => patches),
  );
}

export function originalFault<Found extends Fault>(fault: Found, patched: PatchedText): Found {
  const offset = patched.originalStart(fault.offset);
  if (fault.end === undefined) return { ...fault, offset };
  return { ...fault, offset, end: Math.max(patched.originalEnd(fault.end), offset + 1) };
}

function originalPatch({ from, to, text }: Patch, patched: PatchedText): Patch {
  const end = patched.originalEnd(to);
  return { from: Math.min(patched.originalStart(from), end), to: end, text };
}

/** The text with some repairs, and how far it can be read. */
interface Attempt {
  readonly repairs: readonly FoundRepair[];
  readonly patched: PatchedText;
  readonly obstacle: Obstacle | undefined;
  /** The obstacle's offset in the original text. */
  readonly reach: number;
}

function getsFurther(attempt: Attempt, than: Attempt, reach = than.reach): boolean {
  if (attempt.reach > reach) return true;
  return attempt.reach === than.reach && (attempt.obstacle?.unclosed ?? 0) < (than.obstacle?.unclosed ?? 0);
}

class Search {
  private triesLeft: number;
  /** Up to here in the original text, obstacles have no repair. */
  private settled = 0;

  constructor(
    private readonly text: string,
    private readonly probe: Probe,
  ) {
    this.triesLeft = Math.max(MAX_CHARACTERS / text.length, MIN_TRIES);
  }

  run(): readonly FoundRepair[] {
    let current = this.attempt([]);
    for (let count = 0; current.obstacle && count < MAX_OBSTACLES && this.triesLeft > 0; count++) {
      const lineEnd = new Line(this.text, current.reach).to;
      const better = this.bestAfter(current, current.obstacle, lineEnd);
      if (!better && lineEnd <= this.settled) break;
      if (!better) this.settled = lineEnd;
      current = better ?? this.attempt(current.repairs);
    }
    return current.repairs;
  }

  /** The best attempt with one more repair that gets past the obstacle's line, which ends at `lineEnd`. */
  private bestAfter(current: Attempt, obstacle: Obstacle, lineEnd: number): Attempt | undefined {
    const { patched, repairs, reach } = current;
    const taken = repairs.flatMap(({ patches }) => patches);
    let best: Attempt | undefined;
    for (const repair of obstacle.repairs()) {
      if (this.triesLeft <= 0 || best?.reach === Number.POSITIVE_INFINITY) break;
      const patches = repair.patches.map((patch) => originalPatch(patch, patched));
      const fault = originalFault(repair.fault, patched);
      const isTaken = repairs.some((other) => other.fault.offset === fault.offset);
      if (isTaken || patches.some((patch) => taken.some((other) => overlap(patch, other)))) continue;
      const attempt = this.attempt([...repairs, { patches, fault, obstacleAt: reach }]);
      if (best ? getsFurther(attempt, best) : getsFurther(attempt, current, Math.max(lineEnd - 1, reach)))
        best = attempt;
    }
    return best;
  }

  private attempt(repairs: readonly FoundRepair[]): Attempt {
    this.triesLeft--;
    const patched = applyRepairs(this.text, repairs);
    const obstacle = this.probe(patched.text, patched.patchedOffset(this.settled));
    const reach = obstacle ? patched.originalStart(obstacle.offset) : Number.POSITIVE_INFINITY;
    return { repairs, patched, obstacle, reach };
  }
}

export const findRepairs = (text: string, probe: Probe): readonly FoundRepair[] => new Search(text, probe).run();
