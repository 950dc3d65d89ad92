import type { Position } from "../../base/errors.js";
import { SourceText } from "../../parse/source-text.js";
import { LineCounter } from "../input/line-counter.js";
import type { Rewriter } from "../rewriting/rewriter.js";
import { FramedRewriter, moveError } from "./framed-rewriter.js";

const RECORD_SEPARATOR = "\x1e";

/** Turns a position in a record that starts at `origin` into a position in the body. */
function positionFrom(origin: Position, inner: Position): Position {
  return {
    offset: origin.offset + inner.offset,
    line: origin.line + inner.line - 1,
    column: inner.line === 1 ? origin.column + inner.column - 1 : inner.column,
  };
}

/** A JSON text sequence of RFC 7464. Each record streams through a rewriter of its own. */
export class SequenceRewriter extends FramedRewriter {
  private readonly lines = new LineCounter();
  private record: Rewriter;
  private recordStart = this.lines.end;

  constructor(private readonly createRewriter: () => Rewriter) {
    super();
    this.record = createRewriter();
  }

  protected get end(): Position {
    return this.lines.end;
  }

  protected writeText(text: string, isLast: boolean): void {
    const parts = text.split(RECORD_SEPARATOR);
    const open = parts.pop() as string;
    for (const part of parts) {
      this.emit(this.writePart(part, true) + RECORD_SEPARATOR);
      this.lines.add(new SourceText(RECORD_SEPARATOR));
      this.record = this.createRewriter();
      this.recordStart = this.lines.end;
    }
    this.emit(this.writePart(open, isLast));
  }

  private writePart(part: string, endsRecord: boolean): string {
    this.lines.add(new SourceText(part));
    try {
      return this.record.write(part, endsRecord);
    } catch (error) {
      throw moveError(error, (position) => positionFrom(this.recordStart, position));
    }
  }
}
