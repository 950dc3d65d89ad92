/** From schemas to rules. All that differs between drafts ends here, so one validation can span several. */
import { show } from "../base/errors.js";
import { type Catalog, fragmentOf } from "./catalog.js";
import { type Draft, isBefore2019 } from "./drafts.js";
import { toRegExp } from "./patterns.js";
import { Rule } from "./rule.js";
import {
  childOf,
  childrenOf,
  isKeywords,
  type Keywords,
  keyOf,
  malformed,
  type Resource,
  rootOf,
  type Subschema,
} from "./subschema.js";

const COUNTS = ["minLength", "maxLength", "minItems", "maxItems", "minProperties", "maxProperties"];
const FORMATS = ["format", "formatMinimum", "formatMaximum", "formatExclusiveMinimum", "formatExclusiveMaximum"];
const ASSERTIONS = ["type", "enum", "const", "multipleOf", "pattern", "required", "uniqueItems", ...FORMATS];
const BOUNDS = { minimum: "exclusiveMinimum", maximum: "exclusiveMaximum" };

export interface LinkedSchema {
  readonly rule: Rule;
  /** Every key that some rule names. */
  readonly namedKeys: ReadonlySet<string>;
}

/**
 * What each dynamic anchor means after the resources passed so far. A subschema gets a rule for each scope that it is
 * reached in, which makes `$dynamicRef` an ordinary reference.
 */
class Scope {
  readonly rules = new Map<Subschema["value"], Rule>();
  private readonly inner = new Map<Resource, Scope>();

  constructor(readonly anchors: ReadonlyMap<string, Subschema>) {}

  enter(resource: Resource): Scope {
    if ([...resource.dynamicAnchors.keys()].every((name) => this.anchors.has(name))) return this;
    const scope = this.inner.get(resource) ?? new Scope(new Map([...resource.dynamicAnchors, ...this.anchors]));
    this.inner.set(resource, scope);
    return scope;
  }
}

function draftOf({ resource }: Subschema): Draft {
  if (resource.draft) return resource.draft;
  const named = childOf(rootOf(resource), "$schema") ?? rootOf(resource);
  const known = "only drafts 4, 6, 7, 2019-09 and 2020-12 are known";
  throw malformed(named, `names an unknown draft: the "$schema" is ${show(named.value)}, but ${known}`);
}

function regExpAt(at: Subschema, pattern: string): RegExp {
  const regExp = toRegExp(pattern);
  if (!regExp) throw malformed(at, `has the "pattern" ${show(pattern)}, which is not a regular expression`);
  return regExp;
}

function readAssertions({ assertions, subschema, isNullable }: Rule, keywords: Keywords): void {
  for (const keyword of [...ASSERTIONS, ...Object.entries(BOUNDS).flat()]) {
    const value = keywords[keyword];
    if (value !== undefined) assertions[keyword] = value;
  }
  for (const keyword of COUNTS) {
    if (keywords[keyword] !== undefined) assertions[keyword] = Number(keywords[keyword]);
  }
  // In draft 4, the exclusive keywords are flags on the inclusive ones.
  for (const [inclusive, exclusive] of Object.entries(BOUNDS)) {
    if (typeof keywords[exclusive] !== "boolean") continue;
    delete assertions[exclusive];
    const bound = keywords[inclusive];
    if (!keywords[exclusive] || bound === undefined) continue;
    delete assertions[inclusive];
    assertions[exclusive] = bound;
  }
  if (assertions.type) assertions.type = [...new Set([assertions.type, isNullable ? "null" : []].flat())];
  const pattern = childOf(subschema, "pattern");
  if (pattern) regExpAt(pattern, String(pattern.value));
}

/** Throws if a schema that is reached by a reference, or starts another draft, breaks its meta-schema. */
export type Vet = (subschema: Subschema, draft: Draft) => void;

class Linker {
  /** A list to work through rather than recursion, since chains of references can be thousands long. */
  private readonly unread: [Rule, Scope][] = [];

  constructor(
    private readonly catalog: Catalog,
    private readonly vet: Vet,
  ) {}

  link(): LinkedSchema {
    const main = this.vettedRule(rootOf(this.catalog.main), new Scope(new Map()));
    const namedKeys = new Set<string>();
    for (const [rule, scope] of this.unread) {
      this.read(rule, scope);
      for (const key of [...rule.properties.keys(), ...rule.required]) namedKeys.add(key);
    }
    return { rule: main, namedKeys };
  }

  private vettedRule(subschema: Subschema, outer: Scope): Rule {
    const rule = this.ruleFor(subschema, outer);
    this.vet(subschema, draftOf(subschema));
    return rule;
  }

  private ruleFor(subschema: Subschema, outer: Scope): Rule {
    const { value, resource } = subschema;
    if (!isKeywords(value) && typeof value !== "boolean") {
      throw malformed(subschema, `must be an object or a boolean, not ${show(value)}`);
    }
    const scope = outer.enter(resource);
    const known = scope.rules.get(value);
    if (known) return known;
    const rule = new Rule(subschema);
    scope.rules.set(value, rule);
    this.unread.push([rule, scope]);
    return rule;
  }

  private read(rule: Rule, scope: Scope): void {
    const { subschema } = rule;
    const { value: keywords, resource } = subschema;
    if (!isKeywords(keywords)) return;
    const draft = draftOf(subschema);
    if (keywords === resource.value) this.vet(subschema, draft);
    rule.default = keywords.default;
    rule.isNullable = keywords.nullable === true;
    rule.references = this.targetsOf(subschema, draft, scope).map((target) => this.vettedRule(target, scope));
    if (resource.ignoresRefSiblings && keywords.$ref !== undefined) return;
    const reader = new KeywordReader(subschema, (child) => this.ruleFor(child, scope));
    readAssertions(rule, keywords);
    readMapKeywords(rule, reader, draft);
    readArrayKeywords(rule, reader, draft);
    readLogicKeywords(rule, reader);
  }

  private targetsOf(subschema: Subschema, draft: Draft, scope: Scope): Subschema[] {
    const keywords = isBefore2019(draft) ? ["$ref"] : ["$ref", "$dynamicRef", "$recursiveRef"];
    return keywords.flatMap((keyword) => {
      const reference = childOf(subschema, keyword);
      if (!reference) return [];
      const target = this.catalog.resolve(reference);
      const name = fragmentOf(String(reference.value));
      const isDynamic = keyword !== "$ref" && target.resource.dynamicAnchors.has(name);
      return (isDynamic && scope.anchors.get(name)) || target;
    });
  }
}

/** The keywords of one subschema, as rules. */
class KeywordReader {
  constructor(
    private readonly subschema: Subschema,
    readonly ruleFor: (child: Subschema) => Rule,
  ) {}

  value(keyword: string): Subschema["value"] | undefined {
    return childOf(this.subschema, keyword)?.value;
  }

  members(keyword: string): Subschema[] {
    return childrenOf(childOf(this.subschema, keyword));
  }

  rule(keyword: string): Rule | undefined {
    const child = childOf(this.subschema, keyword);
    return child && this.ruleFor(child);
  }

  rules(keyword: string): Rule[] {
    return this.members(keyword).map(this.ruleFor);
  }
}

function readMapKeywords(rule: Rule, reader: KeywordReader, draft: Draft): void {
  for (const child of reader.members("properties")) rule.properties.set(keyOf(child), reader.ruleFor(child));
  for (const child of reader.members("patternProperties")) {
    const pattern = keyOf(child);
    rule.patternProperties.push({ pattern, regExp: regExpAt(child, pattern), rule: reader.ruleFor(child) });
  }
  rule.additionalProperties = reader.rule("additionalProperties");
  rule.propertyNames = reader.rule("propertyNames");
  const newer = isBefore2019(draft) ? [] : ["dependentRequired", "dependentSchemas"];
  for (const child of ["dependencies", ...newer].flatMap((keyword) => reader.members(keyword))) {
    if (Array.isArray(child.value)) rule.dependentRequired.push([keyOf(child), child.value]);
    else rule.dependentSchemas.push([keyOf(child), reader.ruleFor(child)]);
  }
  if (!isBefore2019(draft)) rule.unevaluatedProperties = reader.rule("unevaluatedProperties");
}

function readArrayKeywords(rule: Rule, reader: KeywordReader, draft: Draft): void {
  if (Array.isArray(reader.value("items"))) {
    rule.prefixItems = reader.rules("items");
    rule.items = reader.rule("additionalItems");
  } else {
    if (draft === "2020-12") rule.prefixItems = reader.rules("prefixItems");
    rule.items = reader.rule("items");
  }
  const contained = reader.rule("contains");
  if (contained) {
    const count = (keyword: string, otherwise: number): number =>
      isBefore2019(draft) ? otherwise : Number(reader.value(keyword) ?? otherwise);
    rule.contains = { rule: contained, min: count("minContains", 1), max: count("maxContains", Infinity) };
  }
  if (!isBefore2019(draft)) rule.unevaluatedItems = reader.rule("unevaluatedItems");
}

function readLogicKeywords(rule: Rule, reader: KeywordReader): void {
  rule.allOf = reader.rules("allOf");
  rule.anyOf = reader.rules("anyOf");
  rule.oneOf = reader.rules("oneOf");
  rule.not = reader.rule("not");
  const test = reader.rule("if");
  if (test) rule.condition = { test, ifTrue: reader.rule("then"), ifFalse: reader.rule("else") };
}

export const link = (catalog: Catalog, vet: Vet): LinkedSchema => new Linker(catalog, vet).link();
