/**
 * Runs rules on Ajv. Ajv merges the errors of all branches of a choice and knows one draft at a time, so it is not given
 * references or choices. In their place stand two keywords that always fail, and their errors tell the checker where to
 * go on: `follow` for a rule with a function of its own, and `decide` for keywords such as `oneOf`.
 */
import { Ajv, type AnySchema, type ErrorObject, type SchemaObject, type ValidateFunction } from "ajv";
import ajvFormats from "ajv-formats";
import { explainEngineLimit, OrdocError } from "../base/errors.js";
import { EXACT_KEYWORDS } from "./exact.js";
import { type Instance, SKIPPED } from "./instance.js";
import { toRegExp } from "./patterns.js";
import type { Rule } from "./rule.js";
import { malformed } from "./subschema.js";

const regExp = Object.assign((pattern: string) => toRegExp(pattern) ?? new RegExp(pattern), { code: "toRegExp" });

function createAjv(): Ajv {
  const ajv = new Ajv({
    allErrors: true,
    verbose: true,
    ownProperties: true,
    strict: false,
    logger: false,
    meta: false,
    validateSchema: false,
    addUsedSchema: false,
    code: { regExp, optimize: false },
  });
  // The package is CommonJS, and loaders differ in what they take for its default export.
  (ajvFormats.default ?? ajvFormats)(ajv);
  for (const definition of EXACT_KEYWORDS) ajv.removeKeyword(String(definition.keyword)).addKeyword(definition);
  ajv.addKeyword({ keyword: ["follow", "decide"], code: (context) => context.error() });
  return ajv.addKeyword({ keyword: "unskipped", errors: false, compile: () => (value) => value !== SKIPPED });
}

function needsDecision(rule: Rule): boolean {
  const { not, condition, contains, propertyNames, unevaluatedProperties, unevaluatedItems } = rule;
  const hasChoice = rule.anyOf.length > 0 || rule.oneOf.length > 0;
  return hasChoice || [not, condition, contains, propertyNames, unevaluatedProperties, unevaluatedItems].some(Boolean);
}

export class Engine {
  private readonly ajv = createAjv();
  private readonly functions = new Map<Rule, ValidateFunction>();
  private readonly rules = new Map<unknown, Rule>();

  /** Ajv's errors for the value at `pointer`. A rule is compiled when a value first needs it. */
  run(rule: Rule, value: Instance, pointer: string): readonly ErrorObject[] {
    const validate = this.functions.get(rule) ?? this.compile(rule);
    const context = { instancePath: pointer } as Parameters<ValidateFunction>[1];
    return validate(value, context) ? [] : (validate.errors ?? []);
  }

  /** The rule that an error comes from; none for the schema `false`. */
  ruleOf({ parentSchema }: ErrorObject): Rule | undefined {
    return this.rules.get(parentSchema);
  }

  private compile(rule: Rule): ValidateFunction {
    try {
      const validate = this.ajv.compile(this.translate(rule));
      this.functions.set(rule, validate);
      return validate;
    } catch (error) {
      const cause = explainEngineLimit(error);
      if (cause instanceof OrdocError || !(cause instanceof Error)) throw cause;
      throw malformed(rule.subschema, `cannot be used: ${cause.message}`, { cause });
    }
  }

  private follow(rule: Rule): SchemaObject {
    const schema = { follow: true };
    this.rules.set(schema, rule);
    return schema;
  }

  /** Rules for maps are compiled apart, since a file uses few of those in a large schema. */
  private embed(rule: Rule): AnySchema {
    return rule.properties.size > 0 || rule.isNullable ? this.follow(rule) : this.translate(rule);
  }

  /** The rule as a schema of draft 7. */
  private translate(rule: Rule): AnySchema {
    if (rule.allowsNothing) return false;
    const schema: SchemaObject = { ...rule.assertions, ...this.mapKeywords(rule), ...this.arrayKeywords(rule) };
    if (schema.format === "int32") schema.int32 = true;
    // Whatever looks at a skipped value must report it, which `type` does anyway.
    if (!schema.type && Object.keys(schema).length > 0) schema.unskipped = true;
    if (needsDecision(rule)) schema.decide = true;
    const allOf = [
      ...rule.references.map((target) => this.follow(target)),
      ...rule.allOf.map((part) => this.embed(part)),
      ...rule.dependentRequired.map(([key, needs]) => ({ dependencies: { [key]: needs } })),
      ...rule.dependentSchemas.map(([key, dependent]) => ({ dependencies: { [key]: this.embed(dependent) } })),
    ];
    if (allOf.length > 0) schema.allOf = allOf;
    this.rules.set(schema, rule);
    return schema;
  }

  private mapKeywords({ properties, patternProperties, additionalProperties }: Rule): SchemaObject {
    const schema: SchemaObject = {};
    const named = [...properties].map(([key, rule]) => [key, this.embed(rule)]);
    const patterned = patternProperties.map(({ pattern, rule }) => [pattern, this.embed(rule)]);
    // Ajv passes over a property of this name.
    const proto = properties.get("__proto__");
    if (proto) patterned.push(["^(?:__proto__)$", this.embed(proto)]);
    if (named.length > 0) schema.properties = Object.fromEntries(named);
    if (patterned.length > 0) schema.patternProperties = Object.fromEntries(patterned);
    if (additionalProperties) schema.additionalProperties = this.embed(additionalProperties);
    return schema;
  }

  private arrayKeywords({ prefixItems, items }: Rule): SchemaObject {
    if (prefixItems.length === 0) return items ? { items: this.embed(items) } : {};
    return { items: prefixItems.map((rule) => this.embed(rule)), additionalItems: items ? this.embed(items) : true };
  }
}
