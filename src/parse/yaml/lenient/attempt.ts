/** The tries at reading one text: as it is, or through a mask that makes it standard YAML. */
import { OrdocError } from "../../../base/errors.js";
import { lineEnd } from "../../lines.js";
import type { ReadSettings } from "../../settings.js";
import { type Fault, SourceText } from "../../source-text.js";
import { countBefore } from "../../spans.js";
import type { YamlOutline } from "../outline.js";
import type { Template } from "../template/template.js";
import { DEPARTURES, type DepartureKind, type Departures, standardise } from "./departures.js";
import { LenientOutline, type Masking } from "./outline.js";

export type YamlReader = (source: SourceText, settings: ReadSettings) => YamlOutline[];

export interface ReadAttempt {
  /** Absent if reading threw `error`. */
  readonly outlines?: YamlOutline[];
  readonly error?: OrdocError;
  /** Where the first fault is; undefined if there is none. */
  readonly faultAt: number | undefined;
}

const LONGEST_STANDARD_KEY = 1024;

/** One fault for each kind of departure that a document has, at the first place where it occurs. */
function departuresIn({ from, to }: YamlOutline, departures: Departures): Fault[] {
  return Object.entries(departures).flatMap(([kind, places]) => {
    const first = places[countBefore(places, from)];
    if (!first || first.from >= to) return [];
    return { code: "NONSTANDARD", message: DEPARTURES[kind as DepartureKind], offset: first.from, end: first.to };
  });
}

export class ReadAttempts {
  constructor(
    readonly source: SourceText,
    private readonly settings: ReadSettings,
    private readonly read: YamlReader,
  ) {}

  asItIs(): ReadAttempt {
    return this.attempt(this.source);
  }

  /**
   * Reads the text with its departures masked, and with the actions of `template` if one is given. Undefined if there
   * is nothing to mask. `isValid` is passed on to the `Masking`.
   */
  masked(template?: Template, { isValid = false } = {}): ReadAttempt | undefined {
    const { source } = this;
    const fault = template?.fault;
    if (fault && !this.settings.tolerant) return { error: source.error(fault), faultAt: fault.offset };
    const { text, departures } = standardise(template?.masked ?? source.text);
    if (text === source.text && (template?.dialect ?? "yaml") === "yaml") return undefined;
    const { outlines, error, faultAt } = this.attempt(new SourceText(text, source.encoding, source.filename));
    if (error) return { error: error.position ? source.locate(error, error.position.offset) : error, faultAt };
    const kind: DepartureKind = template?.dialect === "json" ? "jsonTemplate" : "template";
    const all = template ? { [kind]: template.actions, ...departures } : departures;
    const underIndented = [...(departures.quoted ?? []), ...(departures.flow ?? [])].sort((a, b) => a.from - b.from);
    const read = this.overSource(outlines ?? [], { text, template, isValid, underIndented }, all);
    if (!fault) return { outlines: read, faultAt };
    return { outlines: read.map((each) => each.over({ faults: [fault, ...each.faults] })), faultAt: fault.offset };
  }

  private attempt(source: SourceText): ReadAttempt {
    try {
      const outlines = this.read(source, this.settings);
      return { outlines, faultAt: outlines.find(({ faults }) => faults.length > 0)?.faults[0]?.offset };
    } catch (error) {
      if (!(error instanceof OrdocError)) throw error;
      return { error, faultAt: error.position?.offset ?? 0 };
    }
  }

  /** Puts the outlines of the masked text over the real one. */
  private overSource(outlines: readonly YamlOutline[], masking: Masking, all: Departures): YamlOutline[] {
    const { source } = this;
    const first = outlines[0]?.envelope;
    return outlines.map((outline) => {
      // Masked line breaks can make a key seem too long, so only a line that is that long in the real text counts.
      const isLong = ({ offset }: Fault): boolean => lineEnd(source.text, offset) - offset > LONGEST_STANDARD_KEY;
      const departures = [...departuresIn(outline, all), ...outline.departures.filter(isLong)];
      // Where later documents use the first one's tag handles, as in Unity's files, they inherit its directives.
      const inherits = first && all.tagHandle?.length && !outline.envelope.hasDirectives;
      const envelope = inherits
        ? { ...outline.envelope, isVersion11: first.isVersion11, tagHandles: first.tagHandles }
        : outline.envelope;
      return new LenientOutline({ ...outline.parts, source, departures }, outline.details, envelope, masking);
    });
  }
}
