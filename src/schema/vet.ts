/** Checks schemas against the meta-schema of their draft. */
import { parsePointer, toPointer } from "../base/path.js";
import { Catalog } from "./catalog.js";
import { Checker } from "./checker.js";
import type { Draft } from "./drafts.js";
import { Engine } from "./engine.js";
import { link, type Vet } from "./link.js";
import { META_SCHEMA_URIS } from "./meta-schemas.js";
import type { Rule } from "./rule.js";
import { childOf, malformed, rootOf, type Subschema } from "./subschema.js";
import { type Violation, withoutRepeats } from "./violation.js";
import { complaintOf } from "./wording.js";

const metaRules = new Map<Draft, Rule>();
let metaEngine: Engine | undefined;

function metaRuleOf(draft: Draft): Rule {
  const rule = metaRules.get(draft) ?? link(new Catalog({ $ref: META_SCHEMA_URIS[draft] }, [], draft), () => {}).rule;
  metaRules.set(draft, rule);
  return rule;
}

/** Slips that leave no doubt about the meaning, and that published schemas have. Patterns are checked when linked. */
function isHarmless(violation: Violation): boolean {
  if (violation.kind !== "other") return false;
  const { keyword, pointer } = violation;
  if (keyword === "minItems") return /\/(?:required|enum)$/.test(pointer);
  return ["format", "propertyNames", "uniqueItems"].includes(keyword);
}

function subschemaAt({ resource }: Subschema, pointer: string): Subschema {
  let found = rootOf(resource);
  for (const step of parsePointer(pointer).slice(resource.path.length)) found = childOf(found, step) ?? found;
  return found;
}

export function createVet(): Vet {
  metaEngine ??= new Engine();
  const checker = new Checker(metaEngine);
  return (subschema, draft) => {
    if (typeof subschema.value === "boolean") return;
    const { violations } = checker.check(metaRuleOf(draft), subschema.value, toPointer(subschema.path));
    for (const violation of withoutRepeats(violations.filter((each) => !isHarmless(each)))) {
      const place = subschemaAt(subschema, violation.pointer);
      // A part in another draft is vetted when it is reached.
      if (place.resource.draft === draft) throw malformed(place, complaintOf(violation));
    }
  };
}
