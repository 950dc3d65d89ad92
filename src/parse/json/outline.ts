import type { JsonScalar } from "../../model/values/types.js";
import { lineStart } from "../lines.js";
import { Field, Kind, NO_NODE, NodeTable } from "../nodes.js";
import { Outline } from "../outline.js";
import type { JsonDialect, ReadSettings } from "../settings.js";
import type { SourceText } from "../source-text.js";
import { decodeScalar, decodeString } from "./decode.js";
import { recover } from "./recovery.js";
import { Scanner, type TokenSink } from "./scanner.js";

export class JsonOutline extends Outline {
  private readonly json5 = this.format === "json5";

  scalar(node: number): JsonScalar {
    return decodeScalar(this.text, this.kind(node), this.start(node), this.end(node), this.json5);
  }

  keyText(key: number): string {
    const kind = this.kind(key);
    if (kind === Kind.Broken) return String(this.scalar(key) ?? "");
    return decodeString(this.text, kind, this.start(key), this.end(key), this.json5);
  }
}

class OutlineSink extends NodeTable implements TokenSink {
  readonly roots: number[] = [];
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
}

/** Validates the whole text in one pass, and returns an outline for each document in it. */
export function readJson(source: SourceText, settings: ReadSettings): JsonOutline[] {
  const { text } = source;
  const { many, maxDepth, lenient } = settings;
  const sink = new OutlineSink();
  const scanner = new Scanner(sink, { format: settings.format as JsonDialect, maxDepth, many });
  const fault = settings.tolerant ? scanner.writeChunk(text, true) : scanner.write(text, true);
  const faults = fault ? (settings.tolerant ? recover(scanner, text, fault, many) : [fault]) : [];
  if (faults[0] && (!settings.tolerant || faults[0].code === "MAX_DEPTH")) throw source.error(faults[0]);

  const nodes = sink.finish();
  const format = lenient && !scanner.usedExtension ? "json" : settings.format;
  const roots = sink.roots.length > 0 ? sink.roots : [NO_NODE];
  const startOf = (root: number): number => nodes[root * Field.Count + Field.Start] as number;
  let [to, taken] = [0, 0];
  return roots.map((root, index) => {
    const [from, firstFault, next] = [to, taken, roots[index + 1]];
    to = next === undefined ? text.length : lineStart(text, startOf(next));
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
    });
  });
}
