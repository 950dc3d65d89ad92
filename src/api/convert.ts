import { ACCEPT_LOSS, advised } from "../base/advice.js";
import { amend, type Diagnostic, OrdocError } from "../base/errors.js";
import type { CodecFinder } from "../document/codec.js";
import { Document } from "../document/document.js";
import { NO_NODE } from "../parse/nodes.js";
import type { Outline } from "../parse/outline.js";
import { FORMATS, type Format, oneOf } from "../parse/settings.js";
import { type Fault, SourceText } from "../parse/source-text.js";
import { refuseIfBroken } from "../serialize/broken.js";
import { commentsOutsideRoot } from "../serialize/comments/around-root.js";
import { allComments, commentText, translateComments } from "../serialize/comments/syntax.js";
import { refuseIfTemplate } from "../serialize/guards/template-refusals.js";
import { formatOutlines } from "./format/format.js";
import { type Indent, stepFor } from "./indent.js";
import { type Documents, toList, writtenText } from "./marshal.js";
import { printValue } from "./print-value.js";

export interface ConvertOptions {
  /** Default two spaces. 0 puts JSON on one line. */
  indent?: Indent | undefined;
  /** Called for each thing that the target cannot hold. Without it, such a conversion is refused. */
  onLoss?: ((loss: Diagnostic) => void) | undefined;
}

/** Tags that say no more than the value does. */
const REDUNDANT_TAG = /^!(?:!(?:str|int|float|bool|null|map|seq))?$/;

const loss = (message: string, offset: number, end?: number): Fault => ({
  code: "LOSSY_CONVERSION",
  message,
  offset,
  end: end ?? offset,
});

function printDocument(codecs: CodecFinder, doc: Document, format: Format, step: string): string {
  const { outline } = doc.tree;
  const [header, footer] = commentsOutsideRoot(outline).map((comments) =>
    translateComments(comments, format)
      .map((line) => `${line}\n`)
      .join(""),
  );
  if (doc.isEmpty && (format === "jsonc" || format === "yaml")) return header as string;
  try {
    const body = printValue(codecs, doc.tree.root.site, format, { step, keeps: "comments" }, outline.settings.maxDepth);
    // The blank line keeps the header apart from the first entry's comment.
    return `${header}${header && body.startsWith("#") ? "\n" : ""}${body}${footer}`;
  } catch (error) {
    const position = error instanceof OrdocError && error.path ? doc.locate(error.path)?.value.start : undefined;
    if (!position) throw error;
    throw outline.source.locate(error as OrdocError, position.offset);
  }
}

/** `written` has the text of each comment line in the output. */
function lostComments(outline: Outline, written: ReadonlySet<string>, format: Format): Fault[] {
  const advice =
    format === "json" ? 'Strict JSON cannot hold this comment; "jsonc" can' : `This comment has no place in ${format}`;
  const isLost = (comment: string): boolean =>
    format === "json" || translateComments([comment], format).some((line) => !written.has(commentText(line).trim()));
  return allComments(outline)
    .filter(({ from, to }) => isLost(outline.text.slice(from, to)))
    .map(({ from, to }) => loss(advice, from, to));
}

function lostTags(outline: Outline): Fault[] {
  const losses: Fault[] = [];
  for (let node = outline.root; node !== NO_NODE && node < outline.after(outline.root); node++) {
    const tag = outline.tagOf(node);
    if (tag === undefined || REDUNDANT_TAG.test(tag)) continue;
    const offset = outline.text.lastIndexOf(tag, outline.headEnd(node));
    losses.push(loss(`JSON cannot hold the tag ${tag}`, offset, offset + tag.length));
  }
  return losses;
}

function lossesOf(codecs: CodecFinder, outlines: readonly Outline[], text: string, format: Format): Fault[] {
  const { settings } = outlines[0] as Outline;
  const output =
    format === "json"
      ? []
      : codecs(format).read(new SourceText(text), { ...settings, format, many: true, frontMatter: false });
  const written = new Set(output.flatMap(allComments).map(({ from, to }) => commentText(text.slice(from, to)).trim()));
  const isYamlToJson = outlines[0]?.format === "yaml" && format !== "yaml";
  const second = isYamlToJson ? outlines[1] : undefined;
  return [
    ...(second ? [loss(`JSON holds one document, so these ${outlines.length} become JSON Lines`, second.from)] : []),
    ...outlines.flatMap((outline) => [
      ...lostComments(outline, written, format),
      ...(format === "yaml" ? [] : lostTags(outline)),
      ...outline
        .duplicateKeys()
        .map(({ offset, end }) => loss("Only the last value of this repeated key is kept", offset, end)),
    ]),
  ].sort((a, b) => a.offset - b.offset);
}

export function convert(
  codecs: CodecFinder,
  given: Documents,
  target: Format,
  { indent, onLoss }: ConvertOptions,
): string {
  const format = oneOf("format", target, FORMATS);
  const docs = toList(given);
  const [first] = docs;
  if (!first) return "";
  const { source: old, settings } = first.tree.outline;
  // The current text is read anew, so that it has the edits, and each loss has a position in it.
  const source = new SourceText(writtenText(given), old.encoding, old.filename);
  const outlines = first.codec.read(source, { ...settings, many: docs.length > 1 }) as [Outline, ...Outline[]];
  refuseIfTemplate(outlines[0], "converted");
  for (const outline of outlines) refuseIfBroken(outline, outline.root);
  const isNonstandardJson = format !== "yaml" && outlines.some(({ departures }) => departures.length > 0);
  if (outlines[0].format === format && !settings.frontMatter && !isNonstandardJson)
    return indent === undefined ? source.text : formatOutlines(first.codec, outlines, { indent });

  const step = outlines.length > 1 && format !== "yaml" ? "" : stepFor(indent ?? 2, format);
  const texts = outlines.map((outline) => printDocument(codecs, Document.of(outline, first.codec), format, step));
  const text = texts.join(format === "yaml" ? "---\n" : "");
  const losses = lossesOf(codecs, outlines, text, format);
  const diagnostics = losses.map((fault) => source.diagnostic(fault, "warning"));
  if (onLoss) for (const diagnostic of diagnostics) onLoss(diagnostic);
  else if (losses[0]) {
    const more = losses.length > 1 ? ` (and ${losses.length - 1} more)` : "";
    const words = advised(losses[0].message + more, ACCEPT_LOSS);
    throw amend(source.error({ ...losses[0], ...words }), { diagnostics });
  }
  return text;
}

export interface Convert {
  /** Writes documents in another format, with their order, exact numbers and comments. */
  (docs: Documents, format: Format, options?: ConvertOptions): string;
}

export function createConvert(codecs: CodecFinder): Convert {
  return (docs, format, options) => convert(codecs, docs, format, options ?? {});
}
