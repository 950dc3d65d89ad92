/**
 * Masks a template of JSON, which is then read as the YAML that JSON also is. Its actions must be of these kinds:
 *
 *     {% if sized %}                   a directive, on a line of its own
 *       "size": {{ size }},            a value
 *     {% endif %}
 *       "name": "{{ name }}-web"       a part of a string
 */
import { faultIn } from "../../../json/check.js";
import { indentBefore, isBreak, lineEnd, skipSpaces } from "../../../lines.js";
import type { Fault } from "../../../source-text.js";
import { countBefore, type Span, startingIn } from "../../../spans.js";
import { Mask } from "../../lenient/mask.js";
import type { Block, Blocks } from "../blocks.js";
import type { Action } from "../roles.js";
import type { MaskedTemplate } from "./yaml-mask.js";

const WHERE_ACTIONS_FIT = "an action must be a value, be in a string, or stand on a line of its own";

class JsonMasker {
  private readonly mask: Mask;
  private readonly directives: Action[] = [];
  /** The text so far as JSON of the same length, in which a placeholder is a number. */
  private readonly json: string[] = [];
  private fault: Fault | undefined;
  private at = 0;
  /** The last character outside a string that is no white space. */
  private last = "";
  /** The brackets that are open. */
  private readonly brackets: string[] = [];
  private isInString = false;
  /** The blocks that begin after an opening bracket or a comma, where a member can start. */
  private readonly beforeMembers = new Set<Block>();

  constructor(
    private readonly text: string,
    private readonly blocks: Blocks,
  ) {
    this.mask = new Mask(text);
  }

  run(): MaskedTemplate {
    for (const action of this.blocks.actions) {
      if (action.from < this.at) continue;
      this.passText(action.from);
      this.passAction(action);
    }
    this.passText(this.text.length);
    const broken = faultIn(this.json.join(""), "jsonc");
    if (broken && broken.offset < (this.fault?.offset ?? Number.POSITIVE_INFINITY))
      this.fault = unfollowable(
        broken.offset,
        broken.message.replace(/^./, (letter) => letter.toLowerCase()),
      );
    return { text: this.mask.toString(), directives: this.directives, fault: this.fault };
  }

  private passText(to: number): void {
    const { text } = this;
    for (let at = this.at; at < to; at++) {
      const char = text.charAt(at);
      if (char === '"') this.isInString = !this.isInString;
      else if (this.isInString && char === "\\") at++;
      if (this.isInString || /\s/.test(char)) continue;
      if (char === "/") this.fault ??= unfollowable(at, "it has a comment");
      else if (char === "[" || char === "{") this.brackets.push(char);
      else if (char === "]" || char === "}") this.brackets.pop();
      this.last = char;
    }
    this.json.push(text.slice(this.at, to));
    this.at = to;
  }

  private passAction(action: Action): void {
    const block = this.blocks.blockOf(action);
    const whole = block?.from === action.from ? block : action;
    const inner = this.textOutsideActions(whole);
    if (this.isInString) {
      const staysInString = (!block || whole === block) && !/["\r\n]/.test(inner.replace(/\\./g, ""));
      if (!staysInString) this.fault ??= unfollowable(action.from, WHERE_ACTIONS_FIT);
      this.placeholder(staysInString ? whole : action);
    } else if (this.blocks.writes(action) && (this.isValue(action) || !this.hasOwnLine(action))) {
      this.placeholder(action);
    } else if (whole === block && this.opensInlineValue(action) && isScalarChoice(inner)) {
      this.placeholder(whole);
    } else {
      if (block && !this.hasOwnLine(action)) this.fault ??= unfollowable(action.from, WHERE_ACTIONS_FIT);
      this.directive(action, block);
    }
  }

  /** Whether a block starts where the value of a key does, as in `"a": {% if b %}1{% else %}2{% endif %}`. */
  private opensInlineValue(action: Action): boolean {
    return this.last === ":" && !this.hasOwnLine(action);
  }

  /** All branches are read as one text, so one that starts with a member needs a comma after the branch before. */
  private directive(action: Action, block: Block | undefined): void {
    const { from, to } = action;
    if (block?.from === from && /[[{,]/.test(this.last)) this.beforeMembers.add(block);
    const startsBranch = block !== undefined && action.role === "else" && this.beforeMembers.has(block);
    const needsComma = startsBranch && !/[[{,]/.test(this.last);
    this.directives.push(action);
    this.mask.emptyLines(from, to);
    this.json.push((needsComma ? "," : "").padEnd(to - from));
    if (needsComma) {
      this.mask.comma(from);
      this.last = ",";
    }
    this.at = to;
  }

  /** Masks a placeholder. In `json` it becomes a number, or a string if it stands before a colon, as a key must be. */
  private placeholder({ from, to }: Span): void {
    const isKey = !this.isInString && this.text[skipSpaces(this.text, to)] === ":";
    this.mask.letters(from, to);
    this.json.push(isKey ? `"${"1".repeat(to - from - 2)}"` : "1".repeat(to - from));
    if (!this.isInString) this.last = "1";
    this.at = to;
  }

  private textOutsideActions({ from, to }: Span): string {
    const actions = startingIn(this.blocks.actions, from, to);
    return actions.map((action, index) => this.text.slice(action.to, actions[index + 1]?.from ?? to)).join("");
  }

  /**
   * Whether an action stands where exactly one value must. Elsewhere, one on a line of its own writes any number of
   * members.
   */
  private isValue(action: Action): boolean {
    if (this.last === ":") return true;
    const following = this.following(action);
    if (this.last === "") return action.to === this.text.trimEnd().length;
    return this.brackets.at(-1) === "[" && /[[,]/.test(this.last) && (following === "," || following === "]");
  }

  /** The next character that is no white space and in no statement. The end of a branch counts as a comma. */
  private following(action: Action): string | undefined {
    const { text, blocks } = this;
    let at = action.to;
    for (let index = countBefore(blocks.actions, at); ; index++) {
      while (/\s/.test(text.charAt(at))) at++;
      const next = blocks.actions[index];
      if (next?.from !== at || blocks.writes(next)) return text[at];
      if (next.role === "else") return ",";
      at = next.to;
    }
  }

  /** Whether nothing but other directives and white space shares its lines. */
  private hasOwnLine(action: Action): boolean {
    const { text, blocks } = this;
    const previous = this.directives.at(-1);
    const follows = previous !== undefined && skipSpaces(text, previous.to) === action.from;
    let at = skipSpaces(text, action.to);
    for (const next of startingIn(blocks.actions, at, lineEnd(text, at)))
      if (next.from === at) at = skipSpaces(text, next.to);
    return (follows || indentBefore(text, action.from) !== undefined) && (at === text.length || isBreak(text[at]));
  }
}

/** Whether the branches of a block on one line have nothing that could add a member or close a collection. */
const isScalarChoice = (branches: string): boolean => !/[,:\r\n]/.test(branches.replace(/"(?:[^"\\]|\\.)*"/g, ""));

const unfollowable = (offset: number, reason: string): Fault => ({
  code: "TEMPLATE",
  message: `This template cannot be followed as JSON: ${reason}`,
  offset,
});

export const maskJsonTemplate = (text: string, blocks: Blocks): MaskedTemplate => new JsonMasker(text, blocks).run();
