import { withinEngineLimits } from "../base/errors.js";
import { longestRising } from "../base/matching.js";
import { toPointer } from "../base/path.js";
import { Document } from "../document/document.js";
import type { PatchOperation } from "../document/edit/patch.js";
import { matchItems } from "../document/edit/update.js";
import { freshCopy } from "../model/provenance/clone.js";
import { exactValue, originOf } from "../model/provenance/origin.js";
import { itemsOf } from "../model/values/items.js";
import { JsonMap } from "../model/values/json-map.js";
import { bareValue, toValue } from "../model/values/to-value.js";
import { type JsonInput, type JsonValue, type RawNumber, sameScalar } from "../model/values/types.js";

type Value = JsonValue | RawNumber;

class Differ {
  readonly operations: PatchOperation<Value>[] = [];

  compare(a: JsonValue, b: Value, path: string): void {
    if (a instanceof JsonMap && b instanceof JsonMap) this.compareMaps(a, b, path);
    else if (Array.isArray(a) && Array.isArray(b)) this.compareArrays(a, b, path);
    else if (!sameScalar(a, bareValue(b))) this.put("replace", path, b);
  }

  private compareMaps(a: JsonMap, b: JsonMap, path: string): void {
    for (const key of a.keys()) if (!b.has(key)) this.operations.push({ op: "remove", path: path + toPointer([key]) });
    for (const link of b.hash.links()) {
      const { key } = link;
      const [old, value] = [a.get(key), exactValue(link, originOf(b))];
      if (old === undefined) this.put("add", path + toPointer([key]), value);
      else this.compare(old, value, path + toPointer([key]));
    }
  }

  private compareArrays(a: JsonValue[], b: JsonValue[], path: string): void {
    const [before, after] = [itemsOf(a), itemsOf(b)];
    const matches = matchItems(before, after);
    const staying = new Map(longestRising(matches).map((index) => [index, matches[index] as number]));
    const kept = new Set(staying.values());
    for (let index = before.length - 1; index >= 0; index--) {
      if (!kept.has(index)) this.operations.push({ op: "remove", path: `${path}/${index}` });
    }
    after.forEach((item, index) => {
      const value = exactValue(item, originOf(b));
      const old = before[staying.get(index) ?? -1];
      if (old) this.compare(old.value, value, `${path}/${index}`);
      else this.put("add", `${path}/${index}`, value);
    });
  }

  private put(op: "add" | "replace", path: string, value: Value): void {
    this.operations.push({ op, path, value: freshCopy(value) });
  }
}

/** @internal Like `diff`, with numbers in the spelling they have in `b`. */
export function exactDiff(a: Document | JsonInput, b: Document | JsonInput): PatchOperation<Value>[] {
  const rootOf = (side: unknown): Value =>
    side instanceof Document ? side.tree.exactValue(side.tree.top) : toValue(side);
  const differ = new Differ();
  withinEngineLimits(() => differ.compare(bareValue(rootOf(a)), rootOf(b), ""));
  return differ.operations;
}

/** The JSON Patch (RFC 6902) that turns `a` into `b`, each a document or a value. A patch knows no key order. */
export function diff(a: Document | JsonInput, b: Document | JsonInput): PatchOperation<JsonValue>[] {
  return exactDiff(a, b).map((operation) =>
    "value" in operation ? { ...operation, value: bareValue(operation.value) } : operation,
  );
}
