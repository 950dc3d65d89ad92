/**
 * Adds a schema's defaults to a document, in rounds. Those under the fewest branches come first, since they may decide
 * which branches apply: the default of `kind` tells which `then` offers the default of `port`.
 *
 * A round is tried on the document itself, where an entry added to an anchor also reaches its aliases. It is kept only
 * if it brings no new violation, and the schema still offers every default added so far. Otherwise it is rolled back
 * and tried in smaller parts.
 */
import { addToList } from "../base/add-to-list.js";
import { toPointer } from "../base/path.js";
import type { Document } from "../document/document.js";
import { toValue } from "../model/values/conversion/to-value.js";
import { equalValues } from "../model/values/equal.js";
import { Checker } from "./check/checker.js";
import { type Skips, toInstance } from "./check/instance.js";
import { findDefaults, isSurelyMissing, type OfferedDefault, suitsItsHolder } from "./find-defaults.js";
import type { LinkedSchema } from "./load/link.js";
import type { SchemaRule } from "./load/rule.js";
import { violationKey } from "./report/violation.js";

/** Each trial checks the whole document, so a default that has failed in more places than this is given up. */
const MOST_FAILURES = 50;

/** Thrown inside a transaction to roll a trial back. */
const REFUSED = Symbol("refused");

/** The violations of the document at one moment, and the defaults that the schema then offers. */
interface DefaultsSurvey {
  readonly checker: Checker;
  readonly violations: ReadonlySet<string>;
  readonly offers: readonly OfferedDefault[];
}

/** Each survey makes new objects, so this set knows an offer by its place in the document and its rule. */
class OfferSet {
  private readonly owners = new Map<string, SchemaRule[]>();

  constructor(offers: readonly OfferedDefault[] = []) {
    for (const offer of offers) this.add(offer);
  }

  add({ pointer, owner }: OfferedDefault): void {
    addToList(this.owners, pointer, owner);
  }

  has({ pointer, owner }: Pick<OfferedDefault, "pointer" | "owner">): boolean {
    return this.owners.get(pointer)?.includes(owner) ?? false;
  }
}

/** Gathers the offers that come from the same place in the schema. */
function bySource(offers: readonly OfferedDefault[]): OfferedDefault[][] {
  const byOwner = new Map<SchemaRule, Map<OfferedDefault["step"], OfferedDefault[]>>();
  for (const offer of offers) {
    const bySteps = byOwner.get(offer.owner) ?? new Map<OfferedDefault["step"], OfferedDefault[]>();
    byOwner.set(offer.owner, bySteps);
    addToList(bySteps, offer.step, offer);
  }
  return [...byOwner.values()].flatMap((bySteps) => [...bySteps.values()]);
}

class DefaultsFiller {
  private survey: DefaultsSurvey;
  private taken: readonly OfferedDefault[] = [];
  private readonly tried = new OfferSet();

  constructor(
    private readonly doc: Document,
    private readonly schema: LinkedSchema,
    private readonly skips: Skips,
  ) {
    this.survey = this.surveyAnew();
  }

  run(): void {
    for (let round = this.nextRound(); round.length > 0; round = this.nextRound()) {
      const { checker } = this.survey;
      if (this.take(round)) continue;
      const suitable = round.filter((offer) => suitsItsHolder(checker, offer));
      if (suitable.length < round.length && this.take(suitable)) continue;
      for (const group of bySource(suitable)) this.takeInParts(group);
    }
  }

  /** Adds one default wherever it does no harm. Halving finds the few places where it does in few trials. */
  private takeInParts(group: readonly OfferedDefault[]): void {
    const parts = [group];
    let failures = 0;
    for (let part = parts.pop(); part && failures <= MOST_FAILURES; part = parts.pop()) {
      if (this.take(part)) continue;
      const half = Math.floor(part.length / 2);
      if (half === 0) failures++;
      else parts.push(part.slice(half), part.slice(0, half));
    }
  }

  private surveyAnew(): DefaultsSurvey {
    const { rule } = this.schema;
    const instance = toInstance(this.doc, this.skips);
    const checker = new Checker({ unknownReferences: true });
    const violations = new Set(checker.violations(rule, instance, "").map(violationKey));
    return { checker, violations, offers: findDefaults(checker, rule, instance) };
  }

  private nextRound(): OfferedDefault[] {
    const taken = new OfferSet(this.taken);
    // A recursive schema would offer a default inside each default for ever.
    const isInOwnDefault = ({ visit: { path }, owner }: OfferedDefault): boolean =>
      path.some((_, index) => taken.has({ pointer: toPointer(path.slice(0, index + 1)), owner }));
    const open = this.survey.offers.filter(
      (offer) => isSurelyMissing(offer) && !this.tried.has(offer) && !isInOwnDefault(offer),
    );
    const least = open.reduce((depth, offer) => Math.min(depth, offer.depth), Infinity);
    const round = new Map<string, OfferedDefault>();
    for (const offer of open) {
      if (offer.depth > least || round.has(offer.pointer)) continue;
      round.set(offer.pointer, offer);
      this.tried.add(offer);
    }
    return [...round.values()];
  }

  /** Adds all of the defaults or none, and tells which. */
  private take(offers: readonly OfferedDefault[]): boolean {
    const taken = [...this.taken, ...offers];
    try {
      this.survey = this.doc.transaction(() => {
        for (const offer of offers) this.write(offer);
        const survey = this.surveyAnew();
        const offered = new OfferSet(survey.offers);
        const isNoWorse = [...survey.violations].every((identity) => this.survey.violations.has(identity));
        if (isNoWorse && taken.every((offer) => offered.has(offer))) return survey;
        throw REFUSED;
      });
    } catch (error) {
      if (error === REFUSED) return false;
      throw error;
    }
    this.taken = taken;
    return true;
  }

  private write({ visit, step, value }: OfferedDefault): void {
    const path = [...visit.path, step];
    // If the path goes through an alias, the same default may have just been added to its anchor.
    const present = this.doc.get(path);
    if (present === undefined || !equalValues(present, toValue(value)))
      this.doc.set(path, value, { aliases: "detach" });
  }
}

/** Call this inside a transaction: if it throws, the defaults added so far are still in the document. */
export function fillDefaults(doc: Document, schema: LinkedSchema, skips: Skips): void {
  new DefaultsFiller(doc, schema, skips).run();
}
