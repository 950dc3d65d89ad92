import { LONE_SURROGATE } from "../../parse/encoding.js";
import { escapeUnits } from "../../serialize/json/scalars.js";
import { toUtf8 } from "../input/chunk-decoder.js";

/** Applies rules to a body that comes in chunks. */
export interface BodyRewriter {
  /** Returns the output that is settled. If the chunk has a fault, none of it is returned. */
  write(chunk: string | Uint8Array, isLast: boolean): string;
  /** Like `write`, but returns UTF-8 without a detour through text. All chunks so far must have been bytes. */
  writeBytes?(chunk: string | Uint8Array, isLast: boolean): Uint8Array;
  /** After a fault, the whole events or records that came before it in its chunk. */
  beforeFault?(): string;
}

/** Like `BodyRewriter`, with its output encoded as the body's bytes. */
export interface ByteRewriter {
  write(chunk: string | Uint8Array, isLast: boolean): Uint8Array;
  beforeFault(): Uint8Array;
}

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

  /** UTF-8 cannot hold a lone surrogate, so it is written as a JSON escape. Only a string chunk can bring one. */
  private encode(text: string): Uint8Array {
    return toUtf8(this.hasSeenText ? text.replace(LONE_SURROGATE, escapeUnits) : text);
  }
}
