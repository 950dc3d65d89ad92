/**
 * Text to the model's nodes. Also gives the `[start, end]` of each key, scalar and alias as `tokens`, and each member
 * the indexes of its first token and of the one after its last.
 */
import JSON5 from "json5";
import { isAlias, isMap, isScalar, parseDocument } from "yaml";
import { newMember } from "./nodes.js";

function spanning(tokens, read) {
  const from = tokens.length;
  const member = read();
  member.span = [from, tokens.length];
  return member;
}

const STYLES = {
  PLAIN: "plain",
  QUOTE_SINGLE: "single",
  QUOTE_DOUBLE: "double",
  BLOCK_LITERAL: "literal",
  BLOCK_FOLDED: "folded",
};

function readYaml(text) {
  const { contents, errors } = parseDocument(text, { uniqueKeys: true, prettyErrors: false });
  if (errors.length > 0) throw errors[0];
  const anchors = new Map();
  const tokens = [];
  const readPair = ({ key, value }) => {
    tokens.push(key.range);
    const member = newMember(key.source, readNode(value));
    return key.source === "<<" && key.type === "PLAIN" ? { ...member, isMerge: true } : member;
  };
  const readNode = (parsed) => {
    if (!parsed.items) tokens.push(parsed.range);
    if (isAlias(parsed)) {
      if (!anchors.has(parsed.source)) throw new Error(`no anchor ends before *${parsed.source}`);
      return anchors.get(parsed.source);
    }
    const node = { kind: "scalar", tag: parsed.tag ?? null, anchor: parsed.anchor, hasLayout: true };
    anchors.delete(node.anchor);
    if (isScalar(parsed)) {
      node.value = parsed.value;
      node.style = STYLES[parsed.type];
      const spelling = text.slice(parsed.range[0], parsed.range[1]);
      if (/^.+$/.test(spelling)) node.spelling = spelling;
    } else {
      node.kind = isMap(parsed) ? "map" : "list";
      node.isFlow = parsed.flow;
      node.style = parsed.flow ? "flow" : "block";
      node.identity = Symbol();
      const read = isMap(parsed) ? readPair : (item) => newMember(undefined, readNode(item));
      node.members = parsed.items.map((item) => spanning(tokens, () => read(item)));
    }
    if (node.anchor) anchors.set(node.anchor, node);
    return node;
  };
  return { top: spanning(tokens, () => newMember(undefined, readNode(contents))), tokens };
}

const JSON_TOKEN = /\/\/.*|\/\*[\s\S]*?\*\/|"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|[[\]{}]|[\w$.+-]+/g;

/** Takes the syntax for granted, which `readElsewhere` checks. */
function readJson(text) {
  const matches = [...text.matchAll(JSON_TOKEN)].filter(([word]) => word[0] !== "/").reverse();
  const tokens = [];
  const next = () => {
    const { 0: word, index } = matches.pop();
    if (!"[]{}".includes(word)) tokens.push([index, index + word.length]);
    return word;
  };
  const readKey = (word) => (/^["']/.test(word) ? JSON5.parse(word) : word);
  const readNode = () => {
    const word = next();
    if (word !== "[" && word !== "{") {
      const style = { '"': "double", "'": "single" }[word[0]] ?? "plain";
      return { kind: "scalar", value: JSON5.parse(word), spelling: word, style, tag: null, isJson: true };
    }
    const lineSoFar = text
      .slice(0, matches.at(-1).index)
      .split(/[\r\n]/)
      .at(-1);
    const style = lineSoFar.trim() === "" && !"]}".includes(matches.at(-1)[0]) ? "block" : "flow";
    const members = [];
    const read = () => newMember(word === "{" ? readKey(next()) : undefined, readNode());
    while (!"]}".includes(matches.at(-1)[0])) members.push(spanning(tokens, read));
    next();
    return {
      kind: word === "{" ? "map" : "list",
      members,
      tag: null,
      hasLayout: true,
      isFlow: true,
      style,
      isJson: true,
      identity: Symbol(),
    };
  };
  return { top: spanning(tokens, () => newMember(undefined, readNode())), tokens };
}

export const readModel = (text, format) => (format === "yaml" ? readYaml(text) : readJson(text));

/** Reads a generated document, with the comments that the generator gave each member. */
export function readGenerated({ text, model }, format) {
  const state = readModel(text, format);
  const annotate = (node, generated) => {
    const members = node.members?.filter((member) => !member.isMerge);
    for (const [index, { comments, value }] of generated?.members?.entries() ?? []) {
      members[index].comments = comments;
      annotate(members[index].node, value);
    }
  };
  annotate(state.top.node, model);
  return state;
}
