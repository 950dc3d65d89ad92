/** Pairs the actions that bound a condition or loop. */

import { countBefore, type Span } from "../../spans.js";
import type { Action } from "./roles.js";

/** A condition or loop, from the start of its first action to the end of its last. */
export interface Block extends Span {
  /** The action before each branch. */
  readonly heads: readonly Action[];
  readonly closer: Action;
}

/** The text between two actions of a block. */
export interface BlockBranch extends Span {
  readonly block: Block;
  readonly outer: BlockBranch | undefined;
  readonly depth: number;
}

function pairBounds(actions: readonly Action[]): Map<Action, Block> {
  const blocks = new Map<Action, Block>();
  const open: Record<Action["language"], Action[][]> = {
    go: [],
    handlebars: [],
    jinja: [],
    erb: [],
    maven: [],
    ytt: [],
  };
  for (const action of actions) {
    const stack = open[action.language];
    if (action.role === "open") stack.push([action]);
    // Go and Handlebars spell `else` alike.
    else if (action.role === "else") (stack.at(-1) ?? open.handlebars.at(-1))?.push(action);
    const heads = action.role === "close" ? stack.pop() : undefined;
    if (!heads) continue;
    const block = { from: (heads[0] as Action).from, to: action.to, heads, closer: action };
    for (const bound of [...heads, action]) blocks.set(bound, block);
  }
  return blocks;
}

export class Blocks {
  private readonly byAction: ReadonlyMap<Action, Block>;
  /** For each action, the innermost branch around the text after it. */
  private readonly branches: (BlockBranch | undefined)[] = [];

  constructor(readonly actions: readonly Action[]) {
    this.byAction = pairBounds(actions);
    let current: BlockBranch | undefined;
    for (const action of actions) {
      while (current && current.to <= action.from) current = current.outer;
      const block = this.blockOf(action);
      if (block && action !== block.closer) {
        const next = block.heads[countBefore(block.heads, action.to)] ?? block.closer;
        current = { from: action.to, to: next.from, block, outer: current, depth: (current?.depth ?? 0) + 1 };
      }
      this.branches.push(current);
    }
  }

  get depth(): number {
    return this.branches.reduce((deepest, branch) => Math.max(deepest, branch?.depth ?? 0), 0);
  }

  /** The block that an action bounds. One that finds no partner bounds none. */
  blockOf(action: Action): Block | undefined {
    return this.byAction.get(action);
  }

  /**
   * Whether an action writes text. One that looks like a bound but has no partner does: `{{ end }}` may be a variable
   * of Jinja.
   */
  writes(action: Action): boolean {
    return action.role !== "silent" && !this.byAction.has(action);
  }

  branchAt(offset: number): BlockBranch | undefined {
    return this.branches[countBefore(this.actions, offset) - 1];
  }
}

/**
 * The actions, with the first action of each of `stretches` extended over that stretch, and the others in it left out.
 */
export function withHiddenBranches(actions: readonly Action[], stretches: readonly Span[]): Action[] {
  const ends = new Map(stretches.map(({ from, to }) => [from, to]));
  const shown: Action[] = [];
  for (const action of actions) {
    if (action.from < (shown.at(-1)?.to ?? 0)) continue;
    const to = ends.get(action.from);
    shown.push(to === undefined ? action : { ...action, to });
  }
  return shown;
}
