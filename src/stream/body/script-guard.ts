import { BOM } from "../../parse/lines.js";
import { toUtf8 } from "../input/chunk-decoder.js";
import type { Rewriter } from "../rewriting/rewriter.js";
import type { BodyRewriter } from "./body-rewriter.js";

/** What servers put before JSON so that it cannot run as a script. The comma is optional. */
const GUARD = ")]}',";

/** The bytes of a byte order mark, a unit for each. */
const BOM_BYTES = "\xef\xbb\xbf";

const unitOfChunk = (chunk: string | Uint8Array, at: number): string =>
  typeof chunk === "string" ? chunk.charAt(at) : String.fromCharCode(chunk[at] as number);

/** Rewrites JSON that may stand behind a guard, which is passed on as it is. */
export class GuardedRewriter implements BodyRewriter {
  /** The input so far, while it may be the start of a guard. Undefined once it is known where the JSON starts. */
  private head: string | undefined = "";

  constructor(
    private readonly rewriter: Rewriter,
    private readonly options: { readonly mayBeEmpty: boolean },
  ) {}

  write(chunk: string | Uint8Array, isLast: boolean): string {
    if (this.head === undefined) return this.rewriter.write(chunk, isLast);
    const starts = [GUARD, (typeof chunk === "string" ? BOM : BOM_BYTES) + GUARD];
    let { head } = this;
    let at = 0;
    const goesOn = (): boolean => starts.some((start) => start.startsWith(head + unitOfChunk(chunk, at)));
    while (at < chunk.length && goesOn()) head += unitOfChunk(chunk, at++);
    this.head = at === chunk.length && !isLast ? head : undefined;
    if (this.head !== undefined) return "";
    const isEmptyBody = head === "" && chunk.length === 0;
    if (isEmptyBody && this.options.mayBeEmpty) return "";
    const rest = typeof chunk === "string" ? chunk.slice(at) : chunk.subarray(at);
    return this.writeHead(head) + this.rewriter.write(rest, isLast);
  }

  writeBytes(chunk: string | Uint8Array, isLast: boolean): Uint8Array {
    const isUnguarded = this.head === "" && chunk.length > 0 && !(GUARD + BOM_BYTES).includes(unitOfChunk(chunk, 0));
    if (isUnguarded) this.head = undefined;
    if (this.head === undefined) return this.rewriter.writeBytes(chunk, isLast);
    return toUtf8(this.write(chunk, isLast));
  }

  /** Passes a guard on. What only began like one goes to the rewriter, which accepts a byte order mark and no more. */
  private writeHead(units: string): string {
    const head = units.replace(BOM_BYTES, BOM);
    if (head.includes("'")) {
      // Spaces in its place keep the positions of faults true.
      this.rewriter.write(" ".repeat(head.length), false);
      return head;
    }
    const isPartOfMark = head.startsWith("\xef");
    return this.rewriter.write(isPartOfMark ? Uint8Array.from(head, (unit) => unit.charCodeAt(0)) : head, false);
  }
}
