import { RAISE_MAX_DEPTH } from "../../base/advice.js";
import { OrdocError, withinEngineLimits } from "../../base/errors.js";
import type { PathStep } from "../../base/path.js";
import { isContentsProxy } from "../../model/collections/introspection.js";
import { itemsOf } from "../../model/values/arrays/array-items.js";
import { recordOf } from "../../model/values/arrays/array-record.js";
import {
  AS_SLOT,
  cannotWrite,
  isSlotSource,
  nonFiniteError,
  toSlot,
  toValue,
} from "../../model/values/conversion/to-value.js";
import { JsonMap } from "../../model/values/json-map.js";
import { RawNumber } from "../../model/values/scalars/numbers.js";
import type { Slot } from "../../model/values/slot.js";
import { LONE_SURROGATE } from "../../parse/encoding.js";
import { tooDeep } from "../../parse/settings.js";

interface JsonLayout {
  /** One level of indentation; "" for one line. */
  readonly step: string;
  readonly holdsNonFinite: boolean;
  /** RFC 8785. */
  readonly canonical: boolean;
  readonly maxDepth: number;
}

const NEEDS_ESCAPE = /[^ !#-[\]-\ud7ff\ue000-\uffff]/;

/**
 * A key as it is printed, with the comma or brace before it and the colon after it. Records repeat their keys in the
 * same order, so each label remembers those that followed it, and their text is made only once.
 */
interface Label {
  readonly key: string;
  readonly text: string;
  readonly followers: Label[];
}

const MAX_FOLLOWERS = 6;

/** Whether `JSON.stringify`, which formats numbers faster than a script can, would write this array as we do. */
function holdsOnlyPlainNumbers(array: readonly unknown[], depthLeft: number): boolean {
  if (depthLeft === 0 || recordOf(array as [])?.items) return false;
  for (const item of array) {
    const isPlain =
      typeof item === "number"
        ? Number.isFinite(item) && !Object.is(item, -0)
        : Array.isArray(item) && holdsOnlyPlainNumbers(item, depthLeft - 1);
    if (!isPlain) return false;
  }
  return true;
}

/** Prints values alone. It needs no outline, which makes it several times faster than `Writer`. */
class JsonPrinter {
  private readonly path: PathStep[] = [];
  private readonly labels: Label[] = [];
  private readonly lineStarts: string[];

  constructor(
    private readonly root: unknown,
    private readonly layout: JsonLayout,
  ) {
    this.lineStarts = [layout.step && "\n"];
  }

  value(value: unknown, depth: number): string {
    if (typeof value === "string") return this.string(value, depth);
    if (typeof value === "number") return this.number(value, depth);
    if (value === null || typeof value === "boolean") return `${value}`;
    if (value instanceof JsonMap) return this.map(value, depth);
    if (Array.isArray(value)) return this.array(value, depth);
    if (typeof value === "bigint") return this.layout.canonical ? this.canonicalInteger(value, depth) : `${value}`;
    if (value instanceof RawNumber) return this.layout.canonical ? this.value(value.value, depth) : value.text;
    if (typeof value === "object" && isSlotSource(value)) return this.slot(value[AS_SLOT](true), depth);
    const isPlain = typeof value === "object" && Object.getPrototypeOf(value) === Object.prototype;
    const needsNoConversion = isPlain && !("toJSON" in value) && !isContentsProxy(value);
    if (needsNoConversion && !this.layout.canonical) return this.object(value as Record<string, unknown>, depth);
    return this.slot(toSlot(value, this.pathAt(depth)), depth);
  }

  private string(text: string, depth: number): string {
    if (!NEEDS_ESCAPE.test(text)) return `"${text}"`;
    if (!this.layout.canonical || text.search(LONE_SURROGATE) < 0) return JSON.stringify(text);
    throw cannotWrite("INVALID_VALUE", "a lone surrogate as canonical JSON", this.pathAt(depth), "remove it");
  }

  private number(value: number, depth: number): string {
    if (!Number.isFinite(value) && !this.layout.holdsNonFinite) throw nonFiniteError(value, this.pathAt(depth));
    return value === 0 && 1 / value < 0 && !this.layout.canonical ? "-0" : `${value}`;
  }

  /** Canonical JSON knows only doubles. */
  private canonicalInteger(value: bigint, depth: number): string {
    const nearest = Number(value);
    const significant = (text: string): string => text.replace(/e.*|\./g, "").replace(/0+$/, "");
    if (
      Number.isFinite(nearest) &&
      (BigInt(nearest) === value || significant(`${nearest}`) === significant(`${value}`))
    ) {
      return `${nearest}`;
    }
    throw cannotWrite(
      "INVALID_VALUE",
      `${value} as canonical JSON without rounding it`,
      this.pathAt(depth),
      "use a string",
    );
  }

  private array(array: readonly unknown[], depth: number): string {
    const lineStart = this.lineStartIn(depth);
    if (array.length === 0) return "[]";
    if (lineStart === "" && holdsOnlyPlainNumbers(array, Math.min(this.layout.maxDepth - depth, 4)))
      return JSON.stringify(array);
    const record = recordOf(array as []);
    const items = record?.items || record?.views ? itemsOf(array as []) : undefined;
    const separator = `,${lineStart}`;
    let text = `[${lineStart}`;
    for (let index = 0; index < array.length; index++) {
      this.path[depth] = index;
      if (index > 0) text += separator;
      text += items ? this.slot(items[index] as Slot, depth + 1) : this.value(array[index], depth + 1);
    }
    return `${text}${this.lineStarts[depth]}]`;
  }

  private map(map: JsonMap, depth: number): string {
    const { hash } = this.layout.canonical ? new JsonMap(map).sortKeys() : map;
    let text = "";
    let label = this.labelsIn(depth);
    for (let link = hash.first; link !== undefined; link = link.next) {
      label = this.nextLabel(label, link.key, depth);
      text += label.text + this.slot(link, depth + 1);
    }
    return text === "" ? "{}" : `${text}${this.lineStarts[depth]}}`;
  }

  private object(object: Record<string, unknown>, depth: number): string {
    let text = "";
    let label = this.labelsIn(depth);
    for (const key of Object.keys(object)) {
      const value = object[key];
      if (value === undefined) continue;
      label = this.nextLabel(label, key, depth);
      text += label.text + this.value(value, depth + 1);
    }
    return text === "" ? "{}" : `${text}${this.lineStarts[depth]}}`;
  }

  private slot({ value, note }: Slot, depth: number): string {
    return note?.spelling === undefined || this.layout.canonical ? this.value(value, depth) : note.spelling;
  }

  /** The empty label whose followers are the first keys of the maps at `depth`. */
  private labelsIn(depth: number): Label {
    this.lineStartIn(depth);
    this.labels[depth] ??= { key: "", text: "", followers: [] };
    return this.labels[depth];
  }

  private nextLabel(previous: Label, key: string, depth: number): Label {
    this.path[depth] = key;
    const { followers } = previous;
    for (const follower of followers) if (follower.key === key) return follower;
    const parts = [
      previous.text === "" ? "{" : ",",
      this.lineStarts[depth + 1],
      this.string(key, depth),
      this.layout.step ? ": " : ":",
    ];
    const label = { key, text: parts.join(""), followers: [] };
    if (followers.length < MAX_FOLLOWERS) followers.push(label);
    return label;
  }

  private lineStartIn(depth: number): string {
    if (depth >= this.layout.maxDepth) {
      // Converting the whole value names a cycle, if that is the cause.
      toValue(this.root, [], "inspect");
      throw new OrdocError("MAX_DEPTH", tooDeep(this.layout.maxDepth), {
        path: this.pathAt(depth),
        advice: RAISE_MAX_DEPTH,
      });
    }
    this.lineStarts[depth + 1] ??= this.lineStarts[depth] + this.layout.step;
    return this.lineStarts[depth + 1] as string;
  }

  private pathAt(depth: number): PathStep[] {
    return this.path.slice(0, depth);
  }
}

export function stringifyJson(value: unknown, layout: JsonLayout): string {
  return withinEngineLimits(() => new JsonPrinter(value, layout).value(value, 0));
}
