import { invalidArgument } from "../base/errors.js";
import type { Path, PathStep } from "../base/path.js";
import type { JsonValue } from "../model/values/types.js";
import type { JsonOutline } from "../parse/json/outline.js";
import { Kind } from "../parse/nodes.js";
import type { Chunk, DialectOptions } from "./input/feed.js";
import { chunksOfSource, type StreamSource } from "./input/stream-source.js";
import { NameFilter } from "./matching/name-filter.js";
import { MatchState, parsePattern } from "./matching/patterns.js";
import { Walker, WalkLevel } from "./matching/walker.js";
import { valueToKeep } from "./rewriting/held-value.js";

interface SelectOptions extends DialectOptions {
  /** Give each match as `{ path, value }`. */
  paths?: boolean | undefined;
}

interface Located {
  readonly path: PathStep[];
  readonly value: JsonValue;
}

interface MatchSpan {
  readonly level: WalkLevel;
  readonly path: PathStep[] | undefined;
  readonly start: number;
  end: number;
}

/** @internal Gathers the text of each match, in the order of their start. */
export class SelectWalker extends Walker<WalkLevel> {
  /** The outermost match that is still open, and the matches inside it, by their start. */
  private matches: MatchSpan[] = [];
  /** The matches that have not ended, the innermost last. */
  private readonly unfinished: MatchSpan[] = [];
  private complete: { text: string; path: MatchSpan["path"] }[] = [];
  private readonly wantsPaths: boolean;

  constructor(start: MatchState, options: SelectOptions) {
    super(new WalkLevel(undefined, start, false, 0), new NameFilter(start.keyPatterns), options);
    const { paths = false } = options;
    if (typeof paths !== "boolean") throw invalidArgument("paths", "true or false", paths);
    this.wantsPaths = paths;
  }

  /** Yields the matches that a chunk completes. If the chunk has a fault, it is thrown after those before it. */
  *write(chunk: Chunk, isLast: boolean): Generator<{ outline: JsonOutline; path: MatchSpan["path"] }> {
    const { feed } = this;
    try {
      this.scan(chunk, isLast);
      // Outside a match, only an unfinished key or scalar that is yet to be looked at needs its text.
      const needsNoText = this.level.isInValue || feed.scanner.unfinished[0] === "/";
      feed.holdFrom(this.matches[0]?.start ?? (needsNoText ? feed.window.end : feed.settled));
    } finally {
      for (const { text, path } of this.complete) yield { outline: this.read(text), path };
      this.complete = [];
    }
  }

  protected begin(state: MatchState, kind: Kind, start: number): WalkLevel | undefined {
    if (state.matches.length > 0) {
      const match = { level: this.level, path: this.wantsPaths ? this.path() : undefined, start, end: start };
      this.matches.push(match);
      this.unfinished.push(match);
    }
    return kind <= Kind.Array && state.goesDeeper
      ? new WalkLevel(this.level, state, kind === Kind.Map, start + 1)
      : undefined;
  }

  protected finish(end: number): void {
    const match = this.unfinished.at(-1);
    if (match?.level !== this.level) return;
    this.feed.checkHeld(end - match.start, end);
    match.end = end;
    this.unfinished.pop();
    if (this.unfinished.length > 0) return;
    for (const { start, end, path } of this.matches)
      this.complete.push({ text: this.feed.window.slice(start, end), path });
    this.matches = [];
  }
}

/**
 * The values of a JSON stream that match `pattern`, in the order of their start. Only those are built. A pattern is a
 * path in which `*` is any key or index and `**` any depth. Leaving the loop early cancels the source.
 */
export function select(
  source: StreamSource,
  pattern: Path,
  options: SelectOptions & { paths: true },
): AsyncGenerator<Located, void>;
export function select(
  source: StreamSource,
  pattern: Path,
  options?: SelectOptions & { paths?: false | undefined },
): AsyncGenerator<JsonValue, void>;
export function select(
  source: StreamSource,
  pattern: Path,
  options?: SelectOptions,
): AsyncGenerator<JsonValue | Located, void>;
export function select(
  source: StreamSource,
  pattern: Path,
  options: SelectOptions = {},
): AsyncGenerator<JsonValue | Located, void> {
  const selector = new SelectWalker(MatchState.start([parsePattern(pattern)]), options);
  const chunks = chunksOfSource(source);
  const resultOf = (outline: JsonOutline, path: MatchSpan["path"]): JsonValue | Located =>
    path ? { path, value: valueToKeep(outline) } : valueToKeep(outline);
  return (async function* () {
    for await (const chunk of chunks)
      for (const { outline, path } of selector.write(chunk, false)) yield resultOf(outline, path);
    for (const { outline, path } of selector.write("", true)) yield resultOf(outline, path);
  })();
}
