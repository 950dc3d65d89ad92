import { OrdocError, withinEngineLimits } from "../../../base/errors.js";
import { Kind, NO_NODE, NodeTable } from "../../nodes.js";
import { openBracket, reportedFault } from "../../repair/faults.js";
import { keptChildren } from "../../repair/kept-children.js";
import { Line } from "../../repair/line.js";
import type { PatchedText } from "../../repair/patched-text.js";
import { applyRepairs, findRepairs, type Obstacle, originalFault, type Repair } from "../../repair/search.js";
import type { ReadSettings } from "../../settings.js";
import { type Fault, SourceText } from "../../source-text.js";
import { brokenText } from "../decode.js";
import { JsonOutline, readJson } from "../outline.js";
import { Misfits } from "./misfits.js";
import { repairsAround } from "./repairs.js";

/** Wording a fault takes about as long as reading this many characters. */
const FAULT_EFFORT = 200;

/** What JSONC allows costs nothing but itself, so it needs no repair. */
const needsRepair = ({ code }: Fault): boolean => code !== "COMMENT_NOT_ALLOWED" && code !== "TRAILING_COMMA";

/** Whether the text ends in the middle, as opposed to having a bracket too many further up. */
function isCutOff(text: string): boolean {
  const end = new Line(text, text.trimEnd().length);
  const last = (end.isCommentOrBlank && end.previous()) || end;
  const first = new Line(text, Math.max(text.search(/[[{]/), 0));
  return last.from === first.from || last.indent > first.indent || !/[\]}]/.test(last.content);
}

function probeJson(
  text: string,
  isSettled: (offset: number) => boolean,
  settings: ReadSettings,
  mayEndEarly: boolean,
): Obstacle | undefined {
  const outlines = readJson(new SourceText(text), settings);
  const faults = outlines.flatMap((outline) => outline.faults);
  const fault = faults.find((each) => needsRepair(each) && !isSettled(each.offset));
  if (!fault || (mayEndEarly && fault.offset === text.length)) return undefined;
  const misfits = new Misfits(outlines.at(-1) as JsonOutline);
  const offset = misfits.firstLeftOpen(new Line(text, fault.offset).from, isSettled) ?? fault.offset;
  const cause = offset === fault.offset ? fault : { ...openBracket(text[offset] === "[" ? "]" : "}"), offset };
  const effort = faults.length * FAULT_EFFORT;
  return { offset, effort, misfits: misfits.count, repairs: () => repairsAround(outlines, cause, misfits) };
}

/** Adds the nodes of a repaired text to a table, each at its place in the original. */
class Replay {
  readonly table = new NodeTable();

  constructor(
    private readonly original: string,
    private readonly patched: PatchedText,
    private readonly repairs: readonly Repair[],
  ) {}

  add(outline: JsonOutline, node: number): number {
    const { patched, repairs, table } = this;
    const [kind, start, end] = this.originalOf(outline, node);
    const copy = table.add(kind, start, end);
    if (!outline.isCollection(node)) return copy;
    for (const child of keptChildren(outline, node, patched, repairs, (key) => this.keyText(outline, key))) {
      if (outline.isMap(node)) this.add(outline, outline.keyOf(child));
      this.add(outline, child);
    }
    table.finishCollection(copy, end);
    return copy;
  }

  private originalOf(outline: JsonOutline, node: number): [kind: Kind, start: number, end: number] {
    const { patched } = this;
    const end = patched.originalEnd(outline.end(node));
    const start = Math.min(patched.originalStart(outline.start(node)), end);
    const isBroken = !outline.isCollection(node) && patched.isChanged(outline.start(node), outline.end(node));
    return [isBroken ? Kind.Broken : outline.kind(node), start, end];
  }

  /** A broken key reads as what was typed, not as its stand-in. */
  private keyText(outline: JsonOutline, key: number): string {
    const [kind, start, end] = this.originalOf(outline, key);
    return kind === Kind.Broken ? brokenText(this.original.slice(start, end)) : outline.keyText(key);
  }
}

/** The outlines of the repaired text, moved onto the original, with a fault for each repair. */
function readRepaired(source: SourceText, settings: ReadSettings, repairs: readonly Repair[]): JsonOutline[] {
  const patched = applyRepairs(source.text, repairs);
  const outlines = readJson(new SourceText(patched.text), settings);
  const replay = new Replay(source.text, patched, repairs);
  const roots = outlines.map((each) => (each.root === NO_NODE ? NO_NODE : replay.add(each, each.root)));
  const nodes = replay.table.finish();
  const textEnd = source.text.trimEnd().length;
  return outlines.map((outline, index) => {
    const from = index === 0 ? 0 : patched.originalStart(outline.from);
    const to = index === outlines.length - 1 ? source.text.length : patched.originalStart(outline.to);
    const repaired = repairs.filter(({ fault }) => fault.offset >= from && fault.offset < to);
    // A broken last line says enough about a text that is cut off.
    const endsBroken = repaired.some(({ fault }) => fault.end >= textEnd);
    const left = outline.faults
      .filter(({ offset }) => !endsBroken || offset < patched.text.length)
      .map((fault) => originalFault(fault, patched));
    const faults = [...repaired.map(reportedFault), ...left].sort((a, b) => a.offset - b.offset);
    const departures = outline.departures.map((fault) => originalFault(fault, patched));
    const root = roots[index] as number;
    return new JsonOutline({ ...outline.parts, source, nodes, root, from, to, faults, departures });
  });
}

/** Reads JSON, and with the `tolerant` setting keeps what a broken line costs to that line. */
export function readJsonTolerantly(source: SourceText, settings: ReadSettings): JsonOutline[] {
  const outlines = readJson(source, settings);
  if (!settings.tolerant || !outlines.some(({ faults }) => faults.some(needsRepair))) return outlines;
  try {
    const mayEndEarly = outlines.at(-1)?.faults.at(-1)?.code === "UNEXPECTED_END" && isCutOff(source.text);
    const repairs = findRepairs(source.text, (text, isSettled) => probeJson(text, isSettled, settings, mayEndEarly));
    return repairs.length === 0 ? outlines : withinEngineLimits(() => readRepaired(source, settings, repairs));
  } catch (error) {
    // A limit that only the repaired text exceeds is not the user's doing.
    if (error instanceof OrdocError) return outlines;
    throw error;
  }
}
