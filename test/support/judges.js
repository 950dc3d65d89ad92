/** Parsers that are not ours, and a common form to compare values in. */
import JSON5 from "json5";
import { parseTree } from "jsonc-parser";
import { isAlias, isMap, isSeq, parseAllDocuments } from "yaml";

/** Text that is equal for equal values, be they Maps, JsonMaps or plain objects. */
export function describe(value, { sorted = false, rounded = false } = {}) {
  const visit = (item) => {
    if (typeof item === "string") return JSON.stringify(item);
    if (item === null || typeof item !== "object")
      return String(rounded && typeof item === "bigint" ? Number(item) : item);
    if (Array.isArray(item)) return `[${item.map(visit)}]`;
    const entries = [...(Symbol.iterator in item ? item : Object.entries(item))];
    const parts = entries.map(([key, child]) => `${JSON.stringify(key)}:${visit(child)}`);
    return `{${sorted ? parts.sort() : parts}}`;
  };
  return visit(value);
}

/** The range of a block collection starts at its first colon and takes in what follows its last value. */
function keySource({ range, items }, text) {
  return text.slice(Math.min(range[0], items?.[0]?.key?.range[0] ?? range[0]), range[1]).replace(/(?:\s+#.*)*\s*$/, "");
}

function fromYaml(node, text, anchors) {
  if (isAlias(node)) {
    if (!anchors.has(node.source)) throw new Error(`unknown alias ${node.source}`);
    return anchors.get(node.source).value;
  }
  anchors.delete(node?.anchor);
  let value = node?.value ?? null;
  if (isSeq(node)) value = node.items.map((item) => fromYaml(item, text, anchors));
  else if (isMap(node)) {
    const pairs = node.items.map(({ key, value: child }) => {
      fromYaml(key, text, anchors);
      const named = isAlias(key) ? anchors.get(key.source).node : key;
      const name = named?.items ? keySource(key, text) : (named?.source ?? "");
      const item = fromYaml(child, text, anchors);
      return {
        name,
        item,
        isMerge: name === "<<" && key.type === "PLAIN" && [item].flat().every((base) => base instanceof Map),
      };
    });
    const own = new Set(pairs.filter(({ isMerge }) => !isMerge).map(({ name }) => name));
    value = new Map();
    for (const { name, item, isMerge } of pairs) {
      for (const [key, child] of isMerge ? [item].flat().flatMap((base) => [...base]) : [[name, item]]) {
        if (!isMerge || !(own.has(key) || value.has(key))) value.set(key, child);
      }
    }
  }
  if (node?.anchor && !anchors.has(node.anchor)) anchors.set(node.anchor, { node, value });
  return value;
}

function fromJsonc({ type, children, value, offset, length }, text) {
  if (type === "array") return children.map((child) => fromJsonc(child, text));
  if (type === "object")
    return new Map(children.map(({ children: [key, child] }) => [key.value, fromJsonc(child, text)]));
  const source = text.slice(offset, offset + length);
  return /^-?\d{16,}$/.test(source) ? BigInt(source) : value;
}

/** The value of each document. `json5` keeps neither big integers nor the order of integer-like keys. */
export function readElsewhere(input, format) {
  const text = input.replace(/^\ufeff/, "");
  if (format === "json5")
    return [JSON5.parse(text.replace(/[\u2028\u2029]/g, (char) => `\\u${char.charCodeAt(0).toString(16)}`))];
  if (format === "yaml") {
    return parseAllDocuments(text, { intAsBigInt: true, uniqueKeys: false, resolveKnownTags: false }).map(
      (document) => {
        if (document.errors.length > 0) throw document.errors[0];
        return fromYaml(document.contents, text, new Map());
      },
    );
  }
  const errors = [];
  const tree = parseTree(text, errors, { allowTrailingComma: format === "jsonc", disallowComments: format === "json" });
  if (errors.length > 0) throw new Error(`jsonc-parser refuses offset ${errors[0].offset}`);
  return [fromJsonc(tree, text)];
}
