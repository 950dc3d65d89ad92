/** Which old item a new one is, by the five rules of the manual. It tries every pair, which small lists allow. */
import { areEqual, entriesOf, entryIn } from "./nodes.js";

/** Whether `given` says all that `old` does, or less. */
export function saysTheSame(old, given, traits, countsOrder) {
  const agrees = (name) => given[name] === undefined || given[name] === old[name];
  const isSameEntry = ({ step, member }) =>
    saysTheSame(entryIn(old, step).member.node, member.node, traits, countsOrder);
  return areEqual(old, given, countsOrder) && traits.every(agrees) && entriesOf(given).every(isSameEntry);
}

function partsOf(node, keys = []) {
  const entries = entriesOf(node);
  if (entries.length === 0) return [JSON.stringify([keys, node.kind, node.value])];
  return entries.flatMap(({ step, member }) => partsOf(member.node, node.kind === "map" ? [...keys, step] : keys));
}

function shareOf(a, b) {
  if (a.kind !== b.kind) return 0;
  const words = ({ value }) => (typeof value === "string" ? (value.match(/[a-z\d]+/gi) ?? []) : []);
  const [left, right] = [a, b].map((node) => new Set(node.kind === "scalar" ? words(node) : partsOf(node)));
  return [...left].filter((part) => right.has(part)).length / Math.max(left.size, right.size, 1);
}

function headingOf(node) {
  const [first] = node.kind === "map" ? entriesOf(node) : [];
  return typeof first?.member.node.value === "string" ? `${first.step} ${first.member.node.value}` : undefined;
}

/**
 * For each of `news`, its index in `olds` or undefined. `isTheSame` is rule 1, and `isFromElsewhere` rules a new item
 * out of the others. No generated map has an `id`, `name` or `key`, so rule 3 is left to the examples.
 */
export function matchItems(olds, news, { isTheSame, isIdentityKnown = false, isFromElsewhere = () => false }) {
  const matches = news.map(() => undefined);
  let isOpen = (index) => matches[index] === undefined;
  const isFree = (oldIndex) => oldIndex in olds && !matches.includes(oldIndex);
  const tryPair = (index, oldIndex, test) => {
    if (!(index in news)) return false;
    if (isOpen(index) && isFree(oldIndex) && test(olds[oldIndex], news[index])) matches[index] = oldIndex;
    return matches[index] === oldIndex;
  };
  const fromBothEnds = (test) => {
    let [front, back] = [0, 1];
    while (tryPair(front, front, test)) front++;
    while (tryPair(news.length - back, olds.length - back, test)) back++;
    return front;
  };
  // Of repeated items, those at the ends go first, then those in their place, then each after its predecessor.
  const inOrder = (test) => {
    let next = fromBothEnds(test);
    if (olds.length === news.length) for (const index of news.keys()) tryPair(index, index, test);
    for (let index = next; index < news.length; index++) {
      if ([next, ...olds.keys()].some((oldIndex) => tryPair(index, oldIndex, test))) next = matches[index] + 1;
    }
  };
  const placeOf = (index) => {
    const start = matches.findLastIndex((match, at) => at < index && match !== undefined) + 1;
    const oldStart = start === 0 ? 0 : matches[start - 1] + 1;
    let [count, oldCount] = [0, 0];
    while (start + count < news.length && matches[start + count] === undefined) count++;
    while (isFree(oldStart + oldCount)) oldCount++;
    return { oldStart, oldCount, inPlace: count === oldCount ? oldStart + index - start : undefined };
  };

  inOrder((old, item) => old === item && item.kind !== "scalar");
  if (
    olds.some((old) => olds.some((other) => other !== old && isTheSame(old, other))) ||
    new Set(olds).size < olds.length
  ) {
    inOrder((old, item) => isTheSame(old, item) && areEqual(old, item, false));
  }
  inOrder(isTheSame);
  const knowsIdentity = isIdentityKnown || matches.some((match) => match !== undefined);
  isOpen = (index) => matches[index] === undefined && !isFromElsewhere(news[index]);

  fromBothEnds((old, item) => saysTheSame(old, item, ["tag"], false));
  if (olds.some(({ tag }) => tag)) {
    inOrder((old, item) => item.tag !== undefined && item.tag === old.tag && areEqual(old, item, false));
  }
  inOrder((old, item) => areEqual(old, item, false));

  const alike = news.flatMap((item, index) => {
    const { oldStart, oldCount, inPlace } = placeOf(index);
    const isNear = (oldIndex) => oldIndex >= oldStart && oldIndex < oldStart + oldCount;
    const pairs = olds.map((old, oldIndex) => ({
      index,
      oldIndex,
      share: shareOf(old, item),
      isInPlace: oldIndex === inPlace,
    }));
    return pairs
      .filter(({ oldIndex, share }) => share >= 0.5 && (isNear(oldIndex) || item.kind !== "scalar"))
      .map((pair) => ({ ...pair, isNear: isNear(pair.oldIndex) }));
  });
  alike.sort((a, b) => b.share - a.share || b.isInPlace - a.isInPlace);
  for (const { index, oldIndex, share } of alike) tryPair(index, oldIndex, () => share > 0.5);

  const headed = (list, isLeft, heading) =>
    [...list.keys()].filter((at) => isLeft(at) && headingOf(list[at]) === heading);
  for (const heading of news.map(headingOf).filter(Boolean)) {
    const [indexes, oldIndexes] = [headed(news, isOpen, heading), headed(olds, isFree, heading)];
    if (indexes.length === 1 && oldIndexes.length === 1) matches[indexes[0]] = oldIndexes[0];
  }

  const halves = alike.filter(
    ({ index, oldIndex, isNear }) => isNear && news[index].kind === "map" && isOpen(index) && isFree(oldIndex),
  );
  for (const { index, oldIndex } of halves) {
    const rivals = halves.filter((pair) => pair.index === index || pair.oldIndex === oldIndex);
    if (rivals.length === 1) matches[index] = oldIndex;
  }

  const isAnother = (old, item) =>
    knowsIdentity && old.kind === "map" && item.kind === "map" && shareOf(old, item) === 0;
  for (const [index, { inPlace }] of news.map((_, at) => placeOf(at)).entries()) {
    if (inPlace !== undefined) tryPair(index, inPlace, (old, item) => !isAnother(old, item));
  }
  return matches;
}
