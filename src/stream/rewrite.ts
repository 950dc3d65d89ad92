import { Utf8Output } from "./body/body-rewriter.js";
import { GuardedRewriter } from "./body/script-guard.js";
import { toTransformStream } from "./body/transform-stream.js";
import { type Chunk, toTextOrBytes } from "./input/chunk-decoder.js";
import type { StreamOptions } from "./input/feed.js";
import { Rewriter } from "./rewriting/rewriter.js";
import type { Rule } from "./rules/rule.js";

/**
 * A stream that applies `rules` to UTF-8 JSON and passes all other bytes on. Patterns are matched against the
 * input's decoded keys. Malformed JSON errors the stream, and nothing from the fault on is sent.
 */
export function rewrite(rules: readonly Rule[], options: StreamOptions = {}): TransformStream<Chunk, Uint8Array> {
  return toTransformStream(new Utf8Output(new Rewriter(rules, options)));
}

/** Applies `rules` to a whole body in one call. A string gives a string, and UTF-8 gives UTF-8. */
export function rewriteText(input: string, rules: readonly Rule[], options?: StreamOptions): string;
export function rewriteText(
  input: ArrayBufferView | ArrayBuffer,
  rules: readonly Rule[],
  options?: StreamOptions,
): Uint8Array;
export function rewriteText(input: Chunk, rules: readonly Rule[], options?: StreamOptions): string | Uint8Array;
export function rewriteText(input: Chunk, rules: readonly Rule[], options: StreamOptions = {}): string | Uint8Array {
  const rewriter = new GuardedRewriter(new Rewriter(rules, options), { mayBeEmpty: false });
  const whole = toTextOrBytes(input, "The input");
  return typeof whole === "string" ? rewriter.write(whole, true) : new Utf8Output(rewriter).write(whole, true);
}
