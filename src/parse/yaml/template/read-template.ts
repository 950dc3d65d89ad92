/**
 * Reads a text as a template. All branches are read as one text where that gives valid YAML. Where it does not, some
 * are hidden, which means that each is masked whole, as one directive:
 *
 *     ports:
 *     {{- if .many }}
 *       - 80              is read
 *     {{- else }}
 *       http: 80          is hidden, since no value is both a list and a map
 *     {{- end }}
 */
import { NO_NODE } from "../../nodes.js";
import type { Outline } from "../../outline.js";
import { lastBefore, type Span } from "../../spans.js";
import type { ReadAttempt, ReadAttempts } from "../lenient/attempt.js";
import { type Block, Blocks } from "./blocks.js";
import { type Action, actionsOf, codeOf } from "./roles.js";
import { branchesOf, Template, type TemplateDialect } from "./template.js";

/** The limits on nesting and on the number of readings keep the time linear. */
const MAX_BLOCK_DEPTH = 100;
const maxReadings = (text: string): number => Math.min(Math.max(1_000_000 / text.length, 4), 48);

const COMMENTS = /^comment$/;
const DEFINITIONS = /^(?:define|macro|comment)\b/;
const DEFINITIONS_AND_CAPTURES = /^(?:define|macro|set|capture|comment)\b/;

/**
 * The branches of the blocks whose opener matches `names`. Their text is not rendered where it stands, so it need not
 * be YAML.
 */
function definitionsIn(text: string, actions: readonly Action[], names: RegExp): Span[] {
  const blocks = new Blocks(actions);
  return actions.flatMap((action) => {
    const block = action.role === "open" && names.test(codeOf(text, action)) ? blocks.blockOf(action) : undefined;
    return block ? branchesOf(block, text) : [];
  });
}

/** The innermost block just before or around `offset` that has several branches and is not `taken` already. */
function branchingBlockNear(template: Template, offset: number, taken: readonly Block[]): Block | undefined {
  const { actions, blocks } = template;
  const last = lastBefore(actions, offset);
  const candidates = [last && blocks.blockOf(last)];
  for (let branch = blocks.branchAt(offset); branch; branch = branch.outer) candidates.push(branch.block);
  return candidates.find((block) => block && block.heads.length > 1 && !taken.some(({ from }) => from === block.from));
}

const hasCollectionAsRoot = (outline: Outline): boolean =>
  outline.root !== NO_NODE && outline.isCollection(outline.root);

class TemplateReader {
  private readonly text: string;
  private readingsLeft: number;
  private definitions: readonly Span[];
  /** The blocks of which only the first branch is read. */
  private narrowed: Block[] = [];

  constructor(
    private readonly attempts: ReadAttempts,
    private readonly actions: readonly Action[],
    private readonly dialect: TemplateDialect,
  ) {
    this.text = attempts.source.text;
    this.readingsLeft = maxReadings(this.text);
    this.definitions = definitionsIn(this.text, actions, COMMENTS);
  }

  /**
   * A definition is no part of the document around it, so it is hidden first. If that leaves no document with entries,
   * as in a file of helpers, the text is read again with its definitions.
   */
  read(): ReadAttempt {
    const { definitions } = this;
    this.definitions = definitionsIn(this.text, this.actions, DEFINITIONS);
    const without = this.definitions.length > definitions.length ? this.readBranches() : undefined;
    if (without && without.faultAt === undefined && without.outlines?.some(hasCollectionAsRoot)) return without;
    this.definitions = definitions;
    this.narrowed = [];
    this.readingsLeft = maxReadings(this.text);
    return this.readBranches();
  }

  private readBranches(): ReadAttempt {
    let template = this.templateWith();
    let result = this.attempt(template);
    const first = result;
    while (result.faultAt !== undefined && this.readingsLeft > 0 && this.hideMore(template, result.faultAt)) {
      template = this.templateWith();
      result = this.attempt(template);
    }
    if (result.faultAt !== undefined) return result.faultAt > (first.faultAt ?? 0) ? result : first;
    return this.faultInHiddenBranch(first) ?? result;
  }

  /**
   * Hides the definitions, or else the later branches of the block near a fault. False if there is nothing left to
   * hide.
   */
  private hideMore(template: Template, faultAt: number): boolean {
    const definitions = definitionsIn(this.text, this.actions, DEFINITIONS_AND_CAPTURES);
    if (definitions.length > this.definitions.length) {
      this.definitions = definitions;
      return true;
    }
    const block = branchingBlockNear(template, faultAt, this.narrowed);
    if (block) this.narrowed.push(block);
    return block !== undefined;
  }

  /**
   * Reads each hidden branch in place of the first of its block, so that hiding it hides no real fault. Returns the
   * attempt that failed, or `unproven` if there are too many branches to try.
   */
  private faultInHiddenBranch(unproven: ReadAttempt): ReadAttempt | undefined {
    for (const block of this.narrowed) {
      for (const head of block.heads.slice(1)) {
        if (this.readingsLeft <= 0) return unproven;
        const result = this.attempt(this.templateWith(head.from));
        if (result.faultAt !== undefined) return result;
      }
    }
    return undefined;
  }

  /** `shown` is the start of a branch to read in place of the first of its block. */
  private templateWith(shown?: number): Template {
    const hidden = this.narrowed.flatMap((block) => {
      const branches = branchesOf(block, this.text);
      const kept = branches.find(({ from }) => from === shown) ?? branches[0];
      return branches.filter((branch) => branch !== kept);
    });
    return new Template(this.text, this.actions, [...this.definitions, ...hidden], this.dialect);
  }

  private attempt(template: Template): ReadAttempt {
    this.readingsLeft--;
    return this.attempts.masked(template) ?? this.attempts.asItIs();
  }
}

/** Undefined if the text has no action, or is nested beyond reason. */
export function readTemplate(attempts: ReadAttempts, dialect: TemplateDialect = "yaml"): ReadAttempt | undefined {
  const { text } = attempts.source;
  const actions = actionsOf(text);
  return actions.length > 0 && new Blocks(actions).depth <= MAX_BLOCK_DEPTH
    ? new TemplateReader(attempts, actions, dialect).read()
    : undefined;
}
