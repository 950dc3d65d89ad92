/**
 * Works out what an engine may write directly before the text that follows an action, whichever branches it takes and
 * however often it loops. Only there can the white space of a rendering differ from that of the template.
 *
 *     a: 1
 *     {{- if .b }}
 *     b: {{ .b -}}
 *     {{- end }}
 *     c: 2            follows `a: 1` or `{{ .b -}}`, and starts a line after either
 */
import { BOM, breakAt, indentBefore, isBreak, skipSpaces } from "../../../parse/lines.js";
import { type Block, Blocks } from "../../../parse/yaml/template/blocks.js";
import { type Action, codeOf, opensDefinition, opensLoop } from "../../../parse/yaml/template/roles.js";
import type { Template } from "../../../parse/yaml/template/template.js";
import { eatenAfter, eatenBefore, type TrimOptions } from "../../../parse/yaml/template/trimming.js";
import { mayWriteNothing } from "./action-output.js";

/** One way in which rendering can get to a place. */
export interface Arrival {
  /** The end of the last text or action that wrote more than white space; 0 if none has. */
  readonly after: number;
  /** Whether a line has begun since. */
  readonly startsLine: boolean;
  /** The spaces since then, which on a new line are the column. */
  readonly spaces: number;
}

/** Text after an action, an action that writes, or the end of the template. */
export interface Seam {
  readonly at: number;
  readonly action?: Action;
  readonly arrivals: readonly Arrival[];
}

const AT_START: readonly Arrival[] = [{ after: 0, startsLine: true, spaces: 0 }];

/**
 * Beyond this many arrivals, as after many conditions in a row, the earliest are forgotten. That keeps the time linear.
 */
const MAX_ARRIVALS = 32;

function union(...lists: (readonly Arrival[])[]): readonly Arrival[] {
  const byKey = new Map(lists.flat().map((each) => [`${each.after} ${each.startsLine} ${each.spaces}`, each]));
  return [...byKey.values()].slice(-MAX_ARRIVALS);
}

function afterSpace(arrivals: readonly Arrival[], space: string): readonly Arrival[] {
  const lastBreak = Math.max(space.lastIndexOf("\n"), space.lastIndexOf("\r"));
  if (lastBreak < 0) return arrivals.map((arrival) => ({ ...arrival, spaces: arrival.spaces + space.length }));
  return arrivals.map(({ after }) => ({ after, startsLine: true, spaces: space.length - lastBreak - 1 }));
}

const directlyAfter = (after: number): readonly Arrival[] => [{ after, startsLine: false, spaces: 0 }];

class SeamFinder {
  private seams: Seam[] = [];
  private arrivals = AT_START;
  /** For each block that is open, the arrivals before it and those at the ends of its branches. */
  private readonly open = new Map<Block, { readonly entry: readonly Arrival[]; exits: readonly Arrival[] }>();
  private readonly loopEnds = new Map<Block, readonly Arrival[]>();

  constructor(
    private readonly text: string,
    private readonly blocks: Blocks,
    private readonly options: TrimOptions,
  ) {}

  /** The end of a loop leads to its start, so a second pass goes on from what the first found there. */
  find(): Seam[] {
    this.pass();
    if (this.loopEnds.size > 0) this.pass();
    return this.seams;
  }

  private pass(): void {
    this.seams = [];
    this.arrivals = AT_START;
    let previous: Action | undefined;
    for (const action of this.blocks.actions) {
      this.passText(previous, action);
      const block = this.blocks.blockOf(action);
      if (block) this.passBound(action, block);
      else if (this.blocks.writes(action)) this.passOutput(action);
      previous = action;
    }
    this.passText(previous, undefined);
    this.seams.push({ at: this.text.length, arrivals: this.arrivals });
  }

  private passText(previous: Action | undefined, next: Action | undefined): void {
    const { text } = this;
    const from = previous ? this.keptFrom(previous) : Number(text.startsWith(BOM));
    const to = next ? this.keptTo(next) : text.length;
    const kept = text.slice(from, Math.max(from, to));
    const first = kept.search(/\S|$/);
    this.arrivals = afterSpace(this.arrivals, kept.slice(0, first));
    if (first === kept.length) return;
    this.seams.push({ at: from + first, arrivals: this.arrivals });
    const end = kept.trimEnd().length;
    this.arrivals = afterSpace(directlyAfter(from + end), kept.slice(end));
  }

  private keptFrom(action: Action): number {
    const { text } = this;
    const eaten = eatenAfter(text, action, this.options);
    let at = action.to;
    if (eaten === "all") while (/\s/.test(text.charAt(at))) at++;
    if (eaten !== "line") return at;
    const end = action.language === "erb" ? skipSpaces(text, at) : at;
    return isBreak(text[end]) ? end + breakAt(text, end).length : at;
  }

  private keptTo(action: Action): number {
    const { text } = this;
    const eaten = eatenBefore(text, action, this.options);
    let at = action.from;
    if (eaten === "all") while (/\s/.test(text.charAt(at - 1))) at--;
    return eaten === "line" ? at - (indentBefore(text, at)?.length ?? 0) : at;
  }

  private passOutput(action: Action): void {
    const { arrivals } = this;
    this.seams.push({ at: action.from, action, arrivals });
    this.arrivals = union(mayWriteNothing(this.text, action) ? arrivals : [], directlyAfter(action.to));
  }

  private passBound(action: Action, block: Block): void {
    const { text } = this;
    const [opener, second = block.closer] = block.heads as [Action, Action?];
    const isDefinition = opensDefinition(text, opener);
    if (action === opener) {
      this.open.set(block, { entry: this.arrivals, exits: [] });
      this.arrivals = isDefinition ? AT_START : union(this.loopEnds.get(block) ?? [], this.arrivals);
      return;
    }
    const state = this.open.get(block) ?? { entry: AT_START, exits: [] };
    if (action === second && opensLoop(text, opener)) this.loopEnds.set(block, this.arrivals);
    if (!isDefinition) state.exits = union(state.exits, this.arrivals);
    if (action !== block.closer) this.arrivals = state.entry;
    else {
      const takesSomeBranch = /^(?:else|empty|\^)$/.test(codeOf(text, block.heads.at(-1) as Action));
      this.arrivals = takesSomeBranch && !isDefinition ? state.exits : union(state.entry, state.exits);
    }
  }
}

/** The seams of a template, those in hidden branches too, in the order of the text. */
export function seamsOf({ text, allActions, actions, blocks }: Template, options: TrimOptions): Seam[] {
  const hidesNothing = actions.every((action, index) => action === allActions[index]);
  return new SeamFinder(text, hidesNothing ? blocks : new Blocks(allActions), options).find();
}
