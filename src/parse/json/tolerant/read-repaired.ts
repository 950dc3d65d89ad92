import { OrdocError, withinEngineLimits } from "../../../base/errors.js";
import { Line } from "../../broken/line.js";
import { Kind, NO_NODE, NodeTable } from "../../nodes.js";
import { RepairedText } from "../../repair/repaired-text.js";
import { findRepairs } from "../../repair/search.js";
import type { ReadSettings } from "../../settings.js";
import { SourceText } from "../../source-text.js";
import { brokenText } from "../decode.js";
import { JsonOutline, readJson } from "../outline.js";
import { probeJson } from "./probe.js";

/** Whether the text ends in the middle, as opposed to having a bracket too many further up. */
function isCutOff(text: string): boolean {
  const end = new Line(text, text.trimEnd().length);
  const last = (end.isCommentOrBlank && end.previous()) || end;
  const first = new Line(text, Math.max(text.search(/[[{]/), 0));
  return last.from === first.from || last.indent > first.indent || !/[\]}]/.test(last.content);
}

/** Adds the nodes of a repaired text to a table, each at its place in the original. */
class Replay {
  readonly table = new NodeTable();

  constructor(private readonly repaired: RepairedText) {}

  add(outline: JsonOutline, node: number): number {
    const [kind, start, end] = this.originalOf(outline, node);
    const copy = this.table.add(kind, start, end);
    if (!outline.isCollection(node)) return copy;
    for (const child of this.repaired.keptChildren(outline, node, (key) => this.keyText(outline, key))) {
      if (outline.isMap(node)) this.add(outline, outline.keyOf(child));
      this.add(outline, child);
    }
    this.table.finishCollection(copy, end);
    return copy;
  }

  private originalOf(outline: JsonOutline, node: number): [kind: Kind, start: number, end: number] {
    const [start, end] = [outline.start(node), outline.end(node)];
    const isBroken = !outline.isCollection(node) && this.repaired.isChanged(start, end);
    return [isBroken ? Kind.Broken : outline.kind(node), ...this.repaired.originalSpan(start, end)];
  }

  /** A broken key reads as what was typed, not as what the repair has put in its place. */
  private keyText(outline: JsonOutline, key: number): string {
    const [kind, start, end] = this.originalOf(outline, key);
    return kind === Kind.Broken ? brokenText(this.repaired.original.slice(start, end)) : outline.keyText(key);
  }
}

/** The outlines of the repaired text, moved onto the original, with a fault for each repair. */
function overOriginal(source: SourceText, settings: ReadSettings, repaired: RepairedText): JsonOutline[] {
  const outlines = readJson(new SourceText(repaired.text), settings);
  const replay = new Replay(repaired);
  const roots = outlines.map((each) => (each.root === NO_NODE ? NO_NODE : replay.add(each, each.root)));
  const nodes = replay.table.finish();
  const textEnd = source.text.trimEnd().length;
  return outlines.map((outline, index) => {
    const { from, to, repairs, faults: mended } = repaired.originalDocument(outlines, index);
    // If the last line has a fault, a second one for the early end of the text would say nothing new.
    const endsBroken = repairs.some(({ fault }) => fault.end >= textEnd);
    const left = outline.faults
      .filter(({ offset }) => !endsBroken || offset < repaired.text.length)
      .map((fault) => repaired.originalFault(fault));
    const faults = [...mended, ...left].sort((a, b) => a.offset - b.offset);
    const departures = outline.departures.map((fault) => repaired.originalFault(fault));
    const root = roots[index] as number;
    return new JsonOutline({ ...outline.parts, source, nodes, root, from, to, faults, departures });
  });
}

/** Reads a broken text again with repairs. `outlines` are those of the first reading, and stay if no repair helps. */
export function readRepairedJson(source: SourceText, settings: ReadSettings, outlines: JsonOutline[]): JsonOutline[] {
  try {
    const mayEndEarly = outlines.at(-1)?.faults.at(-1)?.code === "UNEXPECTED_END" && isCutOff(source.text);
    const repairs = findRepairs(source.text, (text, isSettled) => probeJson(text, isSettled, settings, mayEndEarly));
    if (repairs.length === 0) return outlines;
    return withinEngineLimits(() => overOriginal(source, settings, new RepairedText(source.text, repairs)));
  } catch (error) {
    // A limit that only the repaired text exceeds is not the user's doing.
    if (error instanceof OrdocError) return outlines;
    throw error;
  }
}
