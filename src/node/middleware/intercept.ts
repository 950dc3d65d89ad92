import type { OutgoingHttpHeader, ServerResponse } from "node:http";
import { OrdocError } from "../../base/errors.js";
import { toTextOrBytes } from "../../stream/chunk-decoder.js";
import type { Body, Callback, Client } from "./bodies.js";

type Method = (...args: unknown[]) => unknown;
type Methods = Record<"writeHead" | "write" | "end", Method>;
type Field = [name: string, value: OutgoingHttpHeader];

/** `writeHead` takes an object, a list of pairs, or names and values in turn. */
function fieldsOf(headers: unknown): Field[] {
  if (!Array.isArray(headers)) return Object.entries(headers ?? {});
  if (Array.isArray(headers[0])) return headers;
  return headers.flatMap((name, index): Field[] => (index % 2 === 0 ? [[name, headers[index + 1]]] : []));
}

function setFields(response: ServerResponse, fields: readonly Field[]): void {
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

/** Stands between a handler and its response. Once the head is complete, `choose` gives the body its way, or none to pass it. */
export class Interceptor implements Client {
  private readonly original: Methods;
  private body: Body | undefined;
  private hasChosen = false;
  private hasEnded = false;
  private hasFailed = false;
  /** The `end` of some responses calls their `write`, with bytes that are rewritten already. */
  private isEnding = false;
  private readonly ownWriteHead: Method = this.undoable((args) => this.takeHead(args));

  constructor(
    private readonly response: ServerResponse,
    private readonly choose: (client: Client) => Body | undefined,
    private readonly report: (error: unknown) => void,
  ) {
    const { writeHead, write, end } = response as unknown as Methods;
    this.original = { writeHead, write, end };
  }

  install(): void {
    const methods: Methods = {
      writeHead: this.ownWriteHead,
      write: this.undoable((args) => this.takeChunk(args)),
      end: this.undoable((args) => this.takeEnd(args)),
    };
    // `writeHeader` is an old name of `writeHead`.
    Object.assign(this.response, methods, { writeHeader: methods.writeHead });
  }

  write(bytes: Uint8Array, callback?: Callback): boolean {
    return this.original.write.call(this.response, bytes, callback) !== false;
  }

  end(bytes: Uint8Array, callback?: Callback): void {
    const { response } = this;
    const isWhole = !response.headersSent && !response.hasHeader("transfer-encoding") && !response.hasHeader("trailer");
    if (isWhole) response.setHeader("content-length", bytes.length);
    if (callback) response.once("finish", callback);
    this.isEnding = true;
    this.original.end.call(response, bytes);
    this.isEnding = false;
  }

  on(event: "drain" | "close", listener: () => void): void {
    this.response.on(event, listener);
  }

  readonly emitDrain = (): void => void this.response.emit("drain");

  /** Breaks the connection, which is the only way to say that a body is not whole once it has begun. */
  readonly fail = (error: unknown): void => {
    if (this.hasFailed || this.response.destroyed) return;
    this.hasFailed = true;
    this.response.destroy(error instanceof Error ? error : undefined);
    this.report(error);
  };

  /** After a call that throws before the head is sent, an error handler may answer with another kind of body. */
  private undoable(take: (args: unknown[]) => unknown): Method {
    return (...args) => {
      try {
        return take(args);
      } catch (error) {
        if (!this.response.headersSent) this.hasChosen = false;
        throw error;
      }
    };
  }

  private chooseOnce(): void {
    if (this.hasChosen) return;
    this.hasChosen = true;
    this.body = this.choose(this);
  }

  private takeHead(args: unknown[]): unknown {
    const { response } = this;
    if (this.hasChosen) return this.original.writeHead.apply(response, args);
    const [status, reason, headers] = args;
    const hasReason = typeof reason === "string";
    setFields(response, fieldsOf(hasReason ? headers : (headers ?? reason)));
    response.statusCode = Number(status);
    this.chooseOnce();
    return this.original.writeHead.apply(response, hasReason ? [status, reason] : [status]);
  }

  private takeChunk(args: unknown[]): unknown {
    this.sendHead();
    const { body, response } = this;
    if (!body || this.isEnding) return this.original.write.apply(response, args);
    const chunk = chunkOf(args);
    return this.attempt(callbackOf(args), (callback) => body.write(chunk, callback));
  }

  private takeEnd(args: unknown[]): unknown {
    // The head waits for the length of the body, unless later middleware may still change it.
    if (this.response.writeHead !== this.ownWriteHead) this.sendHead();
    this.chooseOnce();
    const { body, response } = this;
    if (!body) return this.original.end.apply(response, args);
    const chunk = chunkOf(args);
    this.attempt(callbackOf(args), (callback) => body.end(chunk, callback));
    this.hasEnded = true;
    // Frameworks tell by these whether a handler has answered, and a compressed body ends later.
    this.sendHead();
    Object.defineProperty(response, "writableEnded", { value: true, configurable: true });
    return response;
  }

  private sendHead(): void {
    const { response } = this;
    if (!response.headersSent) response.writeHead(response.statusCode);
    this.chooseOnce();
  }

  /** Runs a step of the body, unless the response is over. */
  private attempt(callback: Callback | undefined, step: (callback: Callback | undefined) => unknown): unknown {
    try {
      if (!this.hasEnded && !this.hasFailed) return step(callback);
    } catch (error) {
      this.fail(error);
    }
    if (callback)
      process.nextTick(
        callback,
        new OrdocError("INVALID_ARGUMENT", "The response is over; nothing more can be written"),
      );
    return false;
  }
}
