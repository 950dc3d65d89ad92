import { type Path, type PathStep, parseSteps } from "../base/path.js";

const ANY = Symbol("*");
const ANY_DEPTH = Symbol("**");

type PatternPart = PathStep | typeof ANY | typeof ANY_DEPTH;

/** How far one pattern has matched. */
type Progress = readonly [pattern: number, step: number];

/** All that the patterns can still match at one value. States are built as the input reaches them. */
export class MatchState {
  /** The indexes of the patterns that match this value, rising. */
  readonly matches: readonly number[];
  /** Whether a pattern can match below this value. */
  readonly goesDeeper: boolean;
  private readonly byName = new Map<string, MatchState | undefined>();
  private readonly namesIndexes: boolean;
  private other: MatchState | undefined;

  private constructor(
    private readonly patterns: readonly PatternPart[][],
    private readonly progress: readonly Progress[],
    private readonly known: Map<string, MatchState>,
  ) {
    const steps = progress.map(([pattern, step]) => patterns[pattern]?.[step]);
    this.matches = progress.filter((_, index) => steps[index] === undefined).map(([pattern]) => pattern);
    this.goesDeeper = this.matches.length < progress.length;
    for (const step of steps)
      if (typeof step === "string" || typeof step === "number") this.byName.set(String(step), undefined);
    this.namesIndexes = [...this.byName.keys()].some((name) => /^\d+$/.test(name));
  }

  /** The state at the root. `*` is any key or index, and `**` any number of them, none included. */
  static start(paths: readonly Path[]): MatchState {
    const patterns = paths.map((path) =>
      parseSteps(path, (name) => (name === "*" ? ANY : name === "**" ? ANY_DEPTH : name)),
    );
    return MatchState.of(
      patterns,
      patterns.map((_, pattern) => [pattern, 0]),
      new Map(),
    );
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

  /** The state at a child. */
  next(step: PathStep): MatchState {
    const name = typeof step === "string" ? step : this.namesIndexes ? String(step) : undefined;
    if (name === undefined || !this.byName.has(name)) {
      this.other ??= this.advance(undefined);
      return this.other;
    }
    const state = this.byName.get(name) ?? this.advance(name);
    this.byName.set(name, state);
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
