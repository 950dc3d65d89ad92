import type { OutgoingHttpHeader, ServerResponse } from "node:http";
import { type ResponseTreatment, statusAllowsBody } from "../../stream/body/policy.js";
import { toTextOrBytes } from "../../stream/input/chunk-decoder.js";
import { type Body, type Callback, type Client, refusedBody, responseIsOver } from "./bodies.js";
import { breakConnection } from "./break-connection.js";

type Method = (...args: unknown[]) => unknown;
type Methods = Record<"writeHead" | "write" | "end" | "addTrailers", Method> & { setTrailer: Method | undefined };
type HeaderField = [name: string, value: OutgoingHttpHeader];

/** `writeHead` takes an object, a list of pairs, or names and values in turn. */
function fieldsOf(headers: unknown): HeaderField[] {
  if (!Array.isArray(headers)) return Object.entries(headers ?? {});
  if (Array.isArray(headers[0])) return headers;
  return headers.flatMap((name, index): HeaderField[] => (index % 2 === 0 ? [[name, headers[index + 1]]] : []));
}

function setFields(response: ServerResponse, fields: readonly HeaderField[]): void {
  const named = new Set<string>();
  for (const [name, value] of fields) {
    if (named.has(name.toLowerCase())) response.appendHeader(name, typeof value === "number" ? String(value) : value);
    else response.setHeader(name, value);
    named.add(name.toLowerCase());
  }
}

/** The chunk in the arguments of `write` or `end`: `chunk?, encoding?, callback?`. */
function chunkOf([chunk, encoding]: unknown[]): string | Uint8Array {
  if (!chunk || typeof chunk === "function") return "";
  if (typeof chunk !== "string") return toTextOrBytes(chunk as Uint8Array);
  return typeof encoding !== "string" || /^utf-?8$/i.test(encoding)
    ? chunk
    : Buffer.from(chunk, encoding as BufferEncoding);
}

const callbackOf = (args: unknown[]): Callback | undefined =>
  args.find((arg): arg is Callback => typeof arg === "function");

/**
 * What becomes of a response: which headers and trailers are dropped, and its body. Without `body`, that passes
 * unchanged.
 */
export interface Treatment {
  readonly drops: ResponseTreatment["drops"];
  readonly body?: Body | undefined;
}

/** Stands between a handler and its response. Once the head is complete, `choose` says what becomes of it. */
export class Interceptor implements Client {
  private readonly original: Methods;
  private treatment: Treatment | undefined;
  /**
   * Calls that set trailers before the treatment was chosen. They are repeated once it tells which trailers to drop.
   */
  private readonly earlyTrailers: (() => void)[] = [];
  private hasEnded = false;
  private hasFailed = false;
  private readonly ownWriteHead: Method = this.undoingOnError((args) => this.takeHead(args));

  constructor(
    private readonly response: ServerResponse,
    private readonly choose: (client: Client) => Treatment,
    private readonly report: (error: unknown) => void,
  ) {
    const { writeHead, write, end, addTrailers, setTrailer } = response as unknown as Methods;
    this.original = { writeHead, write, end, addTrailers, setTrailer };
  }

  install(): void {
    const { response } = this;
    Object.assign(response, {
      writeHead: this.ownWriteHead,
      // This is an old name of `writeHead`.
      writeHeader: this.ownWriteHead,
      write: this.undoingOnError((args) => this.takeChunk(args)),
      end: this.undoingOnError((args) => this.takeEnd(args)),
      addTrailers: (fields: unknown) => this.takeTrailers(fieldsOf(fields)),
    });
    // Only HTTP/2 has this.
    if ("setTrailer" in response) response.setTrailer = (...field: HeaderField) => this.takeTrailers([field]);
  }

  write(bytes: Uint8Array, callback?: Callback): boolean {
    return this.original.write.call(this.response, bytes, callback) !== false;
  }

  end(bytes: Uint8Array, callback?: Callback): void {
    const { response, original } = this;
    const isWhole = !response.headersSent && !response.hasHeader("transfer-encoding") && !response.hasHeader("trailer");
    if (isWhole && statusAllowsBody(response.statusCode)) response.setHeader("content-length", bytes.length);
    if (callback) response.once("finish", callback);
    // The `end` of some responses calls their `write`. These bytes must not pass this or later middleware again.
    const { write } = response;
    Object.assign(response, { write: original.write });
    try {
      original.end.call(response, bytes.length > 0 ? bytes : undefined);
    } finally {
      response.write = write;
    }
  }

  onClose(listener: () => void): void {
    this.response.once("close", listener);
  }

  emitDrain(): void {
    this.response.emit("drain");
  }

  fail(error: unknown, lastBytes?: Uint8Array): void {
    const { response } = this;
    if (this.hasFailed || this.isClosed) return;
    this.hasFailed = true;
    if (lastBytes?.length) {
      this.write(lastBytes);
      // Node sends what is written only after the current task.
      setImmediate(breakConnection, response, error);
    } else breakConnection(response, error);
    this.report(error);
  }

  private get isClosed(): boolean {
    // In HTTP/2 only the stream of a response knows.
    const { destroyed, stream } = this.response as { destroyed?: boolean; stream?: { destroyed: boolean } };
    return (destroyed ?? stream?.destroyed) === true;
  }

  /**
   * If a call throws before the head is sent, the treatment is forgotten: an error handler may send another kind of
   * body.
   */
  private undoingOnError(take: (args: unknown[]) => unknown): Method {
    return (...args) => {
      try {
        return take(args);
      } catch (error) {
        if (!this.response.headersSent) this.treatment = undefined;
        throw error;
      }
    };
  }

  private chooseOnce(): Treatment {
    if (this.treatment) return this.treatment;
    const { response } = this;
    try {
      this.treatment = this.choose(this);
    } catch (error) {
      this.treatment = { drops: () => true, body: refusedBody(this, error) };
      this.fail(error);
    }
    for (const name of response.getHeaderNames()) if (this.treatment.drops(name)) response.removeHeader(name);
    for (const add of this.earlyTrailers.splice(0)) add();
    return this.treatment;
  }

  private takeHead(args: unknown[]): unknown {
    const { response } = this;
    if (this.treatment) return this.original.writeHead.apply(response, args);
    const [status, reason, headers] = args;
    const hasReason = typeof reason === "string";
    setFields(response, fieldsOf(hasReason ? headers : (headers ?? reason)));
    response.statusCode = Number(status);
    this.chooseOnce();
    return this.original.writeHead.call(response, response.statusCode, ...(hasReason ? [reason] : []));
  }

  private takeChunk(args: unknown[]): unknown {
    this.sendHead();
    const { body } = this.chooseOnce();
    if (!body) return this.original.write.apply(this.response, args);
    const chunk = chunkOf(args);
    return this.attempt(callbackOf(args), (callback) => body.write(chunk, callback));
  }

  private takeEnd(args: unknown[]): unknown {
    const { response } = this;
    // The head waits for the length of the body, unless later middleware may still change it.
    if (response.writeHead !== this.ownWriteHead) this.sendHead();
    const { body } = this.chooseOnce();
    if (!body) return this.original.end.apply(response, args);
    const chunk = chunkOf(args);
    this.attempt(callbackOf(args), (callback) => body.end(chunk, callback));
    this.hasEnded = true;
    // Frameworks look at `headersSent` and `writableEnded` to tell whether a handler has answered. A compressed body
    // really ends later, so both are made true now.
    this.sendHead();
    Object.defineProperty(response, "writableEnded", { value: true, configurable: true });
    return response;
  }

  private takeTrailers(fields: readonly HeaderField[]): void {
    const { response, treatment, original } = this;
    if (!treatment) return void this.earlyTrailers.push(() => this.takeTrailers(fields));
    const kept = fields.filter(([name]) => !treatment.drops(name.toLowerCase()));
    if (!original.setTrailer) original.addTrailers.call(response, kept);
    else for (const field of kept) original.setTrailer.apply(response, field);
  }

  private sendHead(): void {
    const { response } = this;
    if (!response.headersSent) response.writeHead(response.statusCode);
  }

  /** Runs a step of the body, unless the response is over. */
  private attempt(callback: Callback | undefined, step: (callback: Callback | undefined) => unknown): unknown {
    try {
      if (!this.hasEnded && !this.hasFailed && !this.isClosed) return step(callback);
    } catch (error) {
      this.fail(error);
    }
    if (callback) process.nextTick(callback, responseIsOver());
    return false;
  }
}
