/** Tells a template that is valid YAML only by accident, and would be misread as such. */

import { isTemplateName } from "../../detect-format.js";
import { hasBreak, indentBefore } from "../../lines.js";
import { Kind, NO_NODE } from "../../nodes.js";
import type { SourceText } from "../../source-text.js";
import { type Span, startingIn } from "../../spans.js";
import { EARLY_OPENER } from "../lenient/first-look.js";
import type { YamlOutline } from "../outline.js";
import { Blocks } from "./blocks.js";
import { type Action, actionsOf, dumpsValue, writesLines } from "./roles.js";
import { scalarsWhere } from "./scalars-where.js";
import { eatenAfter } from "./trimming.js";

const scalarsWithOpeners = (outline: YamlOutline, kind: Kind): Span[] =>
  scalarsWhere(outline, (node) => outline.kind(node) === kind && EARLY_OPENER.test(outline.slice(node)));

/** Whether YAML has ended a plain scalar or a `bare` placeholder inside an action, a condition or a loop. */
function cutsActions(text: string, outlines: readonly YamlOutline[], bare: readonly Span[]): boolean {
  const scalars = [...bare, ...outlines.flatMap((outline) => scalarsWithOpeners(outline, Kind.Plain))];
  if (scalars.length === 0) return false;
  const blocks = new Blocks(actionsOf(text));
  return scalars.some(({ from, to }) =>
    startingIn(blocks.actions, from, to).some((action) => {
      const block = blocks.blockOf(action);
      if (block) return block.from < from || block.to > to;
      return action.to > to && text[action.from - 1] !== "$" && !hasBreak(text.slice(action.from, action.to));
    }),
  );
}

/**
 * Ansible expands a block scalar after it has read the YAML, so trimming there is harmless. These actions show that the
 * engine is one that runs before the YAML is read.
 */
const BEFORE_YAML = /^<%|\bn?indent \d|\.Values\b/;

/** Whether a scalar ends in an action that would eat the line end after it. */
function trimsLineEnd(text: string, outlines: readonly YamlOutline[]): boolean {
  if (!/[-~](?:[}%]\}|%>)/.test(text)) return false;
  const actions = actionsOf(text);
  const lastTrimming = ({ from, to }: Span): Action[] =>
    startingIn(actions, from, to)
      .slice(-1)
      .filter((last) => text.slice(last.to, to).trim() === "" && eatenAfter(text, last) !== "nothing");
  const endings = (kind: Kind): Action[] =>
    outlines.flatMap((outline) => scalarsWithOpeners(outline, kind)).flatMap(lastTrimming);
  const isBeforeYaml = ({ from, to }: Action): boolean => BEFORE_YAML.test(text.slice(from, to));
  return endings(Kind.Plain).length > 0 || (endings(Kind.BlockScalar).length > 0 && actions.some(isBeforeYaml));
}

/** Whether a plain scalar starts with an action that writes YAML itself, or with a statement on a line of its own. */
function startsWithDirective(text: string, outlines: readonly YamlOutline[]): boolean {
  const scalars = outlines.flatMap((outline) => scalarsWithOpeners(outline, Kind.Plain));
  const starts = new Set(scalars.map(({ from }) => from).filter((from) => text.startsWith("<%", from)));
  if (starts.size === 0) return false;
  const isWholeDocument = ({ from }: Action): boolean =>
    outlines.some((outline) => outline.root !== NO_NODE && outline.start(outline.root) === from);
  const isDirective = (action: Action): boolean =>
    action.role === "output"
      ? writesLines(text, action) || dumpsValue(text, action) || isWholeDocument(action)
      : indentBefore(text, action.from) !== undefined;
  return actionsOf(text).some((action) => starts.has(action.from) && isDirective(action));
}

/** Whether a text has any action that does more than fill in a value. */
function hasStatements(text: string): boolean {
  const trims = (action: Action): boolean => eatenAfter(text, action) !== "nothing";
  return actionsOf(text).some((action) => action.role !== "output" || trims(action));
}

/**
 * Whether a text that was read well as `outlines` must be read as a template all the same: its name says so, or an edit
 * could otherwise damage an action. `bare` are its `{{ … }}` that were read as maps.
 */
export function isValidByAccident(
  source: SourceText,
  outlines: readonly YamlOutline[],
  bare: readonly Span[],
): boolean {
  const { text, filename = "" } = source;
  if (isTemplateName(filename) || (bare.length > 0 && hasStatements(text))) return true;
  return cutsActions(text, outlines, bare) || trimsLineEnd(text, outlines) || startsWithDirective(text, outlines);
}
