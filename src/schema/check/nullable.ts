import { Rule } from "../load/rule.js";

const widened = /* @__PURE__ */ new WeakMap<Rule, Rule>();

/**
 * The rule to check null against where OpenAPI's `nullable` is set: a copy without `type`. The rules in it lose theirs
 * too, since `{nullable: true, allOf: [{$ref: "#/Pet"}]}` is how authors let a referenced type be null.
 */
export function forNull(rule: Rule): Rule {
  const known = widened.get(rule);
  if (known) return known;
  const { assertions, conjuncts, anyOf, oneOf, condition } = rule;
  const wide = new Rule(rule.subschema);
  widened.set(rule, wide);
  Object.assign(wide.assertions, assertions);
  delete wide.assertions.type;
  wide.isShared = rule.isShared;
  wide.unknownReference = rule.unknownReference;
  wide.allOf = conjuncts.map(forNull);
  // Without their types, several branches of a `oneOf` may take null, so it becomes an `anyOf`.
  for (const branches of [anyOf, oneOf].filter(({ length }) => length > 0)) {
    wide.allOf.push(Object.assign(new Rule(rule.subschema), { anyOf: branches.map(forNull) }));
  }
  wide.not = rule.not;
  wide.condition = condition && {
    test: condition.test,
    ifTrue: condition.ifTrue && forNull(condition.ifTrue),
    ifFalse: condition.ifFalse && forNull(condition.ifFalse),
  };
  return wide;
}
