/**
 * Finds the lines that break a text. Where reading stops, the format proposes small repairs to the lines nearby, such
 * as closing a quote or leaving a line out. Each is tried on a copy, and the one that lets reading get furthest is
 * kept.
 */
import { Line } from "../broken/line.js";
import type { Patch } from "./patched-text.js";
import type { Repair } from "./repair.js";
import { RepairedText } from "./repaired-text.js";

/** The first place where a text cannot be read. */
export interface Obstacle {
  readonly offset: number;
  /** How many brackets do not line up. It decides between repairs that get equally far. */
  readonly misfits?: number;
  /** The time that finding it took beyond reading the text once, counted in characters that take as long to read. */
  readonly effort?: number;
  /** The repairs to try, the likeliest first. */
  repairs(): Repair[];
}

/** Looks for the first obstacle in a text. It may pass over a settled one, for which no repair was found earlier. */
type Probe = (text: string, isSettled: (offset: number) => boolean) => Obstacle | undefined;

/** A repair, with the offset of the obstacle that it removes. All offsets are in the original text. */
export interface FoundRepair extends Repair {
  readonly obstacleAt: number;
}

const MAX_OBSTACLES = 100;

/** All attempts together may read this many characters, or the text `MIN_TRIES` times if that is more. */
const MAX_CHARACTERS = 32 * 1024 * 1024;
const MIN_TRIES = 12;

const overlap = (a: Patch, b: Patch): boolean => a.from < b.to && b.from < a.to;

/** The text with some repairs, and how far it can be read. */
interface RepairAttempt {
  readonly repairs: readonly FoundRepair[];
  readonly repaired: RepairedText;
  readonly obstacle: Obstacle | undefined;
  /** The obstacle's offset in the original text. */
  readonly reach: number;
}

function getsFurther(attempt: RepairAttempt, than: RepairAttempt): boolean {
  if (attempt.reach !== than.reach) return attempt.reach > than.reach;
  return (attempt.obstacle?.misfits ?? 0) < (than.obstacle?.misfits ?? 0);
}

class RepairSearch {
  private charactersLeft: number;
  /** The lines of the original text whose obstacles have no repair. */
  private readonly settled: Line[] = [];

  constructor(
    private readonly text: string,
    private readonly probe: Probe,
  ) {
    this.charactersLeft = Math.max(MAX_CHARACTERS, MIN_TRIES * text.length);
  }

  run(): readonly FoundRepair[] {
    let current = this.attempt([]);
    for (let count = 0; current.obstacle && count < MAX_OBSTACLES && this.charactersLeft > 0; count++) {
      const better = this.bestAfter(current, current.obstacle);
      if (!better && this.isSettled(current.reach)) break;
      if (!better) this.settled.push(new Line(this.text, current.reach));
      current = better ?? this.attempt(current.repairs);
    }
    return current.repairs;
  }

  /** The best attempt with one more repair that gets past both the obstacle and the repaired line. */
  private bestAfter(current: RepairAttempt, obstacle: Obstacle): RepairAttempt | undefined {
    const { repaired, repairs, reach } = current;
    const taken = repairs.flatMap(({ patches }) => patches);
    let best: RepairAttempt | undefined;
    for (const repair of obstacle.repairs()) {
      if (this.charactersLeft <= 0 || best?.reach === Number.POSITIVE_INFINITY) break;
      const { patches, fault } = repaired.originalRepair(repair);
      const isTaken = repairs.some((other) => other.fault.offset === fault.offset);
      if (isTaken || patches.some((patch) => taken.some((other) => overlap(patch, other)))) continue;
      const attempt = this.attempt([...repairs, { patches, fault, obstacleAt: reach }]);
      const line = new Line(this.text, fault.offset);
      // No repair gets past the end of the text, but one may leave fewer brackets open there.
      const isStuck = attempt.reach < line.to || (attempt.reach === reach && reach < this.text.length);
      if (isStuck || !getsFurther(attempt, best ?? current)) continue;
      // Leaving a line out always gets as far as the next one. To beat another repair, it must get past that one too.
      const isRemoval = patches[0]?.to === line.to && patches[0].text === "";
      if (!best || !isRemoval || attempt.reach >= (line.next()?.to ?? 0)) best = attempt;
    }
    return best;
  }

  private isSettled(offset: number): boolean {
    return this.settled.some(({ from, to }) => offset >= from && (offset < to || to === this.text.length));
  }

  private attempt(repairs: readonly FoundRepair[]): RepairAttempt {
    const repaired = new RepairedText(this.text, repairs);
    const obstacle = this.probe(repaired.text, (offset) => this.isSettled(repaired.originalStart(offset)));
    this.charactersLeft -= this.text.length + (obstacle?.effort ?? 0);
    const reach = obstacle ? repaired.originalStart(obstacle.offset) : Number.POSITIVE_INFINITY;
    return { repairs, repaired, obstacle, reach };
  }
}

export const findRepairs = (text: string, probe: Probe): readonly FoundRepair[] => new RepairSearch(text, probe).run();
