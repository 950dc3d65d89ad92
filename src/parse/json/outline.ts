import { addToList } from "../../base/add-to-list.js";
import type { JsonScalar, JsonValue } from "../../model/values/types.js";
import { isBreak } from "../lines.js";
import { Field, Kind, NO_NODE, NodeTable, Packing } from "../nodes.js";
import { Outline } from "../outline.js";
import type { JsonDialect, ReadSettings } from "../settings.js";
import type { Skeleton } from "../skeleton.js";
import type { Fault, SourceText } from "../source-text.js";
import { withSoundAdvice } from "./check.js";
import { decodeScalar, decodeString } from "./decode.js";
import { DEPARTURES, type Departure, type DepartureFault } from "./departures.js";
import { scanWhole } from "./fast/scan.js";
import { Char } from "./lexemes.js";
import { recover } from "./recovery.js";
import { Scanner, type TokenSink } from "./scanner.js";

/** An array of fewer nodes is not worth a call to `JSON.parse`. */
const MANY_NUMBERS = 16;
/** How deeply such arrays may nest. It is enough for coordinates, and bounds how often a node is looked at. */
const NUMBER_LEVELS = 4;
/** A double holds every integer of this many digits. */
const SAFE_DIGITS = 15;

export class JsonOutline extends Outline {
  declare readonly departures: readonly DepartureFault[];
  private readonly json5 = this.format === "json5";

  override get holdsNonFinite(): boolean {
    return this.json5 || this.departures.some(({ kind }) => kind === "nonFinite");
  }

  scalar(node: number): JsonScalar {
    const kind = this.kind(node);
    if (kind === Kind.DoubleQuoted) return this.string(node);
    return decodeScalar(this.skeleton, kind, this.start(node), this.end(node), this.json5);
  }

  /** `JSON.parse` reads doubles several times faster than we do, but would round an integer that needs a `bigint`. */
  override numbersAt(array: number): JsonValue[] | undefined {
    const isStrict = this.format === "json" && this.faults.length + this.departures.length === 0;
    const isWorthIt = isStrict && this.after(array) - array >= MANY_NUMBERS;
    return isWorthIt && this.holdsOnlyDoubles(array, NUMBER_LEVELS) ? JSON.parse(this.slice(array)) : undefined;
  }

  private holdsOnlyDoubles(array: number, levels: number): boolean {
    for (let node = array + 1, end = this.after(array); node < end; node = this.after(node)) {
      const kind = this.kind(node);
      if (kind === Kind.Number ? this.mayBeBigInteger(node) : kind !== Kind.Array) return false;
      if (kind === Kind.Array && (levels === 1 || !this.holdsOnlyDoubles(node, levels - 1))) return false;
    }
    return true;
  }

  private mayBeBigInteger(node: number): boolean {
    const start = this.start(node);
    if (this.end(node) - start <= SAFE_DIGITS) return false;
    for (let at = start; at <= start + SAFE_DIGITS; at++) if (this.skeleton.charCodeAt(at) === Char.Dot) return false;
    return true;
  }

  keyText(key: number): string {
    const kind = this.kind(key);
    if (kind === Kind.DoubleQuoted) return this.string(key);
    if (kind === Kind.Broken) return String(this.scalar(key) ?? "");
    return decodeString(this.text, kind, this.start(key), this.end(key), this.json5);
  }

  private string(node: number): string {
    const body = this.source.slice(this.start(node) + 1, this.end(node) - 1);
    if (!body.includes("\\")) return body;
    const token = this.slice(node);
    return decodeString(token, Kind.DoubleQuoted, 0, token.length, this.json5);
  }
}

class OutlineSink extends NodeTable implements TokenSink {
  readonly roots: number[] = [];
  /** The first departure of each kind, by the index of its document. */
  readonly departures = new Map<number, DepartureFault[]>();
  private readonly opened: number[] = [];

  open(kind: Kind, start: number): void {
    if (this.opened.length === 0) this.roots.push(this.count);
    this.opened.push(this.add(kind, start, start));
  }

  close(end: number): void {
    this.finishCollection(this.opened.pop() as number, end);
  }

  key(kind: Kind, start: number, end: number): void {
    this.add(kind, start, end);
  }

  scalar(kind: Kind, start: number, end: number): void {
    if (this.opened.length === 0) this.roots.push(this.count);
    this.add(kind, start, end);
  }

  comment(): void {}

  departure(kind: Departure, offset: number, end: number): void {
    // Outside any collection, the departure comes before its root is added, and so belongs to the next document.
    const document = this.roots.length - Math.sign(this.opened.length);
    if (this.departures.get(document)?.some((known) => known.kind === kind)) return;
    addToList(this.departures, document, { kind, code: "NONSTANDARD", message: DEPARTURES[kind], offset, end });
  }
}

/**
 * A document starts with the line of its value at `start`, or at the value if the previous one ends on that line too.
 */
function documentStart(text: Skeleton, previousEnd: number, start: number): number {
  let at = start;
  while (at > previousEnd && !isBreak(text.charAt(at - 1))) at--;
  return at > previousEnd || isBreak(text.charAt(at - 1)) ? at : start;
}

interface Scanned {
  readonly nodes: Int32Array;
  readonly roots: readonly number[];
  readonly faults: readonly Fault[];
  readonly departures?: ReadonlyMap<number, DepartureFault[]>;
  readonly usedExtension: boolean;
}

/** Tries the fast path, whatever the dialect, since strict JSON reads the same in all of them. */
function scanStrict(source: SourceText, { many, maxDepth }: ReadSettings): Scanned | undefined {
  const nodes = scanWhole(source, many, maxDepth);
  if (!nodes) return undefined;
  const roots: number[] = [];
  for (let root = 0; root * Field.Count < nodes.length; ) {
    roots.push(root);
    root += (nodes[root * Field.Count + Field.KindAndSize] as number) >>> Packing.KindBits;
  }
  return { nodes, roots, faults: [], usedExtension: false };
}

/** `recovery` is passed in, so that a bundle without tolerant reading need not hold it. */
function scanDialect(source: SourceText, settings: ReadSettings, recovery?: typeof recover): Scanned {
  const { text } = source;
  const { many, maxDepth, lenient } = settings;
  const sink = new OutlineSink();
  const scanner = new Scanner(sink, { format: settings.format as JsonDialect, maxDepth, many, lenient });
  // Recovery and lenient reading look ahead in the text, so they need it in one chunk.
  const fault = recovery || lenient ? scanner.writeChunk(text, true) : scanner.write(text, true);
  const faults = fault ? (recovery?.(scanner, text, fault, many) ?? [fault]) : [];
  if (faults[0] && (!recovery || faults[0].code === "MAX_DEPTH")) throw source.error(withSoundAdvice(faults[0], text));
  const roots = sink.roots.length > 0 ? sink.roots : [NO_NODE];
  return { nodes: sink.finish(), roots, faults, departures: sink.departures, usedExtension: scanner.usedExtension };
}

/** Validates the whole text in one pass, and returns an outline for each document in it. */
export function readJson(source: SourceText, settings: ReadSettings): JsonOutline[] {
  const recovery = settings.tolerant ? recover : undefined;
  return toOutlines(source, settings, scanStrict(source, settings) ?? scanDialect(source, settings, recovery));
}

/** `readJson` without the fast path and tolerant reading, for a bundle that is 7 kB smaller. */
export function readJsonPlainly(source: SourceText, settings: ReadSettings): JsonOutline[] {
  return toOutlines(source, settings, scanDialect(source, settings));
}

function toOutlines(source: SourceText, settings: ReadSettings, scanned: Scanned): JsonOutline[] {
  const { nodes, roots, faults, departures, usedExtension } = scanned;
  const text = source.skeleton;
  const format = settings.mayBeStrict && !usedExtension ? "json" : settings.format;
  const startOf = (root: number): number => nodes[root * Field.Count + Field.Start] as number;
  const endOf = (root: number): number => nodes[root * Field.Count + Field.End] as number;
  let [to, taken] = [0, 0];
  return roots.map((root, index) => {
    const [from, firstFault, next] = [to, taken, roots[index + 1]];
    to = next === undefined ? text.length : documentStart(text, endOf(root), startOf(next));
    while (taken < faults.length && (next === undefined || (faults[taken]?.offset as number) < to)) taken++;
    return new JsonOutline({
      source,
      settings,
      format,
      nodes,
      root,
      from,
      to,
      faults: faults.slice(firstFault, taken),
      departures: departures?.get(index),
    });
  });
}
