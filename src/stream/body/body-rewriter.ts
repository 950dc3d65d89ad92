import { amend, OrdocError, type Position } from "../../base/errors.js";
import { LONE_SURROGATE } from "../../parse/encoding.js";
import { escapeUnits } from "../../serialize/json/scalars.js";
import { badByteFault, ChunkDecoder } from "../chunk-decoder.js";

/** Applies rules to a body that comes in chunks. */
export interface BodyRewriter {
  /** Returns the output that is settled. If the chunk has a fault, none of it is returned. */
  write(chunk: string | Uint8Array, isLast: boolean): string;
  /** The same as UTF-8, without a detour through text. All chunks so far must have been bytes. */
  writeBytes?(chunk: string | Uint8Array, isLast: boolean): Uint8Array;
  /** After a fault, the whole events or records that came before it in its chunk. */
  beforeFault?(): string;
}

/** The same from bytes to bytes. */
export interface ByteRewriter {
  write(chunk: string | Uint8Array, isLast: boolean): Uint8Array;
  beforeFault(): Uint8Array;
}

/** A body with JSON texts inside a framing of its own. */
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

/** The place that `inner` has in a body, where it counts from `origin`. */
export function positionFrom(origin: Position, inner: Position): Position {
  return {
    offset: origin.offset + inner.offset,
    line: origin.line + inner.line - 1,
    column: inner.line === 1 ? origin.column + inner.column - 1 : inner.column,
  };
}

/** The same error at another position, if it has one. */
export function moveError(error: unknown, move: (position: Position) => Position): unknown {
  return error instanceof OrdocError && error.position ? amend(error, { position: move(error.position) }) : error;
}

const encoder = /* @__PURE__ */ new TextEncoder();

/** Gives a rewriter's output as UTF-8. */
export class Utf8Output implements ByteRewriter {
  private hasSeenText = false;

  constructor(private readonly rewriter: BodyRewriter) {}

  write(chunk: string | Uint8Array, isLast: boolean): Uint8Array {
    this.hasSeenText ||= typeof chunk === "string" && chunk !== "";
    if (!this.hasSeenText && this.rewriter.writeBytes) return this.rewriter.writeBytes(chunk, isLast);
    return this.encode(this.rewriter.write(chunk, isLast));
  }

  beforeFault(): Uint8Array {
    return this.encode(this.rewriter.beforeFault?.() ?? "");
  }

  /** Only a string chunk can bring a lone surrogate, which UTF-8 cannot hold and a JSON string can as an escape. */
  private encode(text: string): Uint8Array {
    return encoder.encode(this.hasSeenText ? text.replace(LONE_SURROGATE, escapeUnits) : text);
  }
}
