import { explainEngineLimit, show, withinEngineLimits } from "../base/errors.js";
import type { PathStep } from "../base/path.js";
import { Link, NO_NODE } from "../model/collections/linked-hash.js";
import { attachRecord, Origin, type ValueSource } from "../model/provenance/origin.js";
import { JsonHash, type JsonLink } from "../model/values/json-hash.js";
import { JsonMap } from "../model/values/json-map.js";
import { JSON_NUMBER, type JsonScalar, type JsonValue, sameScalar } from "../model/values/types.js";
import { Field, Kind, Packing } from "./nodes.js";
import type { Format, ReadSettings } from "./settings.js";
import type { Fault, SourceText } from "./source-text.js";

/** One document's share of a parsed text. */
export interface OutlineParts {
  readonly source: SourceText;
  readonly settings: ReadSettings;
  readonly format: Format;
  readonly nodes: Int32Array;
  /** `NO_NODE` in an empty document. */
  readonly root: number;
  readonly from: number;
  readonly to: number;
  readonly faults: readonly Fault[];
}

const NO_NAMES: ReadonlySet<string> = new Set();
const NO_REFERENCES: readonly number[] = [];

/** For each key signature, the last fill that saw it. A key with a fresh signature cannot be a duplicate. */
const signatures = new Uint32Array(4096);
let fills = 0;

function signatureOf(key: string): number {
  const { length } = key;
  if (length === 0) return 0;
  return (
    (length * 961 + key.charCodeAt(0) * 131 + key.charCodeAt(length >> 1) * 31 + key.charCodeAt(length - 1)) & 4095
  );
}

/** A decimal literal of JSON5 or YAML in JSON's grammar, with the same digits. */
function toJsonNumber(literal: string): string | undefined {
  if (JSON_NUMBER.test(literal)) return literal;
  const [, sign, whole, point, fraction, exponent] = /^([+-]?)(\d*)(\.?)(\d*)([eE][+-]?\d+)?$/.exec(literal) ?? [];
  if (!point && !exponent) return undefined;
  const digits = `${whole?.replace(/^0+/, "") || "0"}${point ? `.${fraction || "0"}` : ""}`;
  return `${sign === "-" ? "-" : ""}${digits}${exponent ?? ""}`;
}

/** The kind and offsets of each node of a document. Values are decoded from it on demand. */
export abstract class Outline implements ValueSource {
  readonly source: SourceText;
  readonly text: string;
  readonly settings: ReadSettings;
  readonly format: Format;
  readonly root: number;
  readonly from: number;
  readonly to: number;
  readonly faults: readonly Fault[];
  readonly keepsLayout: boolean;
  /** Members that were moved to another collection. Their comments went along, so nothing may take their place. */
  movedAway: Set<number> | undefined = undefined;
  private readonly nodes: Int32Array;

  constructor(parts: OutlineParts) {
    this.source = parts.source;
    this.text = parts.source.text;
    this.settings = parts.settings;
    this.format = parts.format;
    this.root = parts.root;
    this.from = parts.from;
    this.to = parts.to;
    this.faults = parts.faults;
    this.keepsLayout = parts.settings.keepsLayout;
    this.nodes = parts.nodes;
  }

  abstract scalar(node: number): JsonScalar;

  abstract keyText(key: number): string;

  get holdsNonFinite(): boolean {
    return this.format === "json5" || this.format === "yaml";
  }

  get hasAnchors(): boolean {
    return false;
  }

  /** The values of anchored nodes. An alias shares its anchor's value, so a change to one reaches both. */
  get anchored(): Map<number, JsonValue> {
    return new Map();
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
    return this.text.slice(this.start(node), this.end(node));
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

  /** Where what introduces a node ends: in YAML its indicator, anchor and tag. */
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

  /** Whether `node` is a scalar that reads as `value`. */
  holds(node: number, value: JsonValue): boolean {
    return !this.isCollection(node) && this.kind(node) !== Kind.Alias && sameScalar(this.scalar(node), value);
  }

  spellNumber(node: number, value: number | bigint): string | undefined {
    const target = this.aliasTarget(node) ?? node;
    return this.holds(target, value) ? toJsonNumber(this.slice(target)) : undefined;
  }

  /** Each member's step and value node. */
  members(node: number): [PathStep, number][] {
    const isMap = this.isMap(node);
    return this.children(node).map((child, index) => [isMap ? this.keyText(this.keyOf(child)) : index, child]);
  }

  rootValue(): JsonValue {
    return this.root === NO_NODE ? null : withinEngineLimits(() => this.value(this.root, false));
  }

  /** A new value for `node`. Its maps stay unread until they are touched. */
  value(node: number, isCopy: boolean): JsonValue {
    const kind = this.kind(node);
    if (kind > Kind.BlockArray) return this.scalar(node);
    if (kind <= Kind.Pair) return JsonMap.parsed(new Origin(this, node, isCopy));
    const end = this.after(node);
    let length = 0;
    for (let child = node + 1; child < end; child = this.after(child)) length++;
    const array = new Array<JsonValue>(length);
    for (let child = node + 1, index = 0; child < end; child = this.after(child)) {
      array[index++] = this.value(child, isCopy);
    }
    if (this.keepsLayout) {
      attachRecord(array, { origin: new Origin(this, node, isCopy), parsed: array.slice(), items: undefined });
    }
    return array;
  }

  fill(map: JsonMap, origin: Origin): JsonHash {
    try {
      return this.fillHash(new JsonHash(map), origin);
    } catch (error) {
      throw explainEngineLimit(error);
    }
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

  protected link(key: string, node: number, isCopy: boolean): JsonLink {
    return new Link(key, this.value(node, isCopy), node);
  }

  protected fillHash(hash: JsonHash, { node, isCopy }: Origin): JsonHash {
    fills = (fills + 1) >>> 0;
    // Reading a value may fill other maps, whose later numbers then count as seen.
    const fill = fills;
    if (fill === 0) signatures.fill(0);
    for (let keyNode = node + 1, end = this.after(node); keyNode < end; ) {
      const child = this.after(keyNode);
      const key = this.keyText(keyNode);
      keyNode = this.after(child);
      if (this.isMerge(child)) continue;
      const link = this.link(key, child, isCopy);
      const signature = signatureOf(key);
      const earlier = (signatures[signature] as number) >= fill ? hash.find(key) : undefined;
      signatures[signature] = fill;
      if (earlier === undefined) hash.attach(link, undefined);
      else Object.assign(earlier, { value: link.value, node: child });
    }
    return hash;
  }
}
