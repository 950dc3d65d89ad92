import { isBreak, skipSpacesBack } from "../../lines.js";
import type { Fault } from "../../source-text.js";
import { type Span, startingIn } from "../../spans.js";
import { type Block, Blocks, withHiddenBranches } from "./blocks.js";
import { maskJsonTemplate } from "./masks/json-mask.js";
import { maskYamlTemplate } from "./masks/yaml-mask.js";
import type { Action } from "./roles.js";

/** What a template renders. A `ytt` template renders YAML too, but its engine works on entries rather than on text. */
export type TemplateDialect = "yaml" | "json" | "ytt";

/** The actions of a whole text, and the standard YAML that stands for it. */
export class Template {
  readonly actions: readonly Action[];
  readonly blocks: Blocks;
  readonly directives: readonly Action[];
  readonly masked: string;
  /** In a template of JSON, the first place that is not JSON once the actions are masked. YAML might accept it. */
  readonly fault: Fault | undefined;
  readonly isForMaven: boolean;
  private readonly directiveEnds: ReadonlyMap<number, number>;
  private readonly hiddenStarts: ReadonlySet<number>;

  /** Each of the `hidden` stretches is a branch with the action before it, and is read as one directive. */
  constructor(
    readonly text: string,
    /** All actions, including those in hidden branches, which `actions` leaves out. */
    readonly allActions: readonly Action[],
    hidden: readonly Span[] = [],
    readonly dialect: TemplateDialect = "yaml",
  ) {
    this.actions = withHiddenBranches(allActions, hidden);
    this.blocks = new Blocks(this.actions);
    const maskTemplate = dialect === "json" ? maskJsonTemplate : maskYamlTemplate;
    const { text: masked, directives, fault } = maskTemplate(text, this.blocks);
    this.masked = masked;
    this.directives = directives;
    this.fault = fault;
    this.isForMaven = allActions.some(({ language }) => language === "maven");
    this.directiveEnds = new Map(directives.map(({ from, to }) => [from, to]));
    this.hiddenStarts = new Set(hidden.map(({ from }) => from));
  }

  /** The end of the directive that starts at `offset`, if one does. */
  directiveEndAt(offset: number): number | undefined {
    return this.directiveEnds.get(offset);
  }

  directivesIn(from: number, to: number): Action[] {
    return startingIn(this.directives, from, to);
  }

  /** The innermost block around `offset` that has a branch which was not read. */
  partlyHiddenBlockAt(offset: number): Block | undefined {
    if (this.hiddenStarts.size === 0) return undefined;
    for (let branch = this.blocks.branchAt(offset); branch; branch = branch.outer) {
      if (this.hiddenStarts.has((branch.block.heads.at(-1) as Action).from)) return branch.block;
    }
    return undefined;
  }
}

/** A block's branches, each with the action before it and without the white space after it. */
export function branchesOf({ heads, closer }: Block, text: string): Span[] {
  return heads.map((head, index) => {
    let to = skipSpacesBack(text, (heads[index + 1] ?? closer).from);
    while (isBreak(text[to - 1])) to = skipSpacesBack(text, to - 1);
    return { from: head.from, to };
  });
}
