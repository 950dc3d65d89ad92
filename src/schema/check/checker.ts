/** Checks values against rules: first for a verdict, and again for violations only where that is a failure. */
import type { OrdocError } from "../../base/errors.js";
import type { SchemaRule } from "../load/rule.js";
import { invalidSchema } from "../load/subschema.js";
import { memberPointer, type Violation } from "../report/violation.js";
import { checksOf } from "./checks-of-rule.js";
import { hasSkippedKeys, type Instance, isCollection, isInstanceMap, SKIPPED } from "./instance.js";
import { forNull } from "./nullable.js";
import { both, type Check, failWith, type Judge, mayFit, type Report, Verdict } from "./verdict.js";

/** What else makes a verdict `MayFit`. A skipped value always does. */
export interface Doubts {
  /** A reference that leads nowhere. Without this, `check` throws for one. */
  readonly unknownReferences?: boolean;
  /** The members that a map or an array does not have yet. */
  readonly missingMembers?: boolean;
}

/** A remembered verdict, or the error of the unknown reference that left the verdict open. */
type Judgement = Verdict | OrdocError;

type Memory<Answer> = Map<SchemaRule, Map<Instance, Answer>>;

/**
 * Where a rule's answers are remembered, or undefined if this one is not worth it: only a shared rule can meet a value
 * twice, and only a map or an array is costly to check again.
 */
function answersFor<Answer>(
  memory: Memory<Answer>,
  rule: SchemaRule,
  value: Instance,
): Map<Instance, Answer> | undefined {
  if (!rule.isShared || !isCollection(value)) return undefined;
  const known = memory.get(rule);
  if (known) return known;
  const answers = new Map<Instance, Answer>();
  memory.set(rule, answers);
  return answers;
}

/** The checks that have begun and not ended, the innermost last. */
type UnderWay = { readonly rule: SchemaRule; readonly value: Instance }[];

/** Notes that a check begins. Throws if the same rule is already at work on the same value, as in `{$ref: "#"}`. */
function beginCheck(underWay: UnderWay, rule: SchemaRule, value: Instance): void {
  for (let index = underWay.length - 1; index >= 0 && Object.is(underWay[index]?.value, value); index--) {
    if (underWay[index]?.rule === rule) throw invalidSchema(rule.subschema, "refers to itself without end");
  }
  underWay.push({ rule, value });
}

const newReport = (pointer: string, step?: string | number): Report => ({
  pointer: step === undefined ? pointer : memberPointer(pointer, step),
  violations: [],
});

/** A checker remembers its answers for maps and arrays, so those must not change while it is in use. */
export class Checker implements Judge {
  // Without these two memories, choices within choices would take exponential time.
  private readonly verdicts: Memory<Judgement> = new Map();
  private readonly reports: Memory<Iterable<Violation>> = new Map();
  private readonly judging: UnderWay = [];
  private readonly explaining: UnderWay = [];

  /** The first reference that leads nowhere and that an answer rests on. */
  private unknownReference: OrdocError | undefined;

  constructor(private readonly doubts: Doubts = {}) {}

  verdict(rule: SchemaRule, value: Instance): Verdict {
    if (!rule.isShared) return this.run(rule, value, undefined);
    const known = answersFor(this.verdicts, rule, value);
    const earlier = this.unknownReference;
    let judgement = known?.get(value);
    if (judgement === undefined) {
      // Cleared to learn whether this verdict itself rests on an unknown reference, which is remembered with it.
      this.unknownReference = undefined;
      beginCheck(this.judging, rule, value);
      const verdict = this.run(rule, value, undefined);
      this.judging.pop();
      judgement = this.unknownReference ?? verdict;
      known?.set(value, judgement);
    }
    this.unknownReference = earlier ?? (typeof judgement === "number" ? undefined : judgement);
    return typeof judgement === "number" ? judgement : Verdict.MayFit;
  }

  apply(rule: SchemaRule, value: Instance, outer: Report | undefined, step?: string | number): Verdict {
    // `verdict` would do the same, but one call less for each level leaves more of the stack for deep values.
    const verdict = rule.isShared ? this.verdict(rule, value) : this.run(rule, value, undefined);
    if (!outer || mayFit(verdict)) return verdict;
    const known = answersFor(this.reports, rule, value);
    let violations = known?.get(value);
    if (!violations) {
      const report = newReport(outer.pointer, step);
      const earlier = this.unknownReference;
      beginCheck(this.explaining, rule, value);
      this.run(rule, value, report);
      this.explaining.pop();
      if (outer.isTrial) this.unknownReference = earlier;
      violations = new Set(report.violations);
      known?.set(value, violations);
    }
    return failWith(outer, violations);
  }

  violations(rule: SchemaRule, value: Instance, pointer: string): readonly Violation[] {
    const report: Report = { pointer, violations: [], isTrial: true };
    this.apply(rule, value, report);
    return report.violations;
  }

  /** The violations of a whole document. Throws if that reaches a reference that leads nowhere. */
  check(rule: SchemaRule, instance: Instance): readonly Violation[] {
    const report = newReport("");
    this.apply(rule, instance, report);
    if (this.unknownReference) throw this.unknownReference;
    return report.violations;
  }

  mayGrow(value: Instance): boolean {
    return this.doubts.missingMembers ? isCollection(value) : hasSkippedKeys(value);
  }

  private run(given: SchemaRule, value: Instance, report: Report | undefined): Verdict {
    const rule = value === null && given.isNullable ? forNull(given) : given;
    rule.checks ??= checksOf(rule);
    const { checks, unknownReference } = rule;
    if (checks.length === 0 && !unknownReference) return Verdict.Fits;
    if (value === SKIPPED) return Verdict.MayFit;
    const earlier = this.unknownReference;
    if (!this.doubts.unknownReferences) this.unknownReference ??= unknownReference;
    let verdict = unknownReference || this.mayGrowOutOf(rule, value) ? Verdict.MayFit : Verdict.Fits;
    for (let index = 0; index < checks.length && (report || mayFit(verdict)); index++) {
      verdict = both(verdict, (checks[index] as Check)(value, this, report));
    }
    // A failure stands whatever an unknown reference would have said, so it does not rest on one.
    if (!report && verdict === Verdict.Fails) this.unknownReference = earlier;
    return verdict;
  }

  /** Whether a map that fits the rule now may not once it has more entries. */
  private mayGrowOutOf(rule: SchemaRule, value: Instance): boolean {
    if (!isInstanceMap(value)) return false;
    if (hasSkippedKeys(value)) return true;
    return this.mayGrow(value) && [...rule.properties.keys()].some((key) => !Object.hasOwn(value, key));
  }
}
