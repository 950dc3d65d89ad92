import { finished, type Transform } from "node:stream";
import { RAISE_MAX_BYTES } from "../../base/advice.js";
import { OrdocError } from "../../base/errors.js";
import { tooLarge } from "../../parse/settings.js";
import type { ByteRewriter } from "../../stream/body/body-rewriter.js";
import type { Coding } from "./codings.js";

/** A body of up to this size, decompressed, is recoded synchronously, which costs less than using zlib's threads. */
const MAX_BYTES_AT_ONCE = 2 ** 18;

/** A large chunk is decompressed in pieces of this size, so that it is never in memory whole. */
const PIECE_BYTES = 2 ** 16;

/** Wraps a stream of zlib, so that `push` takes some input and gives all the output that is ready after it. */
class ZlibStage {
  private readonly output: Uint8Array[] = [];
  private size = 0;
  private failure: unknown;
  private wake = (): void => {};

  constructor(
    readonly stream: Transform,
    maxBytes = Number.POSITIVE_INFINITY,
  ) {
    stream.on("data", (bytes: Uint8Array) => {
      this.output.push(bytes);
      this.size += bytes.length;
      if (this.size <= maxBytes) return;
      stream.destroy(
        new OrdocError("MAX_BYTES", tooLarge("The decompressed body", maxBytes), { advice: RAISE_MAX_BYTES }),
      );
    });
    finished(stream, (error) => {
      this.failure = error;
      this.wake();
    });
  }

  async push(bytes: Uint8Array, isLast: boolean): Promise<Uint8Array[]> {
    const { stream } = this;
    if (!this.failure && (isLast || bytes.length > 0))
      await new Promise<void>((resolve) => {
        this.wake = resolve;
        if (isLast) stream.end(bytes);
        else stream.write(bytes, (error) => error || resolve());
      });
    // Each read hands what the stream still buffers to the listener.
    while (stream.read() !== null);
    if (!this.failure) return this.output.splice(0);
    if (this.failure instanceof OrdocError) throw this.failure;
    throw new OrdocError("INVALID_ENCODING", "The body is not valid in its content coding", { cause: this.failure });
  }
}

/** Undoes the codings of a body, applies the rules, and applies the codings again. */
export class Recoder {
  hasBegun = false;
  /** By the index of their coding. Each is made when its first byte comes. */
  private readonly decoders: ZlibStage[] = [];
  private readonly encoders: ZlibStage[] = [];
  private isDestroyed = false;

  constructor(
    private readonly codings: readonly Coding[],
    private readonly rewriter: ByteRewriter,
    private readonly maxBytes: number,
  ) {}

  /** Undefined if the body is too large or not valid, which is for `recode` to deal with. */
  recodeWhole(body: Uint8Array): Uint8Array | undefined {
    const maxBytes = Math.floor(Math.min(this.maxBytes, MAX_BYTES_AT_ONCE));
    let plain: Uint8Array;
    try {
      plain = this.codings.reduceRight((bytes, coding) => coding.decode(bytes, maxBytes), body);
    } catch {
      return undefined;
    }
    return this.codings.reduce((bytes, coding) => coding.encode(bytes), this.rewriter.write(plain, true));
  }

  async recode(chunks: readonly Uint8Array[], isLast: boolean): Promise<Uint8Array> {
    this.hasBegun = true;
    const input = Buffer.concat(chunks);
    const output: Uint8Array[] = [];
    let at = 0;
    do {
      const piece = input.subarray(at, at + PIECE_BYTES);
      at += PIECE_BYTES;
      const isEnd = isLast && at >= input.length;
      const rewritten = (await this.decode(piece, isEnd)).map((bytes) => this.rewriter.write(bytes, false));
      if (isEnd) rewritten.push(this.rewriter.write("", true));
      output.push(Buffer.concat(await this.encode(rewritten, isEnd)));
    } while (at < input.length && !this.isDestroyed);
    return Buffer.concat(output);
  }

  destroy(): void {
    this.isDestroyed = true;
    for (const stages of [this.decoders, this.encoders]) for (const stage of stages) stage?.stream.destroy();
  }

  private async decode(piece: Uint8Array, isLast: boolean): Promise<Uint8Array[]> {
    let chunks = [piece];
    for (const [index, coding] of this.codings.toReversed().entries()) {
      const bytes = Buffer.concat(chunks);
      if (bytes.length > 0) this.decoders[index] ??= new ZlibStage(coding.decoder(bytes[0] as number), this.maxBytes);
      chunks = (await this.decoders[index]?.push(bytes, isLast)) ?? [];
    }
    return chunks;
  }

  private async encode(plain: Uint8Array[], isLast: boolean): Promise<Uint8Array[]> {
    let chunks = plain;
    for (const [index, coding] of this.codings.entries()) {
      this.encoders[index] ??= new ZlibStage(coding.encoder());
      chunks = await this.encoders[index].push(Buffer.concat(chunks), isLast);
    }
    return chunks;
  }
}
