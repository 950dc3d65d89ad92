/** The result of a merge before it is written: texts from the three versions, with a choice for each conflict. */
import { Choice, type Conflict, type OrChoice } from "./conflict.js";
import type { AnchorAndTag, ParsedValue } from "./read/data.js";
import type { InputCollection, InputLine } from "./read/entries.js";

export interface MergedProperties extends AnchorAndTag {
  readonly text: string;
}

/** A value as one version has it. */
export interface CopiedValue {
  readonly type: "copied";
  readonly spacing: string;
  readonly head: string;
  readonly rest: string;
  readonly source: ParsedValue;
}

/** A string with lines of both sides. */
export interface MergedScalar {
  readonly type: "scalar";
  readonly spacing: string;
  readonly head: string;
  readonly rest: readonly OrChoice<string>[];
  /** The indentation of the content, for a block scalar. */
  readonly indent: number | undefined;
}

export interface MergedCollection extends Pick<InputCollection, "beforeClose" | "hasTrailingComma"> {
  readonly type: "map" | "array" | "null";
  readonly isBlock: boolean;
  /** Whether it is a document that a side has left without a value, so that it needs no brackets if it is empty. */
  readonly mayBeBlank: boolean;
  readonly spacing: string;
  readonly open: readonly OrChoice<string>[];
  readonly entries: readonly MergedEntry[];
  readonly close: readonly OrChoice<string>[];
  /**
   * The white space before the first member, before one that has none of its own, and before one that must start a
   * line.
   */
  readonly before: { readonly first: string; readonly usual: string; readonly newLine: string };
}

export type MergedValue = CopiedValue | MergedScalar | MergedCollection;

export interface MergedMember {
  readonly role: "member";
  /**
   * Set if the member is made from both sides. If it does not read back, the next attempt makes a conflict of this
   * `id`.
   */
  readonly id: string | undefined;
  readonly key: string | undefined;
  readonly before: string | undefined;
  readonly keyText: string;
  readonly properties: OrChoice<MergedProperties>;
  readonly value: OrChoice<MergedValue>;
  readonly beforeComma: string;
  readonly beside: OrChoice<string>;
}

export type MergedLine = Pick<InputLine, "role" | "before" | "text">;

export type MergedEntry = MergedMember | MergedLine | Choice<readonly MergedEntry[]>;

export interface Merged {
  readonly documents: readonly MergedEntry[];
  /** The lines after the documents: the body below front matter, or all of a text that is merged by lines. */
  readonly lines: readonly OrChoice<string>[];
  readonly isYaml: boolean;
  readonly eol: string;
}

/** Each conflict once, in the order of the text. */
export function conflictsIn({ documents, lines }: Merged): Conflict[] {
  const conflicts = new Set<Conflict>();
  const note = (parts: readonly unknown[]): void => {
    for (const part of parts) if (part instanceof Choice) conflicts.add(part.conflict);
  };
  const visit = (entry: MergedEntry): void => {
    if (entry instanceof Choice) {
      conflicts.add(entry.conflict);
      for (const inner of [...entry.ours, ...entry.theirs]) visit(inner);
    } else if (entry.role === "member") {
      const { properties, value, beside } = entry;
      note([properties, value, beside]);
      if (value instanceof Choice || value.type === "copied") return;
      note(value.type === "scalar" ? value.rest : value.open);
      if (value.type === "scalar") return;
      for (const inner of value.entries) visit(inner);
      note(value.close);
    }
  };
  for (const document of documents) visit(document);
  note(lines);
  return [...conflicts];
}
