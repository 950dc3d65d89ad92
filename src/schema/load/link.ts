/** Turns schemas into rules, and references into links between rules. Rules of any drafts can be mixed. */
import { OrdocError, show } from "../../base/errors.js";
import type { Catalog } from "./catalog.js";
import type { KnownDraft } from "./drafts.js";
import { fragmentOf } from "./fragments.js";
import { KeywordReader, readKeywords } from "./keywords.js";
import { SchemaRule } from "./rule.js";
import {
  invalidSchema,
  isKeywords,
  lastKeyOf,
  type Resource,
  rootSchemaOf,
  type Subschema,
  subschemaAt,
} from "./subschema.js";

export const REFERENCES = ["$ref", "$dynamicRef", "$recursiveRef"];

export interface LinkedSchema {
  readonly rule: SchemaRule;
  /** The main rule and every rule that it leads to. */
  readonly rules: readonly SchemaRule[];
  /** Every key that some rule has in `properties` or `required`. Such a key is not taken for a typo of another. */
  readonly namedKeys: ReadonlySet<string>;
}

/**
 * What each dynamic anchor means after the resources passed so far. A subschema gets a rule for each scope that it is
 * reached in, which makes `$dynamicRef` an ordinary reference.
 */
class DynamicScope {
  readonly rules = new Map<Subschema["value"], SchemaRule>();
  private readonly inner = new Map<Resource, DynamicScope>();

  constructor(readonly anchors: ReadonlyMap<string, Subschema>) {}

  enter(resource: Resource): DynamicScope {
    if ([...resource.dynamicAnchors.keys()].every((name) => this.anchors.has(name))) return this;
    const scope = this.inner.get(resource) ?? new DynamicScope(new Map([...resource.dynamicAnchors, ...this.anchors]));
    this.inner.set(resource, scope);
    return scope;
  }
}

function draftOf({ resource }: Subschema): KnownDraft {
  if (resource.draft) return resource.draft;
  const named = subschemaAt(rootSchemaOf(resource), "$schema") ?? rootSchemaOf(resource);
  const known = "only drafts 4, 6, 7, 2019-09 and 2020-12 are known";
  throw invalidSchema(named, `names an unknown draft: the "$schema" is ${show(named.value)}, but ${known}`);
}

/** Throws if a subschema breaks its meta-schema. It is called for each resource, and for each target of a reference. */
export type MetaSchemaCheck = (subschema: Subschema, draft: KnownDraft) => void;

class Linker {
  /** Every rule so far. It grows while `link` works through it: a chain of references can be too long for recursion. */
  private readonly queue: [SchemaRule, DynamicScope][] = [];

  constructor(
    private readonly catalog: Catalog,
    private readonly checkAgainstMetaSchema: MetaSchemaCheck,
  ) {}

  link(): LinkedSchema {
    const main = this.checkedRule(rootSchemaOf(this.catalog.main), new DynamicScope(new Map()));
    const namedKeys = new Set<string>();
    for (const [rule, scope] of this.queue) {
      this.read(rule, scope);
      for (const key of [...rule.properties.keys(), ...rule.required]) namedKeys.add(key);
    }
    return { rule: main, rules: this.queue.map(([rule]) => rule), namedKeys };
  }

  private checkedRule(subschema: Subschema, outer: DynamicScope): SchemaRule {
    const rule = this.ruleFor(subschema, outer);
    this.checkAgainstMetaSchema(subschema, draftOf(subschema));
    return rule;
  }

  private ruleFor(subschema: Subschema, outer: DynamicScope): SchemaRule {
    const { value, resource } = subschema;
    if (!isKeywords(value) && typeof value !== "boolean") {
      throw invalidSchema(subschema, `must be an object or a boolean, not ${show(value)}`);
    }
    const scope = outer.enter(resource);
    const known = scope.rules.get(value);
    if (known) {
      known.isShared = true;
      return known;
    }
    const rule = new SchemaRule(subschema);
    scope.rules.set(value, rule);
    this.queue.push([rule, scope]);
    return rule;
  }

  private read(rule: SchemaRule, scope: DynamicScope): void {
    const { subschema } = rule;
    const { value: keywords, resource } = subschema;
    if (!isKeywords(keywords)) return;
    const draft = draftOf(subschema);
    if (keywords === resource.value) this.checkAgainstMetaSchema(subschema, draft);
    const reader = new KeywordReader(subschema, draft, (child) => this.ruleFor(child, scope));
    rule.default = keywords.default;
    rule.isNullable = keywords.nullable === true;
    for (const keyword of REFERENCES) {
      const reference = reader.child(keyword);
      if (reference) this.follow(reference, rule, scope);
    }
    if (resource.ignoresRefSiblings && keywords.$ref !== undefined) return;
    readKeywords(rule, reader);
  }

  private follow(reference: Subschema, rule: SchemaRule, scope: DynamicScope): void {
    let target: Subschema;
    try {
      target = this.catalog.resolve(reference);
    } catch (error) {
      if (!(error instanceof OrdocError)) throw error;
      // The error is thrown only if a document has a value that this rule must decide on.
      rule.unknownReference ??= error;
      return;
    }
    const name = fragmentOf(String(reference.value));
    const isDynamic = lastKeyOf(reference) !== "$ref" && target.resource.dynamicAnchors.has(name);
    rule.references.push(this.checkedRule((isDynamic && scope.anchors.get(name)) || target, scope));
  }
}

export const link = (catalog: Catalog, check: MetaSchemaCheck): LinkedSchema => new Linker(catalog, check).link();
