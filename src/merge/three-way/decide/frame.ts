/** The layout of a collection that both sides changed. It is ours, unless that is empty or cannot hold their members. */
import { hasBreak } from "../../../parse/lines.js";
import { Kind } from "../../../parse/nodes.js";
import { YamlOutline } from "../../../parse/yaml/outline.js";
import { type Conflict, type Maybe, mapThree, mergeQuietly, type Side, type Three, type Version } from "../conflict.js";
import { mergeLines } from "../lines.js";
import type { MergedCollection } from "../merged.js";
import type { Collection, Member } from "../read/entries.js";
import { hasNewComment, type Shift, shifting } from "../read/parts.js";
import { type Pair, type Row, versionsOf } from "./row.js";

type Framing = Omit<MergedCollection, "type" | "mayBeBlank" | "spacing" | "entries">;

function fitsBetweenBrackets({ outline, node, key = "" }: Member): boolean {
  const kind = outline.kind(node);
  if (outline.isBlock(node) || kind === Kind.BlockScalar || kind === Kind.Empty) return false;
  return !/[,[\]{}]/.test(kind === Kind.Plain ? key + outline.slice(node) : key);
}

function chooseHost(holders: Pair, { ours, theirs }: Three<Collection>): Side {
  const isBlank = (side: Side, { open }: Collection): boolean => holders[side].role === "document" && open === "";
  if (ours.style === undefined) return theirs.style !== undefined || isBlank("ours", ours) ? "theirs" : "ours";
  if (theirs.style === undefined || theirs.style === ours.style || ours.style === "block") return "ours";
  const lacksRoom = ours.style === "inline" || (theirs.style === "block" && holders.ours.role === "document");
  if (lacksRoom && hasNewComment(holders.base, holders.theirs, "value")) return "theirs";
  return theirs.style === "block" && !theirs.members.every(fitsBetweenBrackets) ? "theirs" : "ours";
}

/** Where members share a line, one that has to start its own goes deeper than what the collection hangs from. */
function indentOfNewLine({ style, indent = "", members }: Collection): string {
  if (style !== "inline") return indent;
  const { outline, node, start } = members.find(({ before }) => hasBreak(before)) ?? (members[0] as Member);
  const own = outline.source.lineIndent(start);
  if (own !== indent) return own;
  return `${indent.padEnd(outline instanceof YamlOutline ? outline.outerColumn(node) : 0)}  `;
}

export class Frame {
  readonly host: Side;
  /** For the entries of each version. */
  readonly shifts: Three<Shift>;
  /** A line break, and the indentation of the members. */
  private readonly newLine: string;

  constructor(
    holders: Pair,
    private readonly collections: Three<Collection>,
    private readonly outer: Three<Shift>,
    eol: string,
  ) {
    const host = chooseHost(holders, collections);
    this.host = host;
    this.newLine = outer[host](eol + indentOfNewLine(collections[host]));
    const indent = outer[host](eol + (collections[host].indent ?? "")).slice(eol.length);
    this.shifts = mapThree(collections, (collection, version) =>
      version === host || collection.indent === undefined ? outer[version] : shifting(collection.indent, indent),
    );
  }

  /** Whether a version is laid out as the result is, so that its white space can be used. */
  private agrees(version: Version): boolean {
    return this.collections[version].style === this.collections[this.host].style;
  }

  takesBlankLines(side: Side): boolean {
    return this.collections[this.host].style !== "inline" || this.agrees(side);
  }

  get isShared(): boolean {
    return this.agrees("ours") && this.agrees("theirs");
  }

  /** The white space before a member where it is not the first, if a version shows that. */
  before(row: Row<Member>): string | undefined {
    return this.merged((version) => {
      const member = versionsOf(row)[version];
      return member && member.index > 0 ? this.shifts[version](member.before) : undefined;
    });
  }

  /** All but the entries. `conflictOver` is for the comments beside the brackets, and those around a document. */
  layout(conflictOver: (lines: Three<string>) => Conflict): Framing {
    const { collections, outer, host } = this;
    const bracket = (part: "open" | "close"): Maybe<string>[] => {
      const texts = mapThree(collections, (collection, version) => outer[version](collection[part]));
      if (texts.ours === "" || texts.theirs === "") return [texts[host]];
      const bare = /[[{\]}]/.exec(texts[host])?.[0] ?? "";
      return mergeLines({ ...texts, base: texts.base || bare }, conflictOver);
    };
    return {
      isBlock: collections[host].open === "",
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
    const { style, members } = collections[this.host];
    const isTight = members.some(({ outline, node }) => outline.text[outline.start(node) - 1] === ":");
    const usual = style === "inline" ? (isTight ? "" : " ") : newLine;
    return { first: beforeMember(0) ?? newLine, usual: beforeMember(1) ?? usual, newLine };
  }

  /** Merges what the versions say that have the result's layout. One that says nothing has changed nothing. */
  private merged<T>(valueIn: (version: Version) => T | undefined): T | undefined {
    const { base, ours, theirs } = mapThree(this.collections, (_, version) =>
      this.agrees(version) ? valueIn(version) : undefined,
    );
    return ours === undefined || theirs === undefined ? (ours ?? theirs) : mergeQuietly({ base, ours, theirs });
  }
}
