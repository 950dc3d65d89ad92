/** The layout of a collection that both sides changed: ours, unless that is empty or cannot hold their members. */
import { hasBreak } from "../../../parse/lines.js";
import { Kind } from "../../../parse/nodes.js";
import { YamlOutline } from "../../../parse/yaml/outline.js";
import {
  type Conflict,
  mapThree,
  mergeQuietly,
  type OrChoice,
  type Side,
  type Three,
  type Version,
} from "../conflict.js";
import { mergeLines } from "../line-merge.js";
import type { MergedCollection } from "../merged.js";
import type { InputCollection, InputMember } from "../read/entries.js";
import { hasNewComment, type Shift, shifting } from "../read/parts.js";
import { type Row, type SharedMember, versionsOf } from "./rows/row.js";

type Punctuation = Omit<MergedCollection, "type" | "mayBeBlank" | "spacing" | "entries">;

function fitsBetweenBrackets({ outline, node, key = "" }: InputMember): boolean {
  const kind = outline.kind(node);
  if (outline.isBlock(node) || kind === Kind.BlockScalar || kind === Kind.Empty) return false;
  return !/[,[\]{}]/.test(kind === Kind.Plain ? key + outline.slice(node) : key);
}

/** The side whose layout the result has. */
function chooseLeader(holders: SharedMember, { ours, theirs }: Three<InputCollection>): Side {
  const isBlank = (side: Side, { open }: InputCollection): boolean => holders[side].role === "document" && open === "";
  if (ours.style === undefined) return theirs.style !== undefined || isBlank("ours", ours) ? "theirs" : "ours";
  if (theirs.style === undefined || theirs.style === ours.style || ours.style === "block") return "ours";
  const lacksRoom = ours.style === "inline" || (theirs.style === "block" && holders.ours.role === "document");
  if (lacksRoom && hasNewComment(holders.base, holders.theirs, "value")) return "theirs";
  return theirs.style === "block" && !theirs.members.every(fitsBetweenBrackets) ? "theirs" : "ours";
}

/**
 * The indentation for a member that must start a line. If members share a line, it is that of another member that
 * starts one, or else deeper than the collection's key.
 */
function indentOfNewLine({ style, indent = "", members }: InputCollection): string {
  if (style !== "inline") return indent;
  const { outline, node, start } = members.find(({ before }) => hasBreak(before)) ?? (members[0] as InputMember);
  const own = outline.source.lineIndent(start);
  if (own !== indent) return own;
  return `${indent.padEnd(outline instanceof YamlOutline ? outline.outerColumn(node) : 0)}  `;
}

export class MergedLayout {
  /** The side whose layout the result has. */
  readonly leader: Side;
  /** What moves the entries of each version to the columns of the result. */
  readonly shifts: Three<Shift>;
  /** A line break, and the indentation of the members. */
  private readonly newLine: string;

  constructor(
    holders: SharedMember,
    private readonly collections: Three<InputCollection>,
    private readonly outer: Three<Shift>,
    eol: string,
  ) {
    const leader = chooseLeader(holders, collections);
    this.leader = leader;
    this.newLine = outer[leader](eol + indentOfNewLine(collections[leader]));
    const indent = outer[leader](eol + (collections[leader].indent ?? "")).slice(eol.length);
    this.shifts = mapThree(collections, (collection, version) =>
      version === leader || collection.indent === undefined ? outer[version] : shifting(collection.indent, indent),
    );
  }

  /** Whether a version is laid out as the result is, so that its white space can be used. */
  private agrees(version: Version): boolean {
    return this.collections[version].style === this.collections[this.leader].style;
  }

  takesBlankLines(side: Side): boolean {
    return this.collections[this.leader].style !== "inline" || this.agrees(side);
  }

  /** Whether both sides have the layout of the result. */
  get isShared(): boolean {
    return this.agrees("ours") && this.agrees("theirs");
  }

  /**
   * The white space before a member that is not the first. Undefined if no version with the result's layout has it
   * after another.
   */
  before(row: Row<InputMember>): string | undefined {
    return this.merged((version) => {
      const member = versionsOf(row)[version];
      return member && member.index > 0 ? this.shifts[version](member.before) : undefined;
    });
  }

  /**
   * The brackets, commas and white space of the result. `conflictOver` makes the conflict for comments beside the
   * brackets or around a document.
   */
  punctuation(conflictOver: (lines: Three<string>) => Conflict): Punctuation {
    const { collections, outer, leader } = this;
    const bracket = (part: "open" | "close"): OrChoice<string>[] => {
      const texts = mapThree(collections, (collection, version) => outer[version](collection[part]));
      if (texts.ours === "" || texts.theirs === "") return [texts[leader]];
      const bare = /[[{\]}]/.exec(texts[leader])?.[0] ?? "";
      return mergeLines({ ...texts, base: texts.base || bare }, conflictOver);
    };
    return {
      isBlock: collections[leader].open === "",
      open: bracket("open"),
      before: this.separators,
      hasTrailingComma: this.merged((version) => collections[version].hasTrailingComma) ?? false,
      beforeClose: this.merged((version) => outer[version](collections[version].beforeClose)) ?? "",
      close: bracket("close"),
    };
  }

  private get separators(): MergedCollection["before"] {
    const { collections, shifts, newLine } = this;
    const beforeMember = (index: number): string | undefined =>
      this.merged((version) => {
        const { members, entries } = collections[version];
        const member = members[index];
        // Below a comment, the first member starts a line whatever the layout is.
        return member && (index > 0 || member === entries[0]) ? shifts[version](member.before) : undefined;
      });
    const { style, members } = collections[this.leader];
    const isTight = members.some(({ outline, node }) => outline.text[outline.start(node) - 1] === ":");
    const space = isTight ? "" : " ";
    const usual = style === "inline" ? space : newLine;
    return { first: beforeMember(0) ?? newLine, usual: beforeMember(1) ?? usual, newLine };
  }

  /**
   * Merges a trait of the versions that have the result's layout. A side for which `valueIn` gives undefined counts as
   * unchanged.
   */
  private merged<T>(valueIn: (version: Version) => T | undefined): T | undefined {
    const { base, ours, theirs } = mapThree(this.collections, (_, version) =>
      this.agrees(version) ? valueIn(version) : undefined,
    );
    return ours === undefined || theirs === undefined ? (ours ?? theirs) : mergeQuietly({ base, ours, theirs });
  }
}
