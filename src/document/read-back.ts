import { withinEngineLimits } from "../base/errors.js";
import { equalValues } from "../model/values/equal.js";
import type { Outline } from "../parse/outline.js";
import { SourceText } from "../parse/source-text.js";
import { refuseFor, refuseIfStillBroken } from "../serialize/broken.js";
import type { Output } from "../serialize/output.js";
import type { Codec } from "./codec.js";
import type { Tree } from "./tree.js";

/** The outline of what was written for `outline`, read in the same way. */
export function readBack(codec: Codec, { source, settings }: Outline, text: string): Outline {
  return codec.read(new SourceText(text, source.encoding, source.filename), settings)[0] as Outline;
}

/** What a broken line means is a guess from the lines around it, and an edit of those can change the guess. */
export function refuseIfMisread(codec: Codec, { outline, root }: Tree, output: Output): void {
  const fault = outline.faults.find(({ code }) => code !== "INVALID_ALIAS");
  if (!fault) return;
  const text = output.toString();
  if (text === outline.text.slice(outline.from, outline.textEnd)) return;
  const written = readBack(codec, outline, text);
  if (!withinEngineLimits(() => equalValues(written.rootValue(), root.value, "unordered"))) refuseFor(outline, fault);
  refuseIfStillBroken(outline, output.mended, written);
}
