import { amend, OrdocError, type Position } from "../../base/errors.js";
import { badByteFault, ChunkDecoder } from "../input/chunk-decoder.js";
import type { BodyRewriter } from "./body-rewriter.js";

/** The base for a body that is not JSON itself but holds JSON texts, such as server-sent events. */
export abstract class FramedRewriter implements BodyRewriter {
  private readonly decoder = new ChunkDecoder();
  private output = "";

  /** The position after all the text so far. */
  protected abstract get end(): Position;

  protected abstract writeText(text: string, isLast: boolean): void;

  write(chunk: string | Uint8Array, isLast: boolean): string {
    const { source, badByte } = this.decoder.decode(chunk, isLast);
    this.writeText(source.text, isLast && badByte === undefined);
    if (badByte === undefined) return this.takeOutput();
    const { code, message } = badByteFault(badByte, this.end.offset);
    throw new OrdocError(code, message, { position: this.end });
  }

  beforeFault(): string {
    return this.takeOutput();
  }

  protected emit(text: string): void {
    this.output += text;
  }

  private takeOutput(): string {
    const { output } = this;
    this.output = "";
    return output;
  }
}

/** The same error at another position, if it has one. */
export function moveError(error: unknown, move: (position: Position) => Position): unknown {
  return error instanceof OrdocError && error.position ? amend(error, { position: move(error.position) }) : error;
}
