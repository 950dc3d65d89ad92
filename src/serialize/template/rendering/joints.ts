/** Text that trimming joins to the text before it, as in `name: kilnowner: ann`. */
import { indentBefore } from "../../../parse/lines.js";
import { Kind } from "../../../parse/nodes.js";
import { countBefore, lastBefore } from "../../../parse/stretches.js";
import type { Action } from "../../../parse/yaml/template/roles.js";
import type { Setting } from "../../../parse/yaml/template/trimming.js";
import { padsLineBefore, startsOwnLine } from "./output.js";
import { type Hazard, newOddities, type Oddity, type Reading } from "./reading.js";
import type { Arrival, Seam } from "./seams.js";

const JOINS = "The template trims white space here, so the edit would join two lines or words in what it renders";
const CUTS = "The template trims the line end after this text, so the edit would change whether its value has one";
const ADVICE = "; remove the trimming, or make the edit by hand";

function blockScalarBefore(reading: Reading, offset: number): number | undefined {
  const node = reading.scalarAt(offset - 1);
  return node !== undefined && reading.outline.kind(node) === Kind.BlockScalar ? node : undefined;
}

/** Whether the text at a seam loses the line break that it has before it in the template, or else the last space. */
function isJoined(reading: Reading, { at, action }: Seam, { after, startsLine, spaces }: Arrival): boolean {
  const { text, template } = reading;
  if (startsLine || at === text.length) return false;
  if (action && startsOwnLine(text, action))
    return padsLineBefore(text, action) && blockScalarBefore(reading, after) !== undefined;
  const isFirstOnLine = indentBefore(text, at) !== undefined || indentBefore(template.masked, at) !== undefined;
  return isFirstOnLine || (spaces === 0 && /\s/.test(text.charAt(after) + text.charAt(at - 1)));
}

/** Whether the spaces that a statement leaves push a line as deep as the block scalar before it, which then takes it in. */
function isSwallowed(reading: Reading, { at, action }: Seam, { after, startsLine, spaces }: Arrival): boolean {
  const node = startsLine && !action && at < reading.text.length ? blockScalarBefore(reading, after) : undefined;
  const block = node === undefined ? undefined : reading.outline.blockScalarOf(node);
  return block !== undefined && spaces >= block.indent;
}

interface Joint {
  /** The end of the text on the left, and the start of that on the right. */
  readonly after: number;
  readonly at: number;
}

/** Within a scalar, which is kept or replaced whole, none matters. Between brackets only those of comments do. */
function jointsOf(reading: Reading, setting: Setting): Joint[] {
  const { outline, text } = reading;
  const matters = ({ after, at }: Joint): boolean => {
    const scalar = reading.scalarAt(at);
    if (scalar !== undefined && after > outline.start(scalar)) return false;
    const hasComment = text[at] === "#" || /(?:^|\s)#/.test(lineBefore(reading, after));
    return reading.bracketsAround(at) === undefined || hasComment;
  };
  return reading.seams(setting).flatMap((seam) => {
    const joined = seam.arrivals.filter((each) => isJoined(reading, seam, each) || isSwallowed(reading, seam, each));
    return joined.map(({ after }) => ({ after, at: seam.at })).filter(matters);
  });
}

const lineBefore = ({ outline, text }: Reading, offset: number): string =>
  text.slice(outline.source.lineStart(offset), offset);

function actionEndingAt({ template: { allActions } }: Reading, offset: number): Action | undefined {
  const action = lastBefore(allActions, offset);
  return action?.to === offset ? action : undefined;
}

/** Where an entry is joined to the line before whenever it is rendered. What a directive writes may end that line. */
export function joinedEntries(reading: Reading, setting: Setting): number[] {
  const isJoinedToText = (seam: Seam, arrival: Arrival): boolean => {
    const action = actionEndingAt(reading, arrival.after);
    return isJoined(reading, seam, arrival) && !(action && reading.template.directiveEndAt(action.from));
  };
  return reading
    .seams(setting)
    .filter((seam) => seam.arrivals.every((arrival) => isJoinedToText(seam, arrival)))
    .map(({ at }) => at)
    .filter((at) => reading.startsMember(at) && reading.bracketsAround(at) === undefined);
}

const joints = (reading: Reading, setting: Setting): Oddity[] =>
  jointsOf(reading, setting).map((joint) => ({
    signature: `${countBefore(reading.directives, joint.at)} ${lineBefore(reading, joint.after).trim()}`,
    offset: joint.at,
    message: JOINS + ADVICE,
  }));

/** The block scalars that lose their last line end, because an action eats it and nothing follows. */
function cutScalars(reading: Reading, setting: Setting): Oddity[] {
  const { outline, text } = reading;
  const last = reading.seams(setting).at(-1);
  return (last?.at === text.length ? last.arrivals : []).flatMap(({ after, startsLine }) => {
    const node = startsLine || after === text.length ? undefined : blockScalarBefore(reading, after);
    if (node === undefined || /^.\d?-/.test(outline.slice(node))) return [];
    return { signature: outline.slice(node), offset: after - 1, message: CUTS + ADVICE };
  });
}

export function newJoints(before: Reading, after: Reading, setting: Setting): Hazard[] {
  const [wasCut, isCut] = [cutScalars(before, setting), cutScalars(after, setting)];
  const stays = ({ signature }: Oddity): boolean => after.text.includes(signature, after.outline.from);
  return [
    ...newOddities(joints(before, setting), joints(after, setting)),
    ...newOddities(wasCut, isCut),
    ...newOddities(isCut, wasCut.filter(stays)),
  ];
}
