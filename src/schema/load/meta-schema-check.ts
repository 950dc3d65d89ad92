/** Checks schemas against the meta-schema of their draft. */
import { parsePointer, toPointer } from "../../base/path.js";
import { Checker } from "../check/checker.js";
import { type KnownDraft, lacksKeyword } from "../drafts.js";
import { type Violation, withoutRepeats } from "../report/violation.js";
import { complaintOf, suggestionOf } from "../report/wording.js";
import { Catalog } from "./catalog.js";
import { link, type Vet } from "./link.js";
import { META_SCHEMA_URIS } from "./meta-schemas.js";
import type { Rule } from "./rule.js";
import { childOf, malformed, rootOf, type Subschema } from "./subschema.js";

/** The keywords that no verdict depends on. A definition is checked only when a reference leads to it. */
const IDLE_KEYWORD =
  /^(?:title|description|examples|deprecated|readOnly|writeOnly|\$comment|\$vocabulary|content\w+|definitions|\$defs)$/;

const metaRules = new Map<KnownDraft, Rule>();

/** A draft's meta-schema, without its demands on the keywords that are not read. */
function linkMetaSchema(draft: KnownDraft): Rule {
  const { rule, rules } = link(new Catalog({ $ref: META_SCHEMA_URIS[draft] }, [], undefined), () => {});
  for (const { properties } of rules) {
    for (const keyword of properties.keys()) {
      if (IDLE_KEYWORD.test(keyword) || lacksKeyword(draft, keyword)) properties.delete(keyword);
    }
  }
  return rule;
}

function metaRuleOf(draft: KnownDraft): Rule {
  const rule = metaRules.get(draft) ?? linkMetaSchema(draft);
  metaRules.set(draft, rule);
  return rule;
}

/**
 * Whether it is a slip that published schemas have and that leaves no doubt about the meaning, such as an empty
 * `required`. A bad pattern passes here too, since `regExpAt` knows more ways to read one.
 */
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
  const checker = new Checker();
  return (subschema, draft) => {
    if (typeof subschema.value === "boolean") return;
    const violations = checker.violations(metaRuleOf(draft), subschema.value, toPointer(subschema.path));
    for (const violation of withoutRepeats(violations.filter((each) => !isHarmless(each)))) {
      const place = subschemaAt(subschema, violation.pointer);
      // A part in another draft is checked against its own meta-schema when the linker reaches it.
      if (place.resource.draft === draft) throw malformed(place, complaintOf(violation, suggestionOf(violation)));
    }
  };
}
