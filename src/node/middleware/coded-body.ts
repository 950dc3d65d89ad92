import { type Body, type Callback, type Client, responseIsOver } from "./bodies.js";
import type { Recoder } from "./recoder.js";

/** Up to this size a handler is not told to wait, so that a small body can be complete before any of it is recoded. */
const SMALL_BYTES = 2 ** 16;

/**
 * A compressed body. The handler waits while what it wrote is recoded, and the result goes to the client in one write.
 * If the client can take more, this body emits `drain` for the handler; otherwise the response will, once it can.
 * Nothing here listens to that event, because other middleware redirects it.
 */
export class CodedBody implements Body {
  private chunks: Uint8Array[] = [];
  private readonly callbacks: Callback[] = [];
  private size = 0;
  private hasEnded = false;
  /** Whether `pump` is running or about to. */
  private isBusy = false;
  private isOver = false;

  constructor(
    private readonly client: Client,
    private readonly recoder: Recoder,
  ) {
    client.onClose(() => this.stop());
  }

  write(chunk: string | Uint8Array, callback: Callback | undefined): boolean {
    this.take(chunk, callback);
    this.wake();
    return this.isSmallSoFar;
  }

  end(chunk: string | Uint8Array, callback: Callback | undefined): void {
    this.take(chunk, callback);
    this.hasEnded = true;
    const whole = this.isSmallSoFar ? this.recoder.recodeWhole(Buffer.concat(this.chunks)) : undefined;
    if (!whole) this.wake();
    else {
      this.isOver = true;
      this.client.end(whole, this.takeCallbacks());
    }
  }

  private get isSmallSoFar(): boolean {
    return !this.recoder.hasBegun && this.size <= SMALL_BYTES;
  }

  private take(chunk: string | Uint8Array, callback: Callback | undefined): void {
    // A handler that is not told to wait may fill its buffer again before the bytes have been read.
    this.chunks.push(Buffer.from(chunk));
    this.size += chunk.length;
    if (callback) this.callbacks.push(callback);
  }

  private takeCallbacks(count = this.callbacks.length): Callback {
    const callbacks = this.callbacks.splice(0, count);
    return (error) => {
      for (const callback of callbacks) callback(error);
    };
  }

  private wake(): void {
    if (this.isBusy) return;
    this.isBusy = true;
    setImmediate(() => this.pump().catch((error: unknown) => this.client.fail(error)));
  }

  private async pump(): Promise<void> {
    let takesMore = true;
    while (this.chunks.length > 0 && !this.isOver) {
      const isLast = this.hasEnded;
      const count = this.callbacks.length;
      const bytes = await this.recoder.recode(this.chunks.splice(0), isLast);
      if (this.isOver) return;
      const callback = this.takeCallbacks(count);
      if (isLast) return this.client.end(bytes, callback);
      takesMore = this.client.write(bytes, callback);
    }
    this.isBusy = false;
    if (takesMore && !this.isOver) this.client.emitDrain();
  }

  private stop(): void {
    this.isOver = true;
    this.chunks = [];
    this.recoder.destroy();
    if (this.callbacks.length > 0) this.takeCallbacks()(responseIsOver());
  }
}
