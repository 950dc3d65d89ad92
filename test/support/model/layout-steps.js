/** Steps that choose how a document looks, and leave its values, tags, anchors and comments as they are. */
import assert from "node:assert/strict";
import { ModelEditor, refuse } from "./editor.js";
import { entryAt, Undecided, writtenMembers } from "./nodes.js";
import { pickMember, pickPlace, show } from "./picks.js";

const STYLES = ["plain", "single", "double", "literal", "folded", "flow", "block", "flow", "block"];
const LACKING = { yaml: [], json5: ["literal", "folded"] };

/** Whether a style can hold a scalar. Of strings, the model knows only the ones that its own steps give. */
function canHold({ value, isJson }, style) {
  if (typeof value !== "string") return style === "plain";
  if (style === "flow" || style === "block" || (style === "plain" && isJson)) return false;
  if (!/^(?:[pqr]|new|no|a: b)$/.test(value)) throw new Undecided();
  return style !== "plain" || /^[pqr]|new/.test(value);
}

function predictStyle(top, path, style, options, { format, hasChosenFlow }) {
  if ((LACKING[format] ?? ["single", "literal", "folded"]).includes(style)) refuse("INVALID_ARGUMENT");
  const node = new ModelEditor(top, options).ownNode(path);
  const around = path.map((_, depth) => entryAt(top, path.slice(0, depth)).member.node);
  if (["block", "literal", "folded"].includes(style)) {
    // The text does not tell a chosen flow from one that JSON had, nor where an alias's brackets stand.
    if (hasChosenFlow || (options.aliases && around.some(({ isFlow }) => isFlow))) throw new Undecided();
    if (format === "yaml" && around.some(({ isFlow }) => isFlow)) refuse("WRONG_TYPE");
  }
  const inner = writtenMembers({ node }).slice(1);
  if (node.kind === "scalar") {
    if (node.style !== style && !canHold(node, style)) refuse("WRONG_TYPE");
  } else if (!["flow", "block"].includes(style) || (style === "block" && node.members.length === 0))
    refuse("WRONG_TYPE");
  // Which comments of a JSONC collection are still there is known only in part.
  else if (style === "flow" && (format === "jsonc" || format === "json5")) throw new Undecided();
  if (node.style !== style && node.kind === "scalar") node.spelling = undefined;
  for (const member of inner) if (/^.?$|[,:?[\]{}]/.test(member.node.spelling)) member.node.spelling = undefined;
  Object.assign(node, { wantedStyle: style, isMade: true });
}

export function styleStep(context) {
  const { random } = context;
  const { path } = pickPlace(context);
  const style = random.pick(STYLES);
  const options = { aliases: random.pick([undefined, "follow", "detach"]) };
  return {
    label: `doc.setStyle(${[path, style, options].map(show).join(", ")})`,
    choosesFlow: style === "flow",
    apply: ({ doc }) => doc.setStyle(path, style, options),
    predict: (top) => predictStyle(top, path, style, options, context),
  };
}

/** Whether a blank line stands above the line of `offset` and the comment lines over it; undefined inside a line. */
function hasBlankAbove(text, offset) {
  const lines = text.slice(0, offset).split(/\r\n?|\n/);
  if (lines.pop().trim() !== "") return undefined;
  const above = lines.findLast((line) => !/^\s*(?:#|\/\/)/.test(line));
  return above === undefined ? undefined : above.trim() === "";
}

export function blankStep(context) {
  const { path } = pickMember(context);
  const isBlank = context.random.chance(0.7);
  return {
    label: `doc.setBlankAbove(${show(path)}, ${isBlank})`,
    apply: ({ doc }) => doc.setBlankAbove(path, isBlank),
    predict: (top) => void new ModelEditor(top).ownMember(path),
    checkText(text, { top, tokens }) {
      const { member } = entryAt(top, path);
      const isHeaderAbove = member.span[0] === 0;
      if (member.key === undefined || isHeaderAbove || context.hasChosenFlow || context.hasKeptComments) return;
      const found = hasBlankAbove(text, tokens[member.span[0]][0]);
      assert.equal(found ?? isBlank, isBlank, "the blank line is not as it was set");
    },
  };
}

/** Adds a line to the header, so that no comment goes. */
export function headerStep({ stepNumber }) {
  const word = `h${stepNumber}z`;
  return {
    label: `doc.setComments("", { above: header + "\\n${word}" })`,
    apply: ({ doc }) => doc.setComments("", { above: [doc.comments("").above ?? [], word].flat().join("\n") }),
    predict() {},
    checkText(text, { tokens }) {
      assert.ok(text.slice(0, tokens[0]?.[0]).includes(` ${word}`), "the header is not at the top");
    },
  };
}
