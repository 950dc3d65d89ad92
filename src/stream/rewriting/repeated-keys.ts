import type { JsonOutline } from "../../parse/json/outline.js";

/** For each map that repeats a key, the last value of each of its keys. */
function findRepeats(outline: JsonOutline): Map<number, Map<string, number>> {
  const repeats = new Map<number, Map<string, number>>();
  for (let node = outline.root, end = outline.after(node); node < end; node++) {
    if (!outline.isMap(node)) continue;
    const children = outline.children(node);
    const winners = new Map<string, number>();
    for (const child of children) winners.set(outline.keyText(outline.keyOf(child)), child);
    if (winners.size < children.length) repeats.set(node, winners);
  }
  return repeats;
}

/**
 * The text with each key once, or undefined if none is repeated: `{"a":1,"b":2,"a":3}` gives `{"a":3,"b":2}`. A rule's
 * function sees only the last value of a key, so a secret in an earlier one would otherwise get past it.
 */
export function withoutRepeatedKeys(outline: JsonOutline): string | undefined {
  const repeats = findRepeats(outline);
  if (repeats.size === 0) return undefined;
  const { source } = outline;
  const textOf = (node: number): string => {
    const winners = repeats.get(node);
    let text = "";
    let at = outline.start(node);
    for (const child of outline.isCollection(node) ? outline.children(node) : []) {
      const key = winners ? outline.keyText(outline.keyOf(child)) : "";
      const winner = winners ? winners.get(key) : child;
      if (winner !== undefined) text += source.slice(at, outline.start(child)) + textOf(winner);
      winners?.delete(key);
      at = outline.end(child);
    }
    return text + source.slice(at, outline.end(node));
  };
  return textOf(outline.root);
}
