import { OrdocError, show } from "../base/errors.js";
import { type Path, type PathStep, parseSteps } from "../base/path.js";

const ANY = Symbol("*");
const ANY_DEPTH = Symbol("**");

type PatternPart = PathStep | typeof ANY | typeof ANY_DEPTH;

/** A part of digits matches an index too. */
const isKeyOnly = (part: PatternPart): boolean => typeof part === "string" && !/^\d+$/.test(part);

const startsAtRoot = (path: Path): boolean => typeof path === "string" && /^\$[.[]/.test(path);

function parsePattern(path: Path): PatternPart[] {
  try {
    return parseSteps(path, (name) => (name === "*" ? ANY : name === "**" ? ANY_DEPTH : name));
  } catch (error) {
    if (typeof path !== "string" || !/^[^"']*[^."']\.\.[^.]|^\.\.[^.]/.test(path)) throw error;
    const meant = path.replace(/^\$?\.\./, "**.").replaceAll("..", ".**.");
    throw new OrdocError("INVALID_PATH", `${show(path)} is not a pattern: any depth is **, as in ${show(meant)}`);
  }
}

/** How far one pattern has matched. */
type Progress = readonly [pattern: number, step: number];

/** All that the patterns can still match at one value. States are built as the input reaches them. */
export class MatchState {
  /** Numbers the states of one set of patterns from 0. */
  readonly id: number;
  /** The indexes of the patterns that match this value, rising. */
  readonly matches: readonly number[];
  /** Whether a pattern can match below this value. */
  readonly goesDeeper: boolean;
  /** Whether every match below this value lies under a key that a pattern names. */
  readonly needsName: boolean;
  private readonly byName = new Map<string, MatchState | undefined>();
  private readonly namesIndexes: boolean;
  private other: MatchState | undefined;
  /** The named step that was taken last. Comparing a new string costs less than hashing it. */
  private latestName: string | null = null;
  private latest: MatchState | undefined;

  private constructor(
    private readonly patterns: readonly PatternPart[][],
    private readonly progress: readonly Progress[],
    private readonly known: Map<string, MatchState>,
  ) {
    this.id = known.size;
    const steps = progress.map(([pattern, step]) => patterns[pattern]?.[step]);
    this.matches = progress.filter((_, index) => steps[index] === undefined).map(([pattern]) => pattern);
    this.goesDeeper = this.matches.length < progress.length;
    const rests = progress.map(([pattern, step]) => patterns[pattern]?.slice(step) ?? []);
    this.needsName = rests.every((rest) => rest.length === 0 || rest.some(isKeyOnly));
    for (const step of steps)
      if (typeof step === "string" || typeof step === "number") this.byName.set(String(step), undefined);
    this.namesIndexes = [...this.byName.keys()].some((name) => /^\d+$/.test(name));
  }

  /** The state at the root. `*` is any key or index, and `**` any number of them, none included. */
  static start(paths: readonly Path[]): MatchState {
    const patterns = paths.map(parsePattern);
    const progress = patterns.map((_, pattern): Progress => [pattern, 0]);
    // A leading `$` is a key, and also the root: a stream cannot look ahead to see whether it has that key.
    for (const [pattern, path] of paths.entries()) if (startsAtRoot(path)) progress.push([pattern, 1]);
    return MatchState.of(patterns, progress, new Map());
  }

  private static of(
    patterns: readonly PatternPart[][],
    given: readonly Progress[],
    known: Map<string, MatchState>,
  ): MatchState {
    const all = new Map<string, Progress>(given.map((progress) => [progress.join(), progress]));
    for (const [pattern, step] of all.values()) {
      if (patterns[pattern]?.[step] === ANY_DEPTH) all.set(`${pattern},${step + 1}`, [pattern, step + 1]);
    }
    const progress = [...all.values()].sort((a, b) => a[0] - b[0] || a[1] - b[1]);
    const state = known.get(progress.join(" ")) ?? new MatchState(patterns, progress, known);
    known.set(progress.join(" "), state);
    return state;
  }

  /** Every key that a pattern names. */
  get names(): string[] {
    return this.patterns.flat().flatMap((part) => (typeof part === "symbol" ? [] : String(part)));
  }

  /** The state at a child. */
  next(step: PathStep): MatchState {
    const name = typeof step === "string" ? step : this.namesIndexes ? String(step) : undefined;
    if (name === this.latestName) return this.latest as MatchState;
    if (name === undefined || !this.byName.has(name)) {
      this.other ??= this.advance(undefined);
      return this.other;
    }
    const state = this.byName.get(name) ?? this.advance(name);
    this.byName.set(name, state);
    this.latestName = name;
    this.latest = state;
    return state;
  }

  private advance(name: string | undefined): MatchState {
    const progress = this.progress.flatMap(([pattern, at]): Progress[] => {
      const step = this.patterns[pattern]?.[at];
      if (step === ANY_DEPTH) return [[pattern, at]];
      return step === ANY || (step !== undefined && String(step) === name) ? [[pattern, at + 1]] : [];
    });
    return MatchState.of(this.patterns, progress, this.known);
  }
}
