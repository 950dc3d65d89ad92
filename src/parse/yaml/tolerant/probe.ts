import { Kind } from "../../nodes.js";
import type { Obstacle } from "../../repair/search.js";
import type { ReadSettings } from "../../settings.js";
import { SourceText } from "../../source-text.js";
import { withStream } from "../read.js";
import { Cursor, DECLINED, isDeclined } from "../scanner/cursor.js";
import { scanDocument } from "../scanner/document.js";
import type { NodeSink } from "../sink.js";
import { repairsAround } from "./repairs.js";
import type { ScannerStop } from "./stop.js";

/** A sink that builds nothing, and remembers only what is needed to describe where the scanner stops. */
class StopRecorder implements NodeSink {
  readonly opened: { kind: Kind; start: number }[] = [];
  memberStart = 0;
  scalarStart = 0;
  scalarEnd = 0;

  constructor(private readonly maxDepth: number) {}

  member(start: number): void {
    this.memberStart = start;
  }

  indicator(start: number): void {
    this.memberStart = start;
  }

  scalar(_kind: Kind, start: number, end: number, needsDecoding: boolean): void {
    if (needsDecoding) this.blockScalar(start, end);
  }

  blockScalar(start: number, end: number): void {
    this.scalarStart = start;
    this.scalarEnd = end;
  }

  open(kind: Kind, start: number): void {
    if (this.opened.push({ kind, start }) > this.maxDepth) throw DECLINED;
  }

  close(): void {
    this.opened.pop();
  }

  properties(): void {}
  alias(): void {}
  empty(): void {}

  stopAt(offset: number): ScannerStop {
    const { memberStart, scalarStart, scalarEnd } = this;
    const brackets = this.opened.filter(({ kind }) => kind === Kind.Map || kind === Kind.Array);
    return { offset, memberStart, scalarStart, scalarEnd, brackets: brackets.map(({ start }) => start) };
  }
}

/** Where the scanner declines a text. That may also be valid YAML of an unusual kind. */
export function probeYaml(text: string, settings: ReadSettings): Obstacle | undefined {
  return withStream(new SourceText(text), settings, (stream) => {
    const recorder = new StopRecorder(settings.maxDepth);
    let cursor = new Cursor(stream, recorder);
    const scanAll = (): void => {
      for (let from = 0; from < text.length; cursor = new Cursor(stream, recorder))
        from = scanDocument(cursor, from).to;
    };
    if (!isDeclined(scanAll)) return undefined;
    const stop = recorder.stopAt(cursor.at);
    return { offset: stop.offset, repairs: () => repairsAround(text, stop, settings) };
  });
}
