import { spaces } from "../../parse/lines.js";
import type { Spacing } from "./plan.js";

/** Where a pair of brackets stands. These are functions because they cost time, and most edits need none. */
interface BracketContext {
  eol(): string;
  step(): string;
  /** The indentation of the line on which the brackets open. */
  outerIndent(): string;
  /** The indentation of the members, if they show one. */
  memberIndent(): string | undefined;
  space(): string;
}

/** Spacing between brackets, which stays inside the block collection at `column` if there is one. */
export class FlowSpacing implements Spacing {
  private knownOuter: string | undefined;
  private knownIndent: string | undefined;

  constructor(
    private readonly around: BracketContext,
    private readonly column: number,
  ) {}

  get eol(): string {
    return this.around.eol();
  }

  get space(): string {
    return this.around.space();
  }

  get indent(): string {
    this.knownIndent ??= this.around.memberIndent() ?? this.newIndent;
    return this.knownIndent;
  }

  get closeIndent(): string {
    return this.outer.length > this.column ? this.outer : spaces(this.column + 2);
  }

  private get newIndent(): string {
    return this.outer.length > this.column ? this.outer + this.around.step() : this.closeIndent;
  }

  private get outer(): string {
    this.knownOuter ??= this.around.outerIndent();
    return this.knownOuter;
  }
}
