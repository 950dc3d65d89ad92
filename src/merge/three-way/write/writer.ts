/** Writes a merged document with one side of each choice, and with the commas and line breaks that this needs. */
import { breakAt, hasBreak } from "../../../parse/lines.js";
import type { Span } from "../../../serialize/text-edits.js";
import { Choice, type Conflict, type Maybe, type Side } from "../conflict.js";
import type { MergedCollection, MergedEntry, MergedLine, MergedMember, MergedValue } from "../merged.js";
import type { Expected } from "./verify.js";

/** Tells the side of each conflict. One that is open gets `fallback`. */
export interface Chooser {
  settled(conflict: Conflict): Side | undefined;
  readonly fallback: Side;
}

/** What a text is made of. Offsets are in that text. */
export interface Account {
  /** Each conflict that was met. */
  readonly conflicts: Set<Conflict>;
  /** Where each open choice was written, unless that is inside another. */
  readonly choices: Map<Choice<unknown>, Span>;
  /** Where each member with an `id` was written, inner ones first. */
  readonly members: Map<string, Span>;
}

/** An entry, with the open choice that it is part of. */
export type Chosen = [entry: MergedMember | MergedLine, choice: Choice<unknown> | undefined];

const isMember = ([entry]: Chosen): boolean => entry.role === "member";

/** Whether the text ends in a comment that takes the rest of its line. */
const closesLine = (text: string): boolean => /#|\/\//.test(text.replace(/\/\*[\s\S]*?\*\//g, ""));

export class MergeWriter {
  readonly account: Account = { conflicts: new Set(), choices: new Map(), members: new Map() };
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

  writeText(pieces: readonly Maybe<string>[]): void {
    for (const piece of pieces) {
      const text = this.sideOf(piece);
      this.marking(this.ifOpen(piece), this.length + breakAt(text, 0).length, () => this.add(text));
    }
  }

  writeDocument([document, choice]: Chosen): Expected {
    return this.marking(choice, 0, () => this.writeMember(document as MergedMember, "", false));
  }

  private add(text: string): void {
    if (text === "") return;
    this.pieces.push(text);
    this.length += text.length;
  }

  private sideOf<T>(maybe: Maybe<T>): T {
    if (!(maybe instanceof Choice)) return maybe;
    this.account.conflicts.add(maybe.conflict);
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
    const { choices } = this.account;
    if (this.length > start) choices.set(choice, { from: choices.get(choice)?.from ?? from, to: this.length });
    return result;
  }

  private writeMember(member: MergedMember, comma: string, isFlowItem: boolean): Expected {
    const from = this.length;
    const [properties, value, beside] = [
      this.sideOf(member.properties),
      this.sideOf(member.value),
      this.sideOf(member.beside),
    ];
    const entries = "entries" in value ? this.choose(value.entries) : [];
    const isEmptied = "entries" in value && value.isBlock && value.type !== "null" && !entries.some(isMember);
    const opening = properties.text + value.spacing;
    const writeOpening = (): void => this.add(isFlowItem ? opening.replace(/^ /, "") : member.keyText + opening);
    const writeBeside = (): void => {
      const text = member.beforeComma + comma + beside;
      this.add(text);
      this.needsBreak = closesLine(text) || (properties.text !== "" && "entries" in value && value.isBlock);
    };
    const choice = this.ifOpen(member.value);
    const content = this.marking(choice, from, () => {
      writeOpening();
      return this.writeValue(value, entries, isEmptied, writeBeside);
    });
    if (member.id !== undefined) this.account.members.set(member.id, { from, to: this.length });
    return { key: member.key, properties, content };
  }

  private writeValue(
    value: MergedValue,
    entries: readonly Chosen[],
    isEmptied: boolean,
    writeBeside: () => void,
  ): Expected["content"] {
    if (value.type === "copied" || value.type === "scalar") {
      const start = this.pieces.length;
      this.add(value.head);
      const head = this.pieces.length;
      writeBeside();
      const afterBeside = this.pieces.length;
      this.writeText([value.rest].flat());
      if (value.type === "copied") return value.source;
      const text = value.indent === undefined ? this.pieces.slice(start, head) : this.pieces.slice(afterBeside);
      return { text: text.join(""), indent: value.indent };
    }
    if (!value.isBlock) {
      const members = this.writeBrackets(value, entries);
      writeBeside();
      return { type: value.type, members };
    }
    const brackets = isEmptied ? (value.type === "map" ? "{}" : "[]") : "";
    const isDocument = this.length === 0;
    if (brackets && !isDocument) this.add(` ${brackets}`);
    writeBeside();
    const members = this.writeEntries(value, entries);
    if (brackets && isDocument && value.mayBeBlank) return { type: "null", members };
    if (brackets && isDocument) this.add(value.before.newLine + brackets);
    return { type: value.type, members };
  }

  private writeBrackets(collection: MergedCollection, entries: readonly Chosen[]): Expected[] {
    const { open, beforeClose, before, close } = collection;
    this.writeText(open);
    this.needsBreak = closesLine(
      this.pieces
        .at(-1)
        ?.split(/[\r\n]/)
        .at(-1) ?? "",
    );
    const members = this.writeEntries(collection, entries);
    const space = entries.length > 0 || this.needsBreak ? beforeClose : "";
    this.add(this.needsBreak && !hasBreak(space) ? before.newLine : space);
    this.writeText(close);
    return members;
  }

  private writeEntries(collection: MergedCollection, entries: readonly Chosen[]): Expected[] {
    const { before, isBlock, hasTrailingComma, type } = collection;
    const members = entries.filter(isMember).map(([entry]) => entry as MergedMember);
    const spaceBefore = (index: number): string =>
      index === 0 ? before.first : (members[index]?.before ?? before.usual);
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
        expected.push(
          this.writeMember(entry, needsComma && !isBlock ? "," : "", this.isYaml && !isBlock && type === "array"),
        );
      });
    }
    return expected;
  }
}
