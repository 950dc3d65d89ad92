/**
 * Repairs are searched with the scanner, which is fast, but which also stops at valid YAML of an unusual kind. So a
 * repair is applied only if `yaml` confirms it, by finding a fault nearby.
 */
import { OrdocError } from "../../../base/errors.js";
import { Line } from "../../broken/line.js";
import type { Repair } from "../../repair/repair.js";
import { RepairedText } from "../../repair/repaired-text.js";
import { type FoundRepair, findRepairs } from "../../repair/search.js";
import type { ReadSettings } from "../../settings.js";
import { type Fault, SourceText } from "../../source-text.js";
import { OutlineBuilder } from "../builder.js";
import type { YamlOutline } from "../outline.js";
import { readYaml, syntaxFaults, withStream } from "../read.js";
import { probeYaml } from "./probe.js";
import { Replay } from "./replay.js";

/** A broken line can hide later ones from `yaml`, which then sees them in the next round. */
const MAX_ROUNDS = 6;

/**
 * A tab in the indentation, a no-break space or a code fence. The adapter's message names these, so it is preferred.
 */
const HIDDEN_CAUSE = /^ *\t|\xa0|^```/;

interface RepairedReading {
  readonly repaired: RepairedText;
  readonly outlines: YamlOutline[];
}

/** The repair with its final words, if one of `faults` is near it and not in the text that one of `others` blames. */
function confirmed(
  text: string,
  repair: FoundRepair,
  faults: readonly Fault[],
  others: readonly Repair[],
): Repair | undefined {
  // `yaml` reports an open quote wherever it gives up looking for the end, which need not be near.
  if (repair.fault.isOpenQuote) return repair;
  const line = new Line(text, repair.fault.offset);
  const from = (line.previous() ?? line).from;
  const to = new Line(text, repair.obstacleAt).next()?.to ?? text.length;
  const isExplained = (offset: number): boolean =>
    others.some(({ fault }) => fault.offset <= offset && offset <= fault.end);
  const near = faults.filter(({ offset }) => offset >= from && offset <= to && !isExplained(offset));
  const own = near.find(({ offset }) => offset >= line.from && offset <= line.end);
  if (!own) return near.length > 0 ? repair : undefined;
  if (HIDDEN_CAUSE.test(text.slice(line.from, line.end)))
    return { ...repair, fault: { ...own, offset: line.from, end: line.end, at: own.offset } };
  if (!repair.fault.isVague) return repair;
  return { ...repair, fault: { ...repair.fault, code: own.code, message: own.message, at: own.offset } };
}

function readWithConfirmedRepairs(text: string, settings: ReadSettings, first: YamlOutline[]): RepairedReading {
  let repaired = new RepairedText(text, []);
  let outlines = first;
  let waiting = findRepairs(text, (attempt) => probeYaml(attempt, settings));
  for (let round = 0; round < MAX_ROUNDS; round++) {
    const faults = syntaxFaults(outlines).map((fault) => repaired.originalFault(fault));
    const answers = waiting.map((repair, index) => confirmed(text, repair, faults, waiting.toSpliced(index, 1)));
    const added = answers.filter((repair) => repair !== undefined);
    if (added.length === 0) break;
    waiting = waiting.filter((_, index) => answers[index] === undefined);
    repaired = new RepairedText(text, [...repaired.repairs, ...added]);
    outlines = readYaml(new SourceText(repaired.text), settings);
  }
  return { repaired, outlines };
}

/** Moves the outlines of a repaired text onto the original, with a fault for each repair. */
function overOriginal(
  source: SourceText,
  settings: ReadSettings,
  { repaired, outlines }: RepairedReading,
): YamlOutline[] {
  return withStream(source, settings, (stream) =>
    outlines.map((outline, index) => {
      const { from, to, faults } = repaired.originalDocument(outlines, index);
      const builder = new OutlineBuilder(stream);
      new Replay(outline, repaired, builder).run();
      const left = outline.faults.map((fault) => repaired.originalFault(fault));
      const envelope = { ...outline.envelope, bodyEnd: repaired.originalStart(outline.envelope.bodyEnd) };
      return builder.finish(from, to, envelope, [...faults, ...left]);
    }),
  );
}

/** Reads a broken text again with repairs. `outlines` are those of the first reading, and stay if no repair helps. */
export function readRepairedYaml(source: SourceText, settings: ReadSettings, outlines: YamlOutline[]): YamlOutline[] {
  try {
    const reading = readWithConfirmedRepairs(source.text, settings, outlines);
    return reading.repaired.repairs.length === 0 ? outlines : overOriginal(source, settings, reading);
  } catch (error) {
    // A limit that only the repaired text exceeds is not the user's doing.
    if (error instanceof OrdocError) return outlines;
    throw error;
  }
}
