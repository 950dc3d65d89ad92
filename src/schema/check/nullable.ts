import { Rule } from "../load/rule.js";

const widened = new WeakMap<Rule, Rule>();

/**
 * What a rule with OpenAPI's `nullable` asks of null: all but a `type`. That goes for the rules in it too, since
 * `nullable` beside `allOf` or `oneOf` is how authors let a referenced type be null.
 */
export function forNull(rule: Rule): Rule {
  const known = widened.get(rule);
  if (known) return known;
  const { assertions, references, allOf, anyOf, oneOf, condition } = rule;
  const wide = new Rule(rule.subschema);
  widened.set(rule, wide);
  Object.assign(wide.assertions, assertions);
  delete wide.assertions.type;
  wide.isShared = rule.isShared;
  wide.unknownReference = rule.unknownReference;
  wide.allOf = [...references, ...allOf].map(forNull);
  // Without their types, several branches of a `oneOf` may take null.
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
