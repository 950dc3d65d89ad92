/**
 * Runs `yaml`'s lexer and parser on a piece of the text. Each run that the scanner can read is left out, with one short
 * member as its stand-in. Tokens have their offsets in the whole text.
 */
import { type CST, Lexer, Parser } from "yaml";
import { BOM, skipSpaces, spaces } from "../../lines.js";
import { Kind } from "../../nodes.js";
import { tooDeepAt } from "../../settings.js";
import { MAX_TOKENS } from "../limits.js";
import { isFlowKind, type YamlRun } from "../scanner/runs.js";
import type { Stream } from "../stream.js";

/**
 * `yaml` ends an open quote at the line of the fault only if that quote occurs somewhere further on. The text that is
 * left out may have had one, so a stand-in has both kinds.
 */
export const STAND_IN_SCALAR = `x"'`;

/** The stand-in for the documents after a piece. */
const SEQUEL = `--- ${STAND_IN_SCALAR}`;

/**
 * A stand-in starts where its run starts, and after this many characters the offsets jump so that it also ends there.
 * `yaml` measures a key from the end of the value before it, so the jump cannot come later.
 */
const JUMP_AFTER = "x:".length;

/** A stand-in ends on a line with the same indentation as the run's last. */
function standInFor({ start, end, kind, column }: YamlRun, text: string): string {
  if (!isFlowKind(kind)) return `${kind === Kind.BlockMap ? "x:" : "-"} ${STAND_IN_SCALAR}\n${spaces(column)}`;
  const lastBreak = text.slice(start, end).lastIndexOf("\n");
  if (lastBreak < 0) return `${STAND_IN_SCALAR},`;
  const lastLine = start + lastBreak + 1;
  return `${STAND_IN_SCALAR}\n${text.slice(lastLine, skipSpaces(text, lastLine))},`;
}

function occurrencesOf(char: string, text: string): number {
  let count = 0;
  for (let at = text.indexOf(char); at >= 0; at = text.indexOf(char, at + 1)) count++;
  return count;
}

/**
 * How many tokens a lexeme is worth in memory. `yaml` decodes a scalar by the line, or in double quotes by the
 * character, and each escape can be a fault.
 */
function weightOf(lexeme: string): number {
  if (lexeme.startsWith('"')) return 1 + lexeme.length / 16 + occurrencesOf("\\", lexeme);
  return lexeme.length <= "\r\n".length ? 1 : 1 + occurrencesOf("\n", lexeme) / 4;
}

export class TokenReader {
  /** Where reading stopped because of `MAX_TOKENS`, and where half of them were used. */
  stoppedAt = Number.POSITIVE_INFINITY;
  halfwayAt = 0;

  constructor(
    private readonly stream: Stream,
    private readonly from: number,
    private readonly to: number,
    private readonly runs: readonly YamlRun[],
  ) {}

  /** The top-level tokens. */
  *read(): Generator<CST.Token> {
    const { source, settings, text } = this.stream;
    const parser = new Parser();
    // `yaml` misreads a byte order mark.
    parser.offset = this.from === 0 && text.startsWith(BOM) ? 1 : this.from;
    const standIns = this.runs.map((run) => standInFor(run, text));
    let passed = 0;
    let weight = 0;
    for (const lexeme of new Lexer().lex(this.abridge(parser.offset, standIns))) {
      if (weight < MAX_TOKENS / 2) this.halfwayAt = parser.offset;
      weight += weightOf(lexeme);
      if (weight > MAX_TOKENS) {
        this.stoppedAt = parser.offset;
        break;
      }
      for (const token of parser.next(lexeme)) yield token;
      // The parser unwinds its stack recursively, so depth is checked while the stack grows.
      if (parser.stack.length > settings.maxDepth + 3)
        throw source.error(tooDeepAt(parser.offset - 1, settings.maxDepth));
      for (let run = this.runs[passed]; run && parser.offset >= run.start + JUMP_AFTER; run = this.runs[++passed]) {
        parser.offset += run.end - run.start - (standIns[passed] as string).length;
      }
    }
    yield* parser.end();
  }

  private abridge(start: number, standIns: readonly string[]): string {
    const { text } = this.stream;
    const parts: string[] = [];
    let at = start;
    for (const [index, run] of this.runs.entries()) {
      parts.push(text.slice(at, run.start), standIns[index] as string);
      at = run.end;
    }
    parts.push(text.slice(at, this.to), this.to < text.length ? SEQUEL : "");
    return parts.join("");
  }
}
