/** Finds the actions of a template: the stretches between delimiters such as `{{` and `}}`. Nothing is evaluated. */

import { isBreak } from "../../lines.js";
import type { Span } from "../../spans.js";

/**
 * The last alternative is Maven's `@name@`. It counts only at the start of a word, since inside one it is valid YAML.
 */
const ACTION_OPENER = /\{\{|\{%(?=[-+~]?\s*[a-z#])|(?<!\$)\{#|<%(?!%)|(?<=^|[\s[,])@[A-Za-z_][\w.-]*@/g;

const COMMENT_OPENER = /\{\{[-~]?[ \t]*(\/\*|!--|!)|\{#|<%/y;

const COMMENT_CLOSERS: Readonly<Record<string, RegExp>> = {
  "/*": /\*\/\s*-?\}\}/g,
  "!--": /--~?\}\}/g,
  "!": /\}\}/g,
  "{#": /#\}/g,
  "<%": /%>/g,
};

/** The start of a line with a key, such as `  - name: `. */
const ENTRY = /[ -]*(?:[\w./][\w./-]*|-):\s/y;

/** A text with more actions is not read as a template, which bounds the memory that reading takes. */
const MAX_ACTIONS = 250_000;

const NOT_CLOSED = -1;

class ActionFinder {
  /** How many more characters may be searched in vain. It keeps the search linear in a text of unclosed delimiters. */
  private patience: number;
  /** The closers that the rest of the text is known not to have. */
  private readonly absent = new Set<RegExp>();

  constructor(private readonly text: string) {
    this.patience = 8 * text.length + 100_000;
  }

  find(): Span[] {
    const actions: Span[] = [];
    for (let at = 0; this.patience > 0; ) {
      ACTION_OPENER.lastIndex = at;
      const opener = ACTION_OPENER.exec(this.text);
      if (!opener) return actions;
      const from = opener.index;
      const to = opener[0].startsWith("@") ? ACTION_OPENER.lastIndex : this.endOf(from);
      if (to !== NOT_CLOSED && actions.push({ from, to }) > MAX_ACTIONS) return [];
      at = Math.max(to, from + 1);
    }
    // The search was given up. With only some of its actions found, a template would be misread, so none is returned.
    return [];
  }

  private endOf(from: number): number {
    const { text } = this;
    COMMENT_OPENER.lastIndex = from;
    const opener = COMMENT_OPENER.exec(text);
    const closer = opener && COMMENT_CLOSERS[opener[1] ?? opener[0]];
    if (!closer) return this.codeEnd(from, text[from + 1] === "%" ? "%}" : "}}");
    if (this.absent.has(closer)) return NOT_CLOSED;
    closer.lastIndex = COMMENT_OPENER.lastIndex;
    if (closer.test(text)) return closer.lastIndex;
    this.absent.add(closer);
    return NOT_CLOSED;
  }

  /** The end of the action at `from`. A closer inside the code's own quotes or braces does not count. */
  private codeEnd(from: number, closer: string): number {
    const { text } = this;
    let depth = 0;
    let isOnLaterLine = false;
    for (let at = from + 2; at < text.length && this.patience > 0; at++) {
      const char = text[at];
      if (depth === 0 && text.startsWith(closer, at)) return at + closer.length;
      // A later action or entry shows that this one's closer was forgotten.
      if (isOnLaterLine && char === "{" && /[{%]/.test(text.charAt(at + 1))) return this.giveUp(from, at);
      const endsLineOfBraces = isBreak(char) && depth === 0 && closer === "}}";
      if (endsLineOfBraces && this.startsEntry(at + 1)) return this.giveUp(from, ENTRY.lastIndex);
      if (isBreak(char)) isOnLaterLine = true;
      else if (char === "\\") at++;
      else if (char === '"' || char === "'" || char === "`") at = Math.max(this.closingQuote(at), at);
      else if (char === "{") depth++;
      else if (char === "}" && --depth < 0) return this.giveUp(from, at);
    }
    return this.giveUp(from, text.length);
  }

  private startsEntry(lineStart: number): boolean {
    ENTRY.lastIndex = lineStart;
    return ENTRY.test(this.text);
  }

  /** Only Go's raw strings, in backticks, go on over a line end. */
  private closingQuote(start: number): number {
    const { text } = this;
    const quote = text[start];
    const isRaw = quote === "`";
    let at = start + 1;
    for (; at < text.length && (isRaw || !isBreak(text[at])); at++) {
      if (text[at] === quote) return at;
      if (text[at] === "\\" && !isRaw) at++;
    }
    return this.giveUp(start, at);
  }

  private giveUp(from: number, reached: number): number {
    this.patience -= reached - from;
    return NOT_CLOSED;
  }
}

/** The actions in order. There are none if the text has too many, or too many delimiters that are not closed. */
export const findActions = (text: string): Span[] => new ActionFinder(text).find();
