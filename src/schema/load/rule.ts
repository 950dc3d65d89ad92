import type { OrdocError } from "../../base/errors.js";
import type { PlainValue } from "../../model/values/conversion/to-native.js";
import type { Check } from "../check/verdict.js";
import type { Subschema } from "./subschema.js";

interface PatternRule {
  readonly pattern: string;
  readonly regExp: RegExp;
  readonly rule: SchemaRule;
}

export interface Contains {
  readonly rule: SchemaRule;
  readonly min: number;
  readonly max: number;
  /** Whether `unevaluatedItems` passes over the items that fit. */
  readonly evaluates: boolean;
}

export interface IfThenElse {
  readonly test: SchemaRule;
  readonly ifTrue: SchemaRule | undefined;
  readonly ifFalse: SchemaRule | undefined;
}

/** A subschema of any draft in the terms of the latest, with its references resolved. */
export class SchemaRule {
  /** The keywords that hold no schema, such as `type` and `minimum`. */
  readonly assertions: Record<string, PlainValue> = {};
  isNullable = false;
  default: PlainValue | undefined;

  properties = new Map<string, SchemaRule>();
  patternProperties: PatternRule[] = [];
  additionalProperties: SchemaRule | undefined;
  unevaluatedProperties: SchemaRule | undefined;
  propertyNames: SchemaRule | undefined;
  dependentRequired: { readonly keyword: string; readonly key: string; readonly needs: string[] }[] = [];
  dependentSchemas: [key: string, rule: SchemaRule][] = [];

  prefixItems: SchemaRule[] = [];
  items: SchemaRule | undefined;
  unevaluatedItems: SchemaRule | undefined;
  contains: Contains | undefined;

  references: SchemaRule[] = [];
  allOf: SchemaRule[] = [];
  anyOf: SchemaRule[] = [];
  oneOf: SchemaRule[] = [];
  not: SchemaRule | undefined;
  condition: IfThenElse | undefined;

  /** If a reference of this rule leads nowhere, the error to throw once a verdict depends on it. */
  unknownReference: OrdocError | undefined;
  /** Whether more than one way leads to the rule. Only then can it meet a value twice, or lead back to itself. */
  isShared = false;
  /** Made when a value first needs them, since a file uses few of the rules of a large schema. */
  checks: readonly Check[] | undefined;

  constructor(readonly subschema: Subschema) {}

  get allowsNothing(): boolean {
    return this.subschema.value === false;
  }

  /** The rules that hold for every value that this one holds for: its references and its `allOf`. */
  get conjuncts(): SchemaRule[] {
    return [...this.references, ...this.allOf];
  }

  get required(): string[] {
    const { required } = this.assertions;
    return Array.isArray(required) ? required.map(String) : [];
  }

  /** Whether `properties` or `patternProperties` provides for the key. */
  declares(key: string): boolean {
    return this.properties.has(key) || this.patternProperties.some(({ regExp }) => regExp.test(key));
  }

  /** The rules for the member under a key or an index. */
  rulesAt(step: string | number): SchemaRule[] {
    if (typeof step === "number") return [this.prefixItems[step] ?? this.items ?? []].flat();
    const matching = this.patternProperties.filter(({ regExp }) => regExp.test(step)).map(({ rule }) => rule);
    const declared = [this.properties.get(step) ?? [], matching].flat();
    return declared.length === 0 && this.additionalProperties ? [this.additionalProperties] : declared;
  }

  /** The rule for a member under this step that no other keyword evaluates. */
  unevaluatedAt(step: string | number): SchemaRule | undefined {
    return typeof step === "number" ? this.unevaluatedItems : this.unevaluatedProperties;
  }

  /** This rule, its conjuncts and theirs in turn, nearest first. */
  withConjuncts(): SchemaRule[] {
    const rules = new Set<SchemaRule>([this]);
    for (const rule of rules) {
      for (const other of rule.conjuncts) rules.add(other);
    }
    return [...rules];
  }
}
