/** Runs the WebAssembly of assembly/, where the engine has it and the page allows it. */
import type { SourceText } from "../../source-text.js";
import { CHUNK_LENGTH, isLittleEndian, nodeBuffers } from "../code-units.js";
import { BINARY } from "./binary.js";

interface Exports {
  readonly memory: { readonly buffer: ArrayBuffer; grow(pages: number): number };
  readonly nodeCount: { readonly value: number };
  readonly runEnd: { readonly value: number };
  readonly restStart: { readonly value: number };
  narrowUtf8(length: number, checkpoints: number): number;
  narrowUtf16(from: number, to: number, count: number): void;
  countLineFeeds(length: number): number;
  scanMembers(from: number, table: number, around: number, maxDepth: number): void;
}

declare const WebAssembly: {
  readonly Module: new (bytes: Uint8Array) => object;
  readonly Instance: new (module: object) => { readonly exports: Exports };
};

/** The zeros after a text, which end every token. Vectors read this far. */
const PADDING = 64;

const PAGE = 2 ** 16;

/** A shorter input does not repay compiling, or once that is done, the calls. Tests change these to choose a scanner. */
export const fastPath = { minLengthToCompile: 2 ** 14, minLength: 2 ** 10 };

/** Memory cannot shrink, so a machine that has grown past this is left to the garbage collector. */
const MAX_KEPT_BYTES = 2 ** 21;

/** No text needs more memory than this for each of its units, its nodes included. */
const MAX_BYTES_PER_UNIT = 16;

/** The first address that a text of this length leaves free. */
export const addressAfter = (length: number): number => Math.ceil((length + PADDING) / 16) * 16;

/** An instance, whose memory holds the skeleton of one text at a time. */
export class Machine {
  /** The text in memory. The set keeps it no longer alive than its users do. */
  loaded = new WeakSet<SourceText>();

  constructor(readonly exports: Exports) {}

  get buffer(): ArrayBuffer {
    return this.exports.memory.buffer;
  }

  load(source: SourceText): void {
    if (this.loaded.has(source)) return;
    const text = source.skeleton;
    if (nodeBuffers) {
      this.clear(text.length);
      const memory = nodeBuffers.from(this.buffer);
      const scratch = addressAfter(text.length);
      for (let at = 0; at < text.length; at += CHUNK_LENGTH) {
        const part = text.slice(at, at + CHUNK_LENGTH);
        memory.write(part, scratch, "utf16le");
        this.exports.narrowUtf16(scratch, at, part.length);
      }
      this.pad(text.length);
    } else this.loadUtf8(new TextEncoder().encode(String(text)));
    this.loaded.add(source);
  }

  /** Returns the length of the skeleton, or -1 for bytes that are not valid. The checkpoints lie after the bytes. */
  loadUtf8(bytes: Uint8Array): number {
    this.clear(bytes.length);
    new Uint8Array(this.buffer).set(bytes);
    this.pad(bytes.length);
    const length = this.exports.narrowUtf8(bytes.length, addressAfter(bytes.length));
    if (length >= 0) this.pad(length);
    return length;
  }

  /** Makes room for a new text, and after it for its checkpoints or for a chunk of a string. */
  private clear(length: number): void {
    this.loaded = new WeakSet();
    const missing = addressAfter(length) + Math.max(length / 8, CHUNK_LENGTH * 2) + PADDING - this.buffer.byteLength;
    if (missing > 0) this.exports.memory.grow(Math.ceil(missing / PAGE));
  }

  private pad(length: number): void {
    new Uint8Array(this.buffer, length, PADDING).fill(0);
  }
}

/** Null where WebAssembly or its vectors are missing or forbidden. */
let compiled: object | null | undefined;
let kept: Machine | undefined;
let grown: { readonly machine: WeakRef<Machine>; readonly bytes: number } | undefined;

function compile(): object | null {
  // The memory of WebAssembly is little-endian, and typed arrays read it in the processor's order.
  if (!isLittleEndian) return null;
  try {
    const text = atob(BINARY);
    return new WebAssembly.Module(new Uint8Array(text.length).map((_, at) => text.charCodeAt(at)));
  } catch {
    return null;
  }
}

/** Undefined if the engine refuses, as it does where address space is limited. It is then not asked again. */
function instantiate(): Machine | undefined {
  try {
    return new Machine(new WebAssembly.Instance(compiled as object).exports);
  } catch {
    compiled = null;
    return undefined;
  }
}

export function hasFastPath(length: number): boolean {
  if (length < (compiled ? fastPath.minLength : fastPath.minLengthToCompile)) return false;
  if (compiled === undefined) compiled = compile();
  return compiled !== null;
}

/** Each use saves a grown machine from the garbage collector, so it serves only inputs that could need its size. */
function machineFor(length: number): Machine | undefined {
  const isNeeded = grown && grown.bytes <= 2 * MAX_KEPT_BYTES + MAX_BYTES_PER_UNIT * length;
  return (isNeeded ? grown?.machine.deref() : undefined) ?? kept ?? instantiate();
}

function putAway(machine: Machine): void {
  const bytes = machine.buffer.byteLength;
  if (bytes <= MAX_KEPT_BYTES) kept = machine;
  else {
    grown = { machine: new WeakRef(machine), bytes };
    if (kept === machine) kept = undefined;
  }
}

/** Runs a job on an input of this length. Undefined if WebAssembly is not to be had, not worth it or out of memory. */
export function withMachine<Result>(length: number, job: (machine: Machine) => Result): Result | undefined {
  const machine = hasFastPath(length) && machineFor(length);
  if (!machine) return undefined;
  try {
    return job(machine);
  } catch (error) {
    if (error instanceof RangeError) return undefined;
    throw error;
  } finally {
    putAway(machine);
  }
}
