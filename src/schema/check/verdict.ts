/** What checking a value gives. */

import type { SchemaRule } from "../load/rule.js";
import type { Violation } from "../report/violation.js";
import type { Instance } from "./instance.js";

/** In rising order, so that the verdict of several checks together is the least of theirs. */
export const enum Verdict {
  Fails,
  /** The answer depends on something that is skipped or yet to be written. */
  MayFit,
  Fits,
}

export const both = (a: Verdict, b: Verdict): Verdict => (a < b ? a : b);

export const mayFit = (verdict: Verdict): boolean => verdict !== Verdict.Fails;

export const surelyFits = (verdict: Verdict): boolean => verdict === Verdict.Fits;

/** What a check may ask of the `Checker` that runs it. */
export interface Judge {
  /** Stops at the first violation, and builds none. */
  verdict(rule: SchemaRule, value: Instance): Verdict;
  /** Like `verdict`, and adds any violations to `report`. Give `step` if `value` is a member of the report's value. */
  apply(rule: SchemaRule, value: Instance, report: Report | undefined, step?: string | number): Verdict;
  /** Empty unless the verdict is that the value fails. */
  violations(rule: SchemaRule, value: Instance, pointer: string): readonly Violation[];
  /** Whether a map or an array may get more members, so that one which it lacks is no violation. */
  mayGrow(value: Instance): boolean;
}

/** Where the violations of the value at `pointer` are gathered. */
export interface Report {
  readonly pointer: string;
  readonly violations: Violation[];
  /** Set where violations are gathered only to choose what to report. An unknown reference met then is no error. */
  readonly isTrial?: boolean;
}

/** Tests a value for one keyword, or a few that belong together. If it fails, it adds violations to `report`. */
export type Check = (value: Instance, judge: Judge, report: Report | undefined) => Verdict;

/** Adds the violations to the report, and gives the verdict that goes with them. */
export function failWith(report: Report, violations: Iterable<Violation>): Verdict {
  for (const violation of violations) report.violations.push(violation);
  return Verdict.Fails;
}
