import type { PathStep } from "../../base/path.js";

/** A collection that is open at the cursor. */
export interface CursorLevel {
  readonly isMap: boolean;
  readonly isFlow: boolean;
  /** The column of a block collection's members. */
  readonly column: number;
  /** How many members have begun. */
  count: number;
  /** The member whose value has begun or is due; undefined between members and within a key. */
  step: PathStep | undefined;
}

export const newLevel = (shape: Pick<CursorLevel, "isMap" | "isFlow" | "column">): CursorLevel => ({
  ...shape,
  count: 0,
  step: undefined,
});
