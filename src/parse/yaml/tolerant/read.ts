import { OrdocError } from "../../../base/errors.js";
import { reportedFault } from "../../repair/faults.js";
import { Line } from "../../repair/line.js";
import type { PatchedText } from "../../repair/patched-text.js";
import { applyRepairs, type FoundRepair, findRepairs, originalFault, type Repair } from "../../repair/search.js";
import type { ReadSettings } from "../../settings.js";
import { type Fault, SourceText } from "../../source-text.js";
import { OutlineBuilder } from "../builder.js";
import type { YamlOutline } from "../outline.js";
import { readYaml, withStream } from "../read.js";
import { probeYaml } from "./probe.js";
import { Replay } from "./replay.js";

/** A broken line can hide later ones from `yaml`, which then sees them in the next round. */
const MAX_ROUNDS = 6;

/** A tab in the indentation, a no-break space or a code fence. The adapter names these. */
const HIDDEN_CAUSE = /^ *\t|\xa0|^```/;

/** The outlines of a text with some repairs. */
interface Reading {
  readonly repairs: readonly Repair[];
  readonly patched: PatchedText;
  readonly outlines: YamlOutline[];
}

/** An alias without an anchor costs nothing but itself. A lone `*` or `&` is an unfinished line. */
const needsRepair = ({ code, offset, end = offset }: Fault): boolean => code !== "INVALID_ALIAS" || end - offset <= 1;

const syntaxFaults = (outlines: readonly YamlOutline[]): Fault[] =>
  outlines.flatMap(({ faults }) => faults.filter(needsRepair));

/** The repair with its final words, if `yaml` has a fault near it. If not, the scanner has declined valid syntax. */
function confirmed(
  text: string,
  repair: FoundRepair,
  faults: readonly Fault[],
  isOthers: (fault: Fault) => boolean,
): Repair | undefined {
  // `yaml` reports an open quote wherever it gives up looking for the end.
  if (repair.fault.isOpenQuote) return repair;
  const line = new Line(text, repair.fault.offset);
  const last = new Line(text, repair.obstacleAt);
  const from = (line.previous() ?? line).from;
  const to = last.next()?.to ?? text.length;
  const near = faults.filter((fault) => fault.offset >= from && fault.offset <= to && !isOthers(fault));
  const own = near.find(({ offset }) => offset >= line.from && offset <= line.end);
  const fault = own ?? near[0];
  if (!fault) return undefined;
  const hasHiddenCause = own !== undefined && HIDDEN_CAUSE.test(text.slice(line.from, line.end));
  if (hasHiddenCause) return { ...repair, fault: { ...own, offset: line.from, end: line.end, at: own.offset } };
  if (!repair.fault.isVague || !own) return repair;
  return { ...repair, fault: { ...repair.fault, code: own.code, message: own.message, at: own.offset } };
}

function readRepaired(text: string, settings: ReadSettings, outlines: YamlOutline[]): Reading {
  let reading: Reading = { repairs: [], patched: applyRepairs(text, []), outlines };
  const waiting = new Set(findRepairs(text, (attempt) => probeYaml(attempt, settings)));
  for (let round = 0; round < MAX_ROUNDS; round++) {
    const faults = syntaxFaults(reading.outlines).map((fault) => originalFault(fault, reading.patched));
    const repairs = [...reading.repairs];
    const blamed = [...waiting];
    for (const found of blamed) {
      const isOthers = ({ offset }: Fault): boolean =>
        blamed.some((other) => other !== found && other.fault.offset <= offset && offset <= other.fault.end);
      const repair = confirmed(text, found, faults, isOthers);
      if (!repair) continue;
      repairs.push(repair);
      waiting.delete(found);
    }
    if (repairs.length === reading.repairs.length) break;
    const patched = applyRepairs(text, repairs);
    reading = { repairs, patched, outlines: readYaml(new SourceText(patched.text), settings) };
  }
  return reading;
}

/** Moves the outlines of a repaired text onto the original, with a fault for each repair. */
function overOriginal(source: SourceText, settings: ReadSettings, reading: Reading): YamlOutline[] {
  const { repairs, patched, outlines } = reading;
  return withStream(source, settings, (stream) =>
    outlines.map((outline, index) => {
      const isLast = index === outlines.length - 1;
      const from = index === 0 ? 0 : patched.originalStart(outline.from);
      const to = isLast ? source.text.length : patched.originalStart(outline.to);
      const builder = new OutlineBuilder(stream);
      new Replay(outline, patched, repairs, builder).run();
      const repaired = repairs.filter(({ fault }) => fault.offset >= from && fault.offset < to);
      const left = outline.faults.map((fault) => originalFault(fault, patched));
      const envelope = { ...outline.envelope, bodyEnd: patched.originalStart(outline.envelope.bodyEnd) };
      return builder.finish(from, to, envelope, [...repaired.map(reportedFault), ...left]);
    }),
  );
}

/** Reads YAML, and with the `tolerant` setting keeps what a broken line costs to that line. */
export function readTolerantly(source: SourceText, settings: ReadSettings): YamlOutline[] {
  const outlines = readYaml(source, settings);
  if (!settings.tolerant || syntaxFaults(outlines).length === 0) return outlines;
  try {
    const reading = readRepaired(source.text, settings, outlines);
    return reading.repairs.length === 0 ? outlines : overOriginal(source, settings, reading);
  } catch (error) {
    // A limit that only the repaired text exceeds is not the user's doing.
    if (error instanceof OrdocError) return outlines;
    throw error;
  }
}
