import { SchemaRule } from "../load/rule.js";

const rulesForNull = /* @__PURE__ */ new WeakMap<SchemaRule, SchemaRule>();

/**
 * The rule to check null against where OpenAPI's `nullable` is set: a copy without `type`. The rules in it lose theirs
 * too, since `{nullable: true, allOf: [{$ref: "#/Pet"}]}` is how authors let a referenced type be null.
 */
export function forNull(rule: SchemaRule): SchemaRule {
  const known = rulesForNull.get(rule);
  if (known) return known;
  const { assertions, conjuncts, anyOf, oneOf, condition } = rule;
  const wide = new SchemaRule(rule.subschema);
  rulesForNull.set(rule, wide);
  Object.assign(wide.assertions, assertions);
  delete wide.assertions.type;
  wide.isShared = rule.isShared;
  wide.unknownReference = rule.unknownReference;
  wide.allOf = conjuncts.map(forNull);
  // Without their types, several branches of a `oneOf` may take null, so it becomes an `anyOf`.
  for (const branches of [anyOf, oneOf].filter(({ length }) => length > 0)) {
    wide.allOf.push(Object.assign(new SchemaRule(rule.subschema), { anyOf: branches.map(forNull) }));
  }
  wide.not = rule.not;
  wide.condition = condition && {
    test: condition.test,
    ifTrue: condition.ifTrue && forNull(condition.ifTrue),
    ifFalse: condition.ifFalse && forNull(condition.ifFalse),
  };
  return wide;
}
