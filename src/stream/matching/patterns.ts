/** Patterns such as `items.*.id` and `**.password`, and the automaton that follows many of them through a stream. */
import { OrdocError, show } from "../../base/errors.js";
import { type Path, type PathStep, parseSteps } from "../../base/path.js";
import { KeyPattern } from "./key-pattern.js";

const ANY = Symbol("*");
const ANY_DEPTH = Symbol("**");

type PatternStep = KeyPattern | typeof ANY | typeof ANY_DEPTH;

export interface Pattern {
  readonly steps: readonly PatternStep[];
  /** `$.a` matches both `a` and the `a` under a key `$`, since a stream cannot look ahead to see if it has that key. */
  readonly startsWithDollar: boolean;
}

/** JSONPath's `..`, before any quotes. It gets an error of its own, which shows the pattern that was meant. */
const JSONPATH_DESCENT = /^[^"']*[^."']\.\.[^.]|^\.\.[^.]/;

function readSteps(path: Path, ignoresCase: boolean): PatternStep[] {
  const readBare = (name: string): PatternStep => {
    if (name === "*") return ANY;
    return name === "**" ? ANY_DEPTH : KeyPattern.bare(name, ignoresCase);
  };
  return parseSteps(path, readBare).map((step) =>
    typeof step === "string" || typeof step === "number" ? KeyPattern.literal(String(step), ignoresCase) : step,
  );
}

/** `*` is any key or index, `**` any number of them, none included, and `$` alone the root. */
export function parsePattern(path: Path, ignoresCase = false): Pattern {
  try {
    const steps = path === "$" ? [] : readSteps(path, ignoresCase);
    return { steps, startsWithDollar: typeof path === "string" && /^\$[.[]/.test(path) };
  } catch (error) {
    if (typeof path !== "string" || !JSONPATH_DESCENT.test(path)) throw error;
    const meant = path.replace(/^\$?\.\./, "**.").replaceAll("..", ".**.");
    throw new OrdocError("INVALID_PATH", `${show(path)} is not a pattern: any depth is **, as in ${show(meant)}`);
  }
}

const isKeyPattern = (step: PatternStep | undefined): step is KeyPattern => step instanceof KeyPattern;

const isKeyOnly = (step: PatternStep): boolean => isKeyPattern(step) && !step.mayMatchIndex;

/** Up to this many names, comparing a new string with each costs less than hashing it. */
const FEW_NAMES = 8;

/** How far one pattern has matched. */
interface PatternPlace {
  readonly pattern: number;
  /** The steps that are still to come. */
  readonly rest: readonly PatternStep[];
}

const nextKeys = (places: readonly PatternPlace[]): KeyPattern[] =>
  places.map(({ rest }) => rest[0]).filter(isKeyPattern);

/** What the states of one set of patterns share. */
interface StateTable {
  /** For each pattern in turn, the place before each step and the one at its end. */
  readonly places: readonly PatternPlace[];
  /** The states built so far, by the indexes of their places. */
  readonly states: Map<string, MatchState>;
}

/**
 * All that the patterns can still match at one value. States are built as the input reaches them. They outlive the
 * input, so they must not store its keys, which are slices that keep the whole text alive.
 */
export class MatchState {
  /** Numbers the states of one set of patterns from 0. */
  readonly id: number;
  /** The indexes of the patterns that match this value, rising. */
  readonly matches: readonly number[];
  /** The indexes of the patterns that may match a member of this value. */
  readonly memberMatches: readonly number[];
  /** Whether a pattern can match below this value. */
  readonly goesDeeper: boolean;
  /** Whether every match below this value lies under a key that a pattern names. */
  readonly needsName: boolean;
  /** The exact keys that the next steps name. */
  private readonly names: string[] = [];
  private readonly nameIndexes: ReadonlyMap<string, number> | undefined;
  /** The next steps that have a star or ignore case. */
  private readonly withGlobs: readonly KeyPattern[];
  private readonly readsIndexes: boolean;
  /** The states of members, by the names and globs that they match. */
  private readonly children = new Map<number | string, MatchState>();
  /** The state of every member that matches no name and no glob. */
  private other: MatchState | undefined;

  private constructor(
    private readonly table: StateTable,
    /** Indexes into `table.places`: how far each pattern that can still match has come. */
    private readonly progress: readonly number[],
  ) {
    const places = progress.map((index) => table.places[index] as PatternPlace);
    const patternsWith = (test: (rest: readonly PatternStep[]) => boolean): number[] =>
      places.filter(({ rest }) => test(rest)).map(({ pattern }) => pattern);
    this.id = table.states.size;
    this.matches = patternsWith((rest) => rest.length === 0);
    this.memberMatches = patternsWith(
      (rest) => rest.findLastIndex((step) => step !== ANY_DEPTH) <= 0 && rest.length > 0,
    );
    this.goesDeeper = this.matches.length < places.length;
    this.needsName = places.every(({ rest }) => rest.length === 0 || rest.some(isKeyOnly));
    const keys = nextKeys(places);
    for (const { names } of keys) this.names.push(...names);
    this.nameIndexes = this.names.length > FEW_NAMES ? new Map(this.names.map((name, at) => [name, at])) : undefined;
    this.withGlobs = keys.filter(({ globs }) => globs.length > 0);
    this.readsIndexes = keys.some(({ mayMatchIndex }) => mayMatchIndex);
  }

  /** The state at the root. */
  static start(patterns: readonly Pattern[]): MatchState {
    const places: PatternPlace[] = [];
    const progress: number[] = [];
    for (const [pattern, { steps, startsWithDollar }] of patterns.entries()) {
      progress.push(places.length);
      if (startsWithDollar) progress.push(places.length + 1);
      for (let at = 0; at <= steps.length; at++) places.push({ pattern, rest: steps.slice(at) });
    }
    return MatchState.of({ places, states: new Map() }, progress);
  }

  private static of(table: StateTable, given: readonly number[]): MatchState {
    const all = new Set(given);
    // `**` may stand for no step at all, so the place after it is reached as well.
    for (const index of all) if (table.places[index]?.rest[0] === ANY_DEPTH) all.add(index + 1);
    const progress = [...all].sort((a, b) => a - b);
    const key = progress.join();
    const state = table.states.get(key) ?? new MatchState(table, progress);
    table.states.set(key, state);
    return state;
  }

  /** Every step of the patterns that names keys. */
  get keyPatterns(): KeyPattern[] {
    return nextKeys(this.table.places);
  }

  /** The state at a member. */
  next(step: PathStep): MatchState {
    const key = typeof step === "string" ? step : this.readsIndexes ? String(step) : undefined;
    const signature = key === undefined ? -1 : this.signatureOf(key);
    if (signature === -1) {
      this.other ??= this.advance(undefined);
      return this.other;
    }
    const known = this.children.get(signature);
    if (known) return known;
    const state = this.advance(key);
    this.children.set(signature, state);
    return state;
  }

  /** A stand-in for a key in `children`: equal for keys that match the same steps, and -1 for those that match none. */
  private signatureOf(key: string): number | string {
    const { names, nameIndexes, withGlobs } = this;
    let signature: number | string = nameIndexes ? (nameIndexes.get(key) ?? -1) : names.indexOf(key);
    for (let index = 0; index < withGlobs.length; index++)
      if (withGlobs[index]?.matchesGlob(key)) signature = `${signature},${index}`;
    return signature;
  }

  private advance(key: string | undefined): MatchState {
    const progress: number[] = [];
    for (const index of this.progress) {
      const step = this.table.places[index]?.rest[0];
      if (step === ANY_DEPTH) progress.push(index);
      else if (step === ANY || (key !== undefined && step?.matches(key))) progress.push(index + 1);
    }
    return MatchState.of(this.table, progress);
  }
}
