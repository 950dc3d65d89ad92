/** Holding a document and its text to what the model predicts. */
import assert from "node:assert/strict";
import { entriesOf, entryIn, homesIn, isInherited, placesIn, toValue, writtenMembers } from "./nodes.js";

function expectSame(found, expected, what, path) {
  if (found !== expected) assert.fail(`${what} at ${JSON.stringify(path)} is ${found}, not ${expected}`);
}

/**
 * Compares the model with the reading of the output: values, order, tags, spellings, anchors, and which places are
 * aliases or inherited. The reading gets the model's comments, since it is the model for the next step.
 */
export function checkOutput(expectedTop, foundTop) {
  const expectedHomes = homesIn(expectedTop);
  const foundHomes = homesIn(foundTop);
  const roleOf = (entry, homes) => {
    if (isInherited(entry)) return "inherited";
    return homes.get(entry.member.node) === entry.member ? "written out" : "an alias";
  };
  const withOwnAnchors = new Set(
    [...expectedHomes.keys()]
      .filter(({ bringsAnchors }) => bringsAnchors)
      .flatMap((node) => writtenMembers({ node }).map((member) => member.node)),
  );
  const visit = (expected, found, path, isWritten) => {
    expectSame(found.kind, expected.kind, "the kind", path);
    expectSame(found.value, expected.value, "the value", path);
    expectSame(found.tag, expected.tag ?? null, "the tag", path);
    // A scalar without text gets one in brackets, and loses it again outside.
    const hasFixedText = expected.spelling && !expected.isMade && expected.value !== "" && expected.spelling !== "null";
    if (hasFixedText) expectSame(found.spelling, expected.spelling, "the spelling", path);
    if (expected.wantedStyle) expectSame(found.style, expected.wantedStyle, "the style", path);
    if (expected.wantedSpelling) expectSame(found.spelling, expected.wantedSpelling, "the spelling", path);
    if (!withOwnAnchors.has(expected)) expectSame(found.anchor, expected.anchor, "the anchor", path);
    found.isMade = expected.isMade || !(expected.hasLayout || expected.spelling) || expected.tag === undefined;
    found.isForeign = expected.isForeign;
    found.identity = expected.identity ?? found.identity;
    const mergesOf = (node) =>
      node.members
        ?.filter(({ isMerge }) => isMerge)
        .flatMap((merge) => [merge, ...(merge.node.kind === "list" ? merge.node.members : [])]) ?? [];
    for (const [index, { node }] of mergesOf(found).entries())
      node.identity = mergesOf(expected)[index]?.node.identity ?? node.identity;
    const stepsOf = (node) => entriesOf(node).map(({ step }) => step);
    expectSame(String(stepsOf(found)), String(stepsOf(expected)), "the list of keys", path);
    for (const entry of entriesOf(expected)) {
      const other = entryIn(found, entry.step);
      const here = [...path, entry.step];
      const role = roleOf(other, foundHomes);
      const isOpen = withOwnAnchors.has(expected) || withOwnAnchors.has(entry.member.node);
      if (!isOpen) expectSame(role, roleOf(entry, expectedHomes), "the entry", here);
      const isOwn = isWritten && !isInherited(entry) && !isInherited(other);
      if (isOwn) Object.assign(other.member, { comments: entry.member.comments, isFresh: entry.member.isFresh });
      visit(entry.member.node, other.member.node, here, isOwn && role === "written out");
    }
  };
  visit(expectedTop.node, foundTop.node, [], true);
}

/** The document holds the values and tags of the reading. */
export function checkDocument(doc, top) {
  expectSame(JSON.stringify(doc), JSON.stringify(toValue(top.node)), "the document", []);
  for (const { node, path } of placesIn(top.node)) expectSame(doc.tag(path) ?? null, node.tag, "doc.tag", path);
}

/** Each comment is in the text as often as members have it. */
export function checkComments(top, text) {
  const words = writtenMembers(top).flatMap(({ comments }) => comments);
  for (const word of new Set(words)) {
    const count = words.filter((other) => other === word).length;
    if (text.split(` ${word}`).length <= count) assert.fail(`the comment ${word} is lost`);
  }
}

/** The document names each comment for its entry, and none for a new one. It does not name those below one, so `top` must have none. */
export function checkOwners(doc, top) {
  for (const { node, path } of placesIn(top.node)) {
    for (const { step, member } of entriesOf(node)) {
      const owned = Object.values(doc.comments([...path, step])).join();
      if (member.isFresh && owned !== "") assert.fail(`the new ${JSON.stringify([...path, step])} owns ${owned}`);
      member.isFresh = false;
      if (member.comments.length === 0) continue;
      const isOwned = member.comments.some((word) => owned.includes(word));
      if (!isOwned) assert.fail(`${JSON.stringify([...path, step])} does not own ${member.comments}`);
    }
  }
}

/** An edit of one entry keeps all text up to the token before it, and from the token after it. */
export function checkLocality(before, tokens, touched, after) {
  if (touched?.length !== 1 || !touched[0]) return;
  const [{ holder, index, members }] = touched;
  const [old] = members;
  const previous = holder.members[index - 1];
  const following = holder.members[index + 1];
  const gap = previous?.span?.[1] ?? following?.span?.[0];
  const [from, to] = old?.span ?? [gap, gap];
  // Anchors move to their aliases, and a comment spreads a collection on one line over several.
  const hasAnchors = old && writtenMembers(old).some(({ node }) => node.anchor);
  const gainsComments = holder.isFlow && after.split(/#|\/[/*]/).length > before.split(/#|\/[/*]/).length;
  if (from === undefined || hasAnchors || gainsComments) return;
  const head = before.slice(0, tokens[from - 1]?.[1] ?? 0);
  const tail = before.slice(tokens[to]?.[0] ?? before.length);
  if (!after.startsWith(head) || !after.endsWith(tail)) assert.fail(`text outside the entry changed:\n${after}`);
}
