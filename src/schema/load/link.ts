/** From schemas to rules. All that differs between drafts ends here, so one validation can span several. */
import { OrdocError, show } from "../../base/errors.js";
import { ASSERTIONS } from "../check/assertion-checks.js";
import { type KnownDraft, lacksKeyword } from "../drafts.js";
import { type Catalog, fragmentOf } from "./catalog.js";
import { regExpAt } from "./patterns.js";
import { Rule } from "./rule.js";
import {
  childOf,
  childrenOf,
  isKeywords,
  keyOf,
  malformed,
  type Resource,
  rootOf,
  type Subschema,
} from "./subschema.js";

export const REFERENCES = ["$ref", "$dynamicRef", "$recursiveRef"];
const BOUNDS = { minimum: "exclusiveMinimum", maximum: "exclusiveMaximum" };

export interface LinkedSchema {
  readonly rule: Rule;
  /** That one and all that it leads to. */
  readonly rules: readonly Rule[];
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

function draftOf({ resource }: Subschema): KnownDraft {
  if (resource.draft) return resource.draft;
  const named = childOf(rootOf(resource), "$schema") ?? rootOf(resource);
  const known = "only drafts 4, 6, 7, 2019-09 and 2020-12 are known";
  throw malformed(named, `names an unknown draft: the "$schema" is ${show(named.value)}, but ${known}`);
}

function readAssertions({ assertions, subschema, isNullable }: Rule, reader: KeywordReader): void {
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
  const pattern = childOf(subschema, "pattern");
  if (pattern) regExpAt(pattern, String(pattern.value));
}

/** Throws if a schema that is reached by a reference, or starts another draft, breaks its meta-schema. */
export type Vet = (subschema: Subschema, draft: KnownDraft) => void;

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
    return { rule: main, rules: this.unread.map(([rule]) => rule), namedKeys };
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
    if (known) {
      known.isShared = true;
      return known;
    }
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
    const reader = new KeywordReader(subschema, draft, (child) => this.ruleFor(child, scope));
    rule.default = keywords.default;
    rule.isNullable = keywords.nullable === true;
    for (const keyword of REFERENCES) {
      const reference = reader.child(keyword);
      if (reference) this.follow(reference, rule, scope);
    }
    if (resource.ignoresRefSiblings && keywords.$ref !== undefined) return;
    readAssertions(rule, reader);
    readMapKeywords(rule, reader);
    readArrayKeywords(rule, reader);
    readLogicKeywords(rule, reader);
  }

  private follow(reference: Subschema, rule: Rule, scope: Scope): void {
    let target: Subschema;
    try {
      target = this.catalog.resolve(reference);
    } catch (error) {
      if (!(error instanceof OrdocError)) throw error;
      rule.unknownReference ??= error;
      return;
    }
    const name = fragmentOf(String(reference.value));
    const isDynamic = keyOf(reference) !== "$ref" && target.resource.dynamicAnchors.has(name);
    rule.references.push(this.vettedRule((isDynamic && scope.anchors.get(name)) || target, scope));
  }
}

/** The keywords of one subschema that its draft has, as rules. */
class KeywordReader {
  constructor(
    private readonly subschema: Subschema,
    readonly draft: KnownDraft,
    readonly ruleFor: (child: Subschema) => Rule,
  ) {}

  child(keyword: string): Subschema | undefined {
    return lacksKeyword(this.draft, keyword) ? undefined : childOf(this.subschema, keyword);
  }

  value(keyword: string): Subschema["value"] | undefined {
    return this.child(keyword)?.value;
  }

  members(keyword: string): Subschema[] {
    return childrenOf(this.child(keyword));
  }

  rule(keyword: string): Rule | undefined {
    const child = this.child(keyword);
    return child && this.ruleFor(child);
  }

  rules(keyword: string): Rule[] {
    return this.members(keyword).map(this.ruleFor);
  }
}

function readMapKeywords(rule: Rule, reader: KeywordReader): void {
  for (const child of reader.members("properties")) rule.properties.set(keyOf(child), reader.ruleFor(child));
  for (const child of reader.members("patternProperties")) {
    const pattern = keyOf(child);
    rule.patternProperties.push({ pattern, regExp: regExpAt(child, pattern), rule: reader.ruleFor(child) });
  }
  rule.additionalProperties = reader.rule("additionalProperties");
  rule.propertyNames = reader.rule("propertyNames");
  for (const keyword of ["dependencies", "dependentRequired", "dependentSchemas"]) {
    for (const child of reader.members(keyword)) {
      const key = keyOf(child);
      if (Array.isArray(child.value)) rule.dependentRequired.push({ keyword, key, needs: child.value.map(String) });
      else rule.dependentSchemas.push([key, reader.ruleFor(child)]);
    }
  }
  rule.unevaluatedProperties = reader.rule("unevaluatedProperties");
}

function readArrayKeywords(rule: Rule, reader: KeywordReader): void {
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

function readLogicKeywords(rule: Rule, reader: KeywordReader): void {
  rule.allOf = reader.rules("allOf");
  rule.anyOf = reader.rules("anyOf");
  rule.oneOf = reader.rules("oneOf");
  rule.not = reader.rule("not");
  const test = reader.rule("if");
  if (test) rule.condition = { test, ifTrue: reader.rule("then"), ifFalse: reader.rule("else") };
}

export const link = (catalog: Catalog, vet: Vet): LinkedSchema => new Linker(catalog, vet).link();
