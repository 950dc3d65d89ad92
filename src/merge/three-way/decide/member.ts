/** One member that both sides have, merged part by part. It has one conflict at most. */
import {
  Choice,
  type Conflict,
  changedSide,
  mapThree,
  mergeQuietly,
  type OrChoice,
  otherSide,
  type Side,
  type Three,
} from "../conflict.js";
import type { CopiedValue, MergedMember, MergedProperties, MergedValue } from "../merged.js";
import { type AnchorAndTag, anchorAndTagOf, isSameAnchorAndTag, isSameContent } from "../read/data.js";
import type { InputMember } from "../read/entries.js";
import { hasNewComment, type MemberParts, partsOf, type Shift } from "../read/parts.js";
import { mergeScalars } from "./multiline-strings.js";
import type { SharedMember } from "./rows/row.js";

const toCopiedValue = (source: InputMember, { spacing, head, rest }: MemberParts): CopiedValue => ({
  type: "copied",
  spacing,
  head,
  rest,
  source,
});

export function copyMember(member: InputMember, shift: Shift, before: string | undefined): MergedMember {
  const parts = partsOf(member, shift);
  const { key: keyText, beforeComma, beside } = parts;
  const properties = { ...anchorAndTagOf(member), text: parts.properties };
  return {
    role: "member",
    id: undefined,
    key: member.key,
    before,
    keyText,
    properties,
    value: toCopiedValue(member, parts),
    beforeComma,
    beside,
  };
}

/** The side whose value has every change of data and every new comment, if the other only spelled its own anew. */
function sideWithAllContent({ base, ours, theirs }: SharedMember): Side | undefined {
  const addsNothingTo = (other: InputMember | undefined, member: InputMember): boolean =>
    other !== undefined && isSameContent(member, other) && !hasNewComment(other, member, "value");
  if (addsNothingTo(ours, theirs) || addsNothingTo(base, theirs)) return "ours";
  return addsNothingTo(base, ours) ? "theirs" : undefined;
}

export class MemberMerge {
  readonly id: string;
  readonly parts: Three<MemberParts | undefined> & Record<Side, MemberParts>;
  /** The side whose text of the value has every change. */
  readonly sideOfValue: Side | undefined;
  private known: Conflict | undefined;

  constructor(
    private readonly pair: SharedMember,
    private readonly shifts: Three<Shift>,
    private readonly conflictOverValue: () => Conflict,
  ) {
    const { base, ours, theirs } = pair;
    this.id = `${ours.role} ${ours.start} ${ours.node}`;
    this.parts = {
      base: base && partsOf(base, shifts.base),
      ours: partsOf(ours, shifts.ours),
      theirs: partsOf(theirs, shifts.theirs),
    };
    this.sideOfValue = changedSide(this.textsOf(({ head, rest }) => head + rest));
  }

  /** The member's conflict. The first part that is in dispute describes it. */
  conflict(details: Partial<Conflict> = {}): Conflict {
    this.known ??= { ...this.conflictOverValue(), ...details };
    return this.known;
  }

  /** Merges a value that is not merged entry by entry: it is one side's, or a string merged by lines, or a conflict. */
  mergeWholeValue(): OrChoice<MergedValue> {
    const { pair, parts } = this;
    const { base, ours, theirs } = pair;
    const side = this.sideOfValue ?? sideWithAllContent(pair);
    if (side) return { ...toCopiedValue(pair[side], parts[side]), spacing: this.spacingFor(side) };
    const scalar =
      base &&
      parts.base &&
      mergeScalars({ ...pair, base }, { ...parts, base: parts.base }, this.shifts.ours, () => this.conflict());
    return scalar ?? new Choice(this.conflict(), toCopiedValue(ours, parts.ours), toCopiedValue(theirs, parts.theirs));
  }

  /**
   * Merges the other parts around `value`. `leader` is given if the sides differ in layout, and the key is then spaced
   * as on that side.
   */
  finish(value: OrChoice<MergedValue>, before: string | undefined, leader: Side | undefined): MergedMember {
    const { pair, parts } = this;
    const isRenamed = pair.ours.key !== pair.theirs.key;
    const keys = isRenamed ? mapThree(pair, (member) => member?.key) : this.textsOf(({ key }) => key);
    const sideOfKey = (isRenamed ? undefined : leader) ?? changedSide(keys) ?? "ours";
    return {
      role: "member",
      id: this.id,
      key: pair[sideOfKey].key,
      before,
      keyText: parts[sideOfKey].key,
      properties: this.mergeProperties(value instanceof Choice),
      value,
      beforeComma: mergeQuietly(this.textsOf(({ beforeComma }) => beforeComma)) ?? "",
      beside: this.mergeBeside(),
    };
  }

  private textsOf(textIn: (parts: MemberParts) => string): Three<string | undefined> {
    return mapThree(this.parts, (parts) => parts && textIn(parts));
  }

  /**
   * The spaces before the value of `side`. They are merged by themselves, so that values which one side lined up stay
   * so.
   */
  private spacingFor(side: Side): string {
    const spacings = this.textsOf(({ spacing }) => spacing);
    return spacings.base && spacings.ours && spacings.theirs
      ? (mergeQuietly(spacings) as string)
      : this.parts[side].spacing;
  }

  /**
   * Merges the anchor and the tag. A tag says what its value means, so if the value is in conflict or new on both
   * sides, different tags are a conflict too.
   */
  private mergeProperties(isValueInConflict: boolean): OrChoice<MergedProperties> {
    const all = mapThree(this.pair, (member) => member && anchorAndTagOf(member));
    const [anchors, tags] = [mapThree(all, (one) => one?.anchor), mapThree(all, (one) => one?.tag)];
    const followsValue = (isValueInConflict || !all.base) && tags.ours !== tags.theirs;
    const [sideOfAnchor, sideOfTag] = [changedSide(anchors), followsValue ? undefined : changedSide(tags)];
    const written = (fallback: Side): MergedProperties =>
      this.withText({ anchor: anchors[sideOfAnchor ?? fallback], tag: tags[sideOfTag ?? fallback] });
    if (sideOfAnchor && sideOfTag) return written("ours");
    const conflict = this.conflict(sideOfTag ? { part: "anchor" } : { ...tags, part: "tag" });
    return new Choice(conflict, written("ours"), written("theirs"));
  }

  /** Adds the text of an anchor and a tag: that of a side which has exactly these, or else a new one. */
  private withText(properties: AnchorAndTag): MergedProperties {
    const { anchor, tag } = properties;
    const preferred = changedSide(this.textsOf((parts) => parts.properties)) ?? "ours";
    const side = [preferred, otherSide(preferred)].find((one) =>
      isSameAnchorAndTag(anchorAndTagOf(this.pair[one]), properties),
    );
    const anew = (anchor === undefined ? "" : ` &${anchor}`) + (tag === undefined ? "" : ` ${tag}`);
    return { anchor, tag, text: side ? this.parts[side].properties : anew };
  }

  private mergeBeside(): OrChoice<string> {
    const texts = this.textsOf(({ beside }) => beside);
    const words = mapThree(texts, (text) => text?.trim() || undefined);
    const side = changedSide({ ...texts, base: texts.base ?? "" }) ?? changedSide(words);
    if (side) return this.parts[side].beside;
    return new Choice(this.conflict({ ...words, part: "comment" }), this.parts.ours.beside, this.parts.theirs.beside);
  }
}
