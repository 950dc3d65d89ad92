import type { Gap } from "./gap.js";
import type { Cell } from "./layout.js";
import type { Member } from "./members.js";

/** A member, and the gap to write before it. */
export interface Placement {
  readonly gap: Gap;
  readonly member: Member;
  /** The member's text in the source; without it the member is printed. */
  readonly cell?: Cell | undefined;
  /** The comments that deleted members without a cell have left before this one. */
  readonly kept?: readonly string[] | undefined;
}

/** What new gaps are made of. */
export interface Spacing {
  readonly eol: string;
  /** Before a member that starts a line. */
  readonly indent: string;
  /** Before a closing bracket that starts a line. */
  readonly closeIndent: string;
  /** After a comma on one line. */
  readonly space: string;
}

/** How to write a collection: its members in order, and the gap after the last. */
export interface Plan {
  readonly placements: readonly Placement[];
  readonly closing: Gap;
  readonly trailingComma: boolean;
  readonly spacing: Spacing;
  /** Whether members only changed places. */
  readonly isReordering: boolean;
}
