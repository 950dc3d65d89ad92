import { show, withinEngineLimits } from "../base/errors.js";
import type { PathStep } from "../base/path.js";
import { readPlainValue } from "../model/provenance/reading/plain-reader.js";
import type { SourceOutline } from "../model/provenance/source-outline.js";
import { JSON_NUMBER } from "../model/values/scalars/numbers.js";
import { equalScalars, type JsonScalar, type JsonValue } from "../model/values/types.js";
import { needsNewText } from "./broken/broken-values.js";
import { Field, Kind, NO_NODE, Packing } from "./nodes.js";
import type { Format, ReadSettings } from "./settings.js";
import type { Skeleton } from "./skeleton.js";
import type { Fault, SourceText } from "./source-text.js";
import type { TemplateStructure } from "./yaml/template/structure.js";

/** One document's share of a parsed text. */
export interface OutlineParts {
  readonly source: SourceText;
  readonly settings: ReadSettings;
  readonly format: Format;
  readonly nodes: Int32Array;
  /** `NO_NODE` in an empty document. */
  readonly root: number;
  /** Where the document starts and ends in the text. */
  readonly from: number;
  readonly to: number;
  readonly faults: readonly Fault[];
  /** What lenient reading accepted: the first place of each kind. */
  readonly departures?: readonly Fault[] | undefined;
}

const NO_NAMES: ReadonlySet<string> = new Set();
const NO_DEPARTURES: readonly Fault[] = [];
const NO_REFERENCES: readonly number[] = [];

/** A decimal literal of JSON5 or YAML in JSON's grammar, with the same digits. */
function toJsonNumber(literal: string): string | undefined {
  if (JSON_NUMBER.test(literal)) return literal;
  const [, sign, whole, point, fraction, exponent] = /^([+-]?)(\d*)(\.?)(\d*)([eE][+-]?\d+)?$/.exec(literal) ?? [];
  if (!point && !exponent) return undefined;
  const digits = `${whole?.replace(/^0+/, "") || "0"}${point ? `.${fraction || "0"}` : ""}`;
  return `${sign === "-" ? "-" : ""}${digits}${exponent ?? ""}`;
}

/** The kind and offsets of each node of a document. It never changes; values are decoded from it on demand. */
export abstract class Outline implements SourceOutline {
  readonly source: SourceText;
  /**
   * The text, except that strings may have other characters for those beyond ASCII. Unlike `text`, it costs no
   * decoding.
   */
  readonly skeleton: Skeleton;
  readonly settings: ReadSettings;
  readonly format: Format;
  readonly root: number;
  readonly from: number;
  readonly to: number;
  readonly faults: readonly Fault[];
  readonly departures: readonly Fault[];
  private readonly nodes: Int32Array;

  constructor(parts: OutlineParts) {
    this.source = parts.source;
    this.skeleton = parts.source.skeleton;
    this.settings = parts.settings;
    this.format = parts.format;
    this.root = parts.root;
    this.from = parts.from;
    this.to = parts.to;
    this.faults = parts.faults;
    this.departures = parts.departures ?? NO_DEPARTURES;
    this.nodes = parts.nodes;
  }

  /** For a reader that makes another outline from this one. */
  get parts(): OutlineParts {
    const { source, settings, format, nodes, root, from, to, faults, departures } = this;
    return { source, settings, format, nodes, root, from, to, faults, departures };
  }

  abstract scalar(node: number): JsonScalar;

  /** The node as a string, whatever type its spelling has. */
  abstract keyText(key: number): string;

  get text(): string {
    return this.source.text;
  }

  get holdsNonFinite(): boolean {
    return this.format === "json5" || this.format === "yaml";
  }

  /** Where the text that is written with this document ends. Only the body after front matter lies beyond `to`. */
  get textEnd(): number {
    return this.to;
  }

  get laterMergeWins(): boolean {
    return this.settings.yamlVersion === "1.1";
  }

  get hasAnchors(): boolean {
    return false;
  }

  kind(node: number): Kind {
    return (this.nodes[node * Field.Count + Field.KindAndSize] as number) & Packing.KindMask;
  }

  start(node: number): number {
    return this.nodes[node * Field.Count + Field.Start] as number;
  }

  end(node: number): number {
    return this.nodes[node * Field.Count + Field.End] as number;
  }

  /** The first node after this one's subtree. */
  after(node: number): number {
    return node + ((this.nodes[node * Field.Count + Field.KindAndSize] as number) >>> Packing.KindBits);
  }

  slice(node: number): string {
    return this.source.slice(this.start(node), this.end(node));
  }

  isMap(node: number): boolean {
    return this.kind(node) <= Kind.Pair;
  }

  isCollection(node: number): boolean {
    return this.kind(node) <= Kind.BlockArray;
  }

  isBlock(node: number): boolean {
    return this.kind(node) === Kind.BlockMap || this.kind(node) === Kind.BlockArray;
  }

  hasChildren(node: number): boolean {
    return this.after(node) > node + 1;
  }

  /** The value nodes of a collection's members. */
  children(node: number): number[] {
    const children: number[] = [];
    const isMap = this.isMap(node);
    for (let child = node + 1, end = this.after(node); child < end; child = this.after(child)) {
      if (isMap) child = this.after(child);
      children.push(child);
    }
    return children;
  }

  /** The key node of a map's value node. */
  keyOf(node: number): number {
    return node - 1;
  }

  /** Where the entry or item of a value node starts. */
  memberStart(node: number, parent: number): number {
    return this.start(this.isMap(parent) ? this.keyOf(node) : node);
  }

  /**
   * In YAML, the end of the indicator, anchor and tag before a node, or -1 if it has none. In JSON, the node's start.
   */
  headEnd(node: number): number {
    return this.start(node);
  }

  aliasTarget(_node: number): number | undefined {
    return undefined;
  }

  anchorOf(_node: number): string | undefined {
    return undefined;
  }

  tagOf(_node: number): string | undefined {
    return undefined;
  }

  /** The tag with its handle expanded. */
  tagNameOf(_node: number): string | undefined {
    return undefined;
  }

  sharesTagHandles(_other: SourceOutline): boolean {
    return true;
  }

  /** What a `%TAG` directive says that a handle stands for. */
  tagPrefix(_handle: string): string | undefined {
    return undefined;
  }

  get anchorNames(): ReadonlySet<string> {
    return NO_NAMES;
  }

  /** The nodes that have an anchor or are an alias, rising. */
  get references(): ArrayLike<number> {
    return NO_REFERENCES;
  }

  isMerge(_node: number): boolean {
    return false;
  }

  /** How the nodes lie among the directives, in a text that was read as a template. */
  get structure(): TemplateStructure | undefined {
    return undefined;
  }

  /** Whether YAML readers will read the text. A template of JSON has the format "yaml" here, but it renders JSON. */
  get isForYamlReaders(): boolean {
    return this.format === "yaml" && this.structure?.template.dialect !== "json";
  }

  /** Whether the node is a scalar whose text holds a template's placeholder. */
  isPlaceholder(_node: number): boolean {
    return false;
  }

  /** Whether `node` is a scalar that reads as `value`. */
  holds(node: number, value: JsonValue): boolean {
    return !this.isCollection(node) && this.kind(node) !== Kind.Alias && equalScalars(this.scalar(node), value);
  }

  needsNewText(node: number): boolean {
    return this.faults.length > 0 && needsNewText(this, node);
  }

  /** The value of a large array that holds only numbers and arrays of numbers, if the format can read it in one go. */
  numbersAt(_array: number): JsonValue[] | undefined {
    return undefined;
  }

  /**
   * The digits with which the text spells `value` at this node, in JSON's grammar. Undefined if that cannot be done.
   */
  spellNumber(node: number, value: number | bigint): string | undefined {
    const target = this.aliasTarget(node) ?? node;
    return this.holds(target, value) ? toJsonNumber(this.slice(target)) : undefined;
  }

  /** Each member's step and value node. */
  members(node: number): [PathStep, number][] {
    const isMap = this.isMap(node);
    return this.children(node).map((child, index) => [isMap ? this.keyText(this.keyOf(child)) : index, child]);
  }

  /** The values, read anew. They remember nothing of the text. */
  rootValue(): JsonValue {
    return readPlainValue(this);
  }

  /** Every repeated key, in source order. */
  duplicateKeys(): Fault[] {
    const faults: Fault[] = [];
    const path: PathStep[] = [];
    const visit = (node: number): void => {
      const seen = new Set<PathStep>();
      for (const [step, child] of this.members(node)) {
        path.push(step);
        if (seen.has(step) && !this.isMerge(child)) {
          const [key, message] = [this.keyOf(child), `The key ${show(step)} appears twice in one map; remove one`];
          faults.push({ code: "DUPLICATE_KEY", message, offset: this.start(key), end: this.end(key), path: [...path] });
        }
        if (typeof step === "string") seen.add(step);
        if (this.hasChildren(child)) visit(child);
        path.pop();
      }
    };
    if (this.root !== NO_NODE) withinEngineLimits(() => visit(this.root));
    return faults;
  }
}

/** The outline of each document of an input, which has at least one. */
export type Outlines = readonly [Outline, ...Outline[]];
