/** Text that trimming joins to the text before it, as in `name: kilnowner: ann`. */
import { indentBefore } from "../../../parse/lines.js";
import { Kind } from "../../../parse/nodes.js";
import { countBefore, lastBefore } from "../../../parse/spans.js";
import type { Action } from "../../../parse/yaml/template/roles.js";
import type { TrimOptions } from "../../../parse/yaml/template/trimming.js";
import { padsLineBefore, writesBreakFirst } from "./action-output.js";
import type { Arrival, Seam } from "./seams.js";
import { type Hazard, newHazards, type SignedHazard, type TemplateView } from "./template-view.js";

const JOINS = "The template trims white space here, so the edit would join two lines or words in what it renders";
const CUTS = "The template trims the line end after this text, so the edit would change whether its value has one";
const REMOVE_TRIMMING = "; remove the trimming, or make the edit by hand";

function blockScalarBefore(view: TemplateView, offset: number): number | undefined {
  const node = view.scalarAt(offset - 1);
  return node !== undefined && view.outline.kind(node) === Kind.BlockScalar ? node : undefined;
}

/** Whether the text at a seam loses the line break that it has before it in the template, or else the last space. */
function isJoined(view: TemplateView, { at, action }: Seam, { after, startsLine, spaces }: Arrival): boolean {
  const { text, template } = view;
  if (startsLine || at === text.length) return false;
  if (action && writesBreakFirst(text, action))
    return padsLineBefore(text, action) && blockScalarBefore(view, after) !== undefined;
  const isFirstOnLine = indentBefore(text, at) !== undefined || indentBefore(template.masked, at) !== undefined;
  return isFirstOnLine || (spaces === 0 && /\s/.test(text.charAt(after) + text.charAt(at - 1)));
}

/** Whether the spaces that a statement leaves push a line into the block scalar before it. */
function isSwallowed(view: TemplateView, { at, action }: Seam, { after, startsLine, spaces }: Arrival): boolean {
  const node = startsLine && !action && at < view.text.length ? blockScalarBefore(view, after) : undefined;
  const block = node === undefined ? undefined : view.outline.blockScalarOf(node);
  return block !== undefined && spaces >= block.indent;
}

interface JoinedText {
  /** The end of the text on the left, and the start of that on the right. */
  readonly after: number;
  readonly at: number;
}

/**
 * The joins that an edit can affect. Those within a scalar are left out, since it is kept or replaced whole. Between
 * brackets, lines may be joined freely unless one has a comment.
 */
function joinedTextsIn(view: TemplateView, options: TrimOptions): JoinedText[] {
  const { outline, text } = view;
  const matters = ({ after, at }: JoinedText): boolean => {
    const scalar = view.scalarAt(at);
    if (scalar !== undefined && after > outline.start(scalar)) return false;
    const hasComment = text[at] === "#" || /(?:^|\s)#/.test(lineBefore(view, after));
    return view.bracketsAround(at) === undefined || hasComment;
  };
  return view.seams(options).flatMap((seam) => {
    const joined = seam.arrivals.filter((each) => isJoined(view, seam, each) || isSwallowed(view, seam, each));
    return joined.map(({ after }) => ({ after, at: seam.at })).filter(matters);
  });
}

const lineBefore = ({ outline, text }: TemplateView, offset: number): string =>
  text.slice(outline.source.lineStart(offset), offset);

function actionEndingAt({ template: { allActions } }: TemplateView, offset: number): Action | undefined {
  const action = lastBefore(allActions, offset);
  return action?.to === offset ? action : undefined;
}

/**
 * The offsets of the entries that are joined to the line before whenever they are rendered. One that follows a
 * directive is left out, since the directive's output may end in a line break.
 */
export function joinedEntries(view: TemplateView, options: TrimOptions): number[] {
  const isJoinedToText = (seam: Seam, arrival: Arrival): boolean => {
    const action = actionEndingAt(view, arrival.after);
    return isJoined(view, seam, arrival) && !(action && view.template.directiveEndAt(action.from));
  };
  return view
    .seams(options)
    .filter((seam) => seam.arrivals.every((arrival) => isJoinedToText(seam, arrival)))
    .map(({ at }) => at)
    .filter((at) => view.startsMember(at) && view.bracketsAround(at) === undefined);
}

const joinHazards = (view: TemplateView, options: TrimOptions): SignedHazard[] =>
  joinedTextsIn(view, options).map((joint) => ({
    signature: `${countBefore(view.directives, joint.at)} ${lineBefore(view, joint.after).trim()}`,
    offset: joint.at,
    message: JOINS + REMOVE_TRIMMING,
  }));

/** The block scalars that lose their last line end, because an action eats it and nothing follows. */
function cutScalars(view: TemplateView, options: TrimOptions): SignedHazard[] {
  const { outline, text } = view;
  const last = view.seams(options).at(-1);
  return (last?.at === text.length ? last.arrivals : []).flatMap(({ after, startsLine }) => {
    const node = startsLine || after === text.length ? undefined : blockScalarBefore(view, after);
    if (node === undefined || /^.\d?-/.test(outline.slice(node))) return [];
    return { signature: outline.slice(node), offset: after - 1, message: CUTS + REMOVE_TRIMMING };
  });
}

/** The new joins, and the block scalars that lose their last line end by the edit or get it back. */
export function newJoins(before: TemplateView, after: TemplateView, options: TrimOptions): Hazard[] {
  const [wasCut, isCut] = [cutScalars(before, options), cutScalars(after, options)];
  const stays = ({ signature }: SignedHazard): boolean => after.text.includes(signature, after.outline.from);
  return [
    ...newHazards(joinHazards(before, options), joinHazards(after, options)),
    ...newHazards(wasCut, isCut),
    ...newHazards(isCut, wasCut.filter(stays)),
  ];
}
