/** Writes a merged document with one side of each choice, and with the commas and line breaks that this needs. */
import { breakAt, hasBreak } from "../../../parse/lines.js";
import type { Span } from "../../../parse/spans.js";
import { Choice, type Conflict, type OrChoice, type Side } from "../conflict.js";
import { toLines } from "../line-merge.js";
import type { CopiedValue, MergedCollection, MergedEntry, MergedLine, MergedMember, MergedScalar } from "../merged.js";
import type { Expected } from "./verify.js";

/** Tells the side of each conflict. One that is open gets `fallback`. */
export interface Chooser {
  settled(conflict: Conflict): Side | undefined;
  readonly fallback: Side;
}

/** Where the parts of a merge stand in the text that was written. */
export interface WrittenSpans {
  /** Where each open choice was written, unless that is inside another. */
  readonly choices: Map<Choice<unknown>, Span>;
  /** Where each member with an `id` was written, inner ones first. */
  readonly members: Map<string, Span>;
}

/**
 * Notes where a choice was written. One with several entries is written in several steps, each of which extends its
 * span.
 */
export function extendSpan(choices: WrittenSpans["choices"], choice: Choice<unknown>, { from, to }: Span): void {
  choices.set(choice, { from: choices.get(choice)?.from ?? from, to });
}

/** An entry, with the open choice that it is part of. */
export type Chosen = [entry: MergedMember | MergedLine, choice: Choice<unknown> | undefined];

const isMember = ([entry]: Chosen): boolean => entry.role === "member";

/** Whether the text ends in a comment that takes the rest of its line. */
const closesLine = (text: string): boolean => /#|\/\//.test(text.replace(/\/\*[\s\S]*?\*\//g, ""));

export class MergeWriter {
  readonly spans: WrittenSpans = { choices: new Map(), members: new Map() };
  private readonly pieces: string[] = [];
  private length = 0;
  private isInChoice = false;
  /** Whether what comes next must start a line. */
  private needsBreak = false;

  constructor(
    private readonly chooser: Chooser,
    private readonly isYaml: boolean,
  ) {}

  toString(): string {
    return this.pieces.join("");
  }

  /** The entries on the chosen side of each choice. */
  choose(entries: readonly MergedEntry[], outer?: Choice<unknown>): Chosen[] {
    return entries.flatMap((entry): Chosen[] => {
      if (!(entry instanceof Choice)) return [[entry, outer]];
      return this.choose(this.sideOf(entry), outer ?? this.ifOpen(entry));
    });
  }

  writeText(pieces: readonly OrChoice<string>[]): void {
    for (const piece of pieces) {
      const text = this.sideOf(piece);
      this.marking(this.ifOpen(piece), this.length + breakAt(text, 0).length, () => this.add(text));
    }
  }

  writeDocument([document, choice]: Chosen): Expected {
    return this.marking(choice, 0, () => this.writeMember(document as MergedMember, ""));
  }

  private add(text: string): void {
    if (text === "") return;
    this.pieces.push(text);
    this.length += text.length;
  }

  private sideOf<T>(maybe: OrChoice<T>): T {
    if (!(maybe instanceof Choice)) return maybe;
    return maybe[this.chooser.settled(maybe.conflict) ?? this.chooser.fallback];
  }

  private ifOpen(maybe: unknown): Choice<unknown> | undefined {
    return maybe instanceof Choice && !this.chooser.settled(maybe.conflict) ? maybe : undefined;
  }

  /** Notes what `write` adds, from the offset `from` on, as part of an open choice. */
  private marking<Result>(choice: Choice<unknown> | undefined, from: number, write: () => Result): Result {
    if (!choice || this.isInChoice) return write();
    const start = this.length;
    this.isInChoice = true;
    const result = write();
    this.isInChoice = false;
    if (this.length > start) extendSpan(this.spans.choices, choice, { from, to: this.length });
    return result;
  }

  private writeMember(member: MergedMember, comma: string, { dropsDash = false } = {}): Expected {
    const from = this.length;
    const properties = this.sideOf(member.properties);
    const value = this.sideOf(member.value);
    const opening = properties.text + value.spacing;
    const beside = member.beforeComma + comma + this.sideOf(member.beside);
    const content = this.marking(this.ifOpen(member.value), from, () => {
      this.add(dropsDash ? opening.replace(/^ /, "") : member.keyText + opening);
      if (value.type === "copied" || value.type === "scalar") return this.writeScalar(value, beside);
      return value.isBlock ? this.writeBlock(value, beside, properties.text !== "") : this.writeFlow(value, beside);
    });
    if (member.id !== undefined) this.spans.members.set(member.id, { from, to: this.length });
    return { key: member.key, properties, content };
  }

  private writeBeside(text: string): void {
    this.add(text);
    this.needsBreak = closesLine(text);
  }

  /** Writes a value that is text already: a merged scalar, or any value that is copied from one version. */
  private writeScalar(value: CopiedValue | MergedScalar, beside: string): Expected["content"] {
    const rest = [value.rest].flat();
    this.add(value.head);
    this.writeBeside(beside);
    this.writeText(rest);
    if (value.type === "copied") return value.source;
    const text = value.indent === undefined ? value.head : rest.map((piece) => this.sideOf(piece)).join("");
    return { text, indent: value.indent };
  }

  private writeBlock(collection: MergedCollection, beside: string, hasProperties: boolean): Expected["content"] {
    const { type, before, mayBeBlank } = collection;
    const isDocument = this.length === 0;
    const entries = this.choose(collection.entries);
    const isEmpty = !entries.some(isMember);
    const brackets = type === "map" ? "{}" : "[]";
    if (isEmpty && !isDocument) this.add(` ${brackets}`);
    this.writeBeside(beside);
    // On the line of the first key, an anchor or tag would be that key's.
    this.needsBreak ||= hasProperties;
    if (isEmpty && isDocument && !mayBeBlank) {
      const afterComments = entries.findLastIndex(([line]) => (line as MergedLine).text.trim() !== "") + 1;
      entries.splice(afterComments, 0, [{ role: "line", before: before.newLine, text: brackets }, undefined]);
    }
    const members = this.writeEntries(collection, entries);
    return { type: isEmpty && mayBeBlank ? "null" : type, members };
  }

  private writeFlow(collection: MergedCollection, beside: string): Expected["content"] {
    const { type, open, beforeClose, before, close } = collection;
    const entries = this.choose(collection.entries);
    this.writeText(open);
    this.needsBreak = closesLine(toLines(this.pieces.at(-1) ?? "").at(-1) ?? "");
    const members = this.writeEntries(collection, entries);
    const space = entries.length > 0 || this.needsBreak ? beforeClose : "";
    this.add(this.needsBreak && !hasBreak(space) ? before.newLine : space);
    this.writeText(close);
    this.writeBeside(beside);
    return { type, members };
  }

  private writeEntries(collection: MergedCollection, entries: readonly Chosen[]): Expected[] {
    const { before, isBlock, hasTrailingComma, type } = collection;
    const members = entries.filter(isMember).map(([entry]) => entry as MergedMember);
    const spaceBefore = (index: number): string =>
      index === 0 ? before.first : (members[index]?.before ?? before.usual);
    const dropsDash = this.isYaml && !isBlock && type === "array";
    const expected: Expected[] = [];
    for (const [entry, choice] of entries) {
      const index = expected.length;
      const wanted = entry.role === "line" ? entry.before : spaceBefore(index);
      const space = this.needsBreak && !hasBreak(wanted) ? before.newLine : wanted;
      this.marking(choice, this.length + breakAt(space, 0).length, () => {
        this.add(space);
        if (entry.role === "line") {
          this.add(entry.text);
          this.needsBreak = true;
          return;
        }
        const needsComma = index === members.length - 1 ? hasTrailingComma : !spaceBefore(index + 1).includes(",");
        expected.push(this.writeMember(entry, needsComma && !isBlock ? "," : "", { dropsDash }));
      });
    }
    return expected;
  }
}
