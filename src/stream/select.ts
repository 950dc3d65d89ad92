import type { Path } from "../base/path.js";
import { parsedValueOf } from "../model/provenance/reading/value-reader.js";
import type { JsonValue } from "../model/values/types.js";
import type { JsonOutline } from "../parse/json/outline.js";
import { Kind } from "../parse/nodes.js";
import { chunksOf, type StreamSource } from "./chunks.js";
import type { Chunk, DialectOptions } from "./feed.js";
import { NameFilter } from "./name-filter.js";
import { MatchState } from "./patterns.js";
import { Level, Walker } from "./walker.js";

interface Match {
  readonly level: Level;
  readonly start: number;
  end: number;
}

/** @internal */
export class Selector extends Walker<Level> {
  /** The outermost match that is still open, and the matches inside it, by their start. */
  private matches: Match[] = [];
  private readonly unfinished: Match[] = [];
  private texts: string[] = [];

  constructor(start: MatchState, options: DialectOptions) {
    super(new Level(undefined, start, false, 0), new NameFilter(start.names), options);
  }

  /** The matches that a chunk completes, and then the fault in it, if any. */
  *write(chunk: Chunk, isLast: boolean): Generator<JsonOutline> {
    const { feed } = this;
    try {
      this.scan(chunk, isLast);
      feed.holdFrom(
        this.matches[0]?.start ??
          (this.level.isInValue || feed.scanner.unfinished[0] === "/" ? feed.window.end : feed.settled),
      );
    } finally {
      for (const text of this.texts) yield this.read(text);
      this.texts = [];
    }
  }

  protected begin(state: MatchState, kind: Kind, start: number): Level | undefined {
    if (state.matches.length > 0) {
      const match = { level: this.level, start, end: start };
      this.matches.push(match);
      this.unfinished.push(match);
    }
    return kind <= Kind.Array && state.goesDeeper
      ? new Level(this.level, state, kind === Kind.Map, start + 1)
      : undefined;
  }

  protected finish(end: number): void {
    const match = this.unfinished.at(-1);
    if (match?.level !== this.level) return;
    this.feed.checkHeld(end - match.start, end);
    match.end = end;
    this.unfinished.pop();
    if (this.unfinished.length > 0) return;
    for (const found of this.matches) this.texts.push(this.feed.window.slice(found.start, found.end));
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
  options: DialectOptions = {},
): AsyncGenerator<JsonValue, void> {
  const selector = new Selector(MatchState.start([pattern]), options);
  const chunks = chunksOf(source);
  return (async function* () {
    for await (const chunk of chunks) for (const match of selector.write(chunk, false)) yield parsedValueOf(match);
    for (const match of selector.write("", true)) yield parsedValueOf(match);
  })();
}
