/** Reads the keywords of one subschema into its rule, in the terms of the latest draft. */
import { ASSERTIONS } from "../check/assertion-checks.js";
import { type KnownDraft, lacksKeyword } from "./drafts.js";
import { regExpAt } from "./patterns.js";
import type { SchemaRule } from "./rule.js";
import { lastKeyOf, type Subschema, subschemaAt, subschemasIn } from "./subschema.js";

const BOUNDS = { minimum: "exclusiveMinimum", maximum: "exclusiveMaximum" };

/** Gives the keywords of one subschema as values or as rules, and hides those that its draft lacks. */
export class KeywordReader {
  constructor(
    private readonly subschema: Subschema,
    readonly draft: KnownDraft,
    readonly ruleFor: (child: Subschema) => SchemaRule,
  ) {}

  child(keyword: string): Subschema | undefined {
    return lacksKeyword(this.draft, keyword) ? undefined : subschemaAt(this.subschema, keyword);
  }

  value(keyword: string): Subschema["value"] | undefined {
    return this.child(keyword)?.value;
  }

  members(keyword: string): Subschema[] {
    return subschemasIn(this.child(keyword));
  }

  rule(keyword: string): SchemaRule | undefined {
    const child = this.child(keyword);
    return child && this.ruleFor(child);
  }

  rules(keyword: string): SchemaRule[] {
    return this.members(keyword).map(this.ruleFor);
  }
}

function readAssertions({ assertions, subschema, isNullable }: SchemaRule, reader: KeywordReader): void {
  for (const keyword of Object.keys(ASSERTIONS)) {
    const value = reader.value(keyword);
    if (value !== undefined) assertions[keyword] = value;
  }
  // In draft 4, the exclusive keywords are flags on the inclusive ones.
  for (const [inclusive, exclusive] of Object.entries(BOUNDS)) {
    const flag = assertions[exclusive];
    if (typeof flag !== "boolean") continue;
    delete assertions[exclusive];
    const bound = assertions[inclusive];
    if (!flag || bound === undefined) continue;
    delete assertions[inclusive];
    assertions[exclusive] = bound;
  }
  if (assertions.type) assertions.type = [...new Set([assertions.type, isNullable ? "null" : []].flat())];
  // A bad pattern is refused now, even if no value ever comes to this rule.
  const pattern = subschemaAt(subschema, "pattern");
  if (pattern) regExpAt(pattern, String(pattern.value));
}

function readMapKeywords(rule: SchemaRule, reader: KeywordReader): void {
  for (const child of reader.members("properties")) rule.properties.set(lastKeyOf(child), reader.ruleFor(child));
  for (const child of reader.members("patternProperties")) {
    const pattern = lastKeyOf(child);
    rule.patternProperties.push({ pattern, regExp: regExpAt(child, pattern), rule: reader.ruleFor(child) });
  }
  rule.additionalProperties = reader.rule("additionalProperties");
  rule.propertyNames = reader.rule("propertyNames");
  for (const keyword of ["dependencies", "dependentRequired", "dependentSchemas"]) {
    for (const child of reader.members(keyword)) {
      const key = lastKeyOf(child);
      if (Array.isArray(child.value)) rule.dependentRequired.push({ keyword, key, needs: child.value.map(String) });
      else rule.dependentSchemas.push([key, reader.ruleFor(child)]);
    }
  }
  rule.unevaluatedProperties = reader.rule("unevaluatedProperties");
}

function readArrayKeywords(rule: SchemaRule, reader: KeywordReader): void {
  if (Array.isArray(reader.value("items"))) {
    rule.prefixItems = reader.rules("items");
    rule.items = reader.rule("additionalItems");
  } else {
    rule.prefixItems = reader.rules("prefixItems");
    rule.items = reader.rule("items");
  }
  const contained = reader.rule("contains");
  if (contained) {
    const min = Number(reader.value("minContains") ?? 1);
    const max = Number(reader.value("maxContains") ?? Infinity);
    rule.contains = { rule: contained, min, max, evaluates: reader.draft === "2020-12" };
  }
  rule.unevaluatedItems = reader.rule("unevaluatedItems");
}

function readLogicKeywords(rule: SchemaRule, reader: KeywordReader): void {
  rule.allOf = reader.rules("allOf");
  rule.anyOf = reader.rules("anyOf");
  rule.oneOf = reader.rules("oneOf");
  rule.not = reader.rule("not");
  const test = reader.rule("if");
  if (test) rule.condition = { test, ifTrue: reader.rule("then"), ifFalse: reader.rule("else") };
}

/** Reads all keywords but the references, which need the catalog. */
export function readKeywords(rule: SchemaRule, reader: KeywordReader): void {
  readAssertions(rule, reader);
  readMapKeywords(rule, reader);
  readArrayKeywords(rule, reader);
  readLogicKeywords(rule, reader);
}
