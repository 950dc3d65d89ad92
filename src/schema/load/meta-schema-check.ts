/** Checks schemas against the meta-schema of their draft. */
import { parsePointer, toPointer } from "../../base/path.js";
import { Checker } from "../check/checker.js";
import { distinctViolations, type Violation } from "../report/violation.js";
import { complaintOf, suggestionOf } from "../report/wording.js";
import { Catalog } from "./catalog.js";
import { type KnownDraft, lacksKeyword } from "./drafts.js";
import { link, type MetaSchemaCheck } from "./link.js";
import { META_SCHEMA_URIS } from "./meta-schemas.js";
import type { SchemaRule } from "./rule.js";
import { invalidSchema, rootSchemaOf, type Subschema, subschemaAt } from "./subschema.js";

/** The keywords that no verdict depends on. A definition is checked only when a reference leads to it. */
const IDLE_KEYWORD =
  /^(?:title|description|examples|deprecated|readOnly|writeOnly|\$comment|\$vocabulary|content\w+|definitions|\$defs)$/;

const metaRules = new Map<KnownDraft, SchemaRule>();

/** A draft's meta-schema, without its demands on the keywords that are not read. */
function linkMetaSchema(draft: KnownDraft): SchemaRule {
  const { rule, rules } = link(new Catalog({ $ref: META_SCHEMA_URIS[draft] }, [], undefined), () => {});
  for (const { properties } of rules) {
    for (const keyword of properties.keys()) {
      if (IDLE_KEYWORD.test(keyword) || lacksKeyword(draft, keyword)) properties.delete(keyword);
    }
  }
  return rule;
}

function metaRuleOf(draft: KnownDraft): SchemaRule {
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

function subschemaAtPointer({ resource }: Subschema, pointer: string): Subschema {
  let found = rootSchemaOf(resource);
  for (const step of parsePointer(pointer).slice(resource.path.length)) found = subschemaAt(found, step) ?? found;
  return found;
}

export function createMetaSchemaCheck(): MetaSchemaCheck {
  const checker = new Checker();
  return (subschema, draft) => {
    if (typeof subschema.value === "boolean") return;
    const violations = checker.violations(metaRuleOf(draft), subschema.value, toPointer(subschema.path));
    for (const violation of distinctViolations(violations.filter((each) => !isHarmless(each)))) {
      const place = subschemaAtPointer(subschema, violation.pointer);
      // A part in another draft is checked against its own meta-schema when the linker reaches it.
      if (place.resource.draft === draft) throw invalidSchema(place, complaintOf(violation, suggestionOf(violation)));
    }
  };
}
