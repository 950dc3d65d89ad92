import { advised, RAISE_MAX_BYTES, READ_ALL } from "../base/advice.js";
import { invalidArgument, OrdocError } from "../base/errors.js";
import {
  type DetectedFormat,
  formatByContent,
  formatByExtension,
  isJsonTemplateName,
  isMarkdownName,
} from "../parse/detect-format.js";
import { decodeBytes, detectEncoding, exceedsBytes } from "../parse/encoding.js";
import type { Outline, Outlines } from "../parse/outline.js";
import {
  DEFAULT_LIMITS,
  ENCODINGS,
  FORMATS,
  type Format,
  limit,
  oneOf,
  type ReadSettings,
  tooLarge,
  type UnmarshalOptions,
  YAML_VERSIONS,
} from "../parse/settings.js";
import { SourceText } from "../parse/source-text.js";
import type { ReaderFinder } from "./reader.js";

export type Input = string | Uint8Array;

/** Opens UTF-8 without decoding it, if it can. */
type Utf8Opener = (bytes: Uint8Array, filename: string | undefined) => SourceText | undefined;

/** How the calling function reads, as opposed to what its user asks for in the options. */
interface ReadMode {
  /** Keeps JSON as bytes, which pays if most of it is written back unread. */
  readonly openUtf8?: Utf8Opener;
  /** Whether the input may hold several documents. */
  readonly many: boolean;
  /** Whether the option `tolerant` counts. `parse` has no way to report faults, so it ignores the option. */
  readonly allowsTolerant: boolean;
}

function hasFrontMatter({ frontMatter, format, filename }: UnmarshalOptions): boolean {
  if (frontMatter && format !== undefined && format !== "yaml")
    throw invalidArgument("The format of front matter", '"yaml"', format);
  return frontMatter ?? (format === undefined && isMarkdownName(filename ?? ""));
}

/** The format, as far as the options tell it without a look at the content. */
export function declaredFormat(options: UnmarshalOptions): DetectedFormat | undefined {
  const format = hasFrontMatter(options) ? "yaml" : options.format;
  if (format !== undefined) return { format: oneOf("format", format, FORMATS), mayBeStrict: false };
  const { filename } = options;
  return filename === undefined ? { format: "json", mayBeStrict: false } : formatByExtension(String(filename));
}

/** By default, a named format is read by its standard, and a file as leniently as the programs that own it do. */
export function isLenient({ lenient, format, filename }: UnmarshalOptions): boolean {
  return lenient ?? (format === undefined && filename !== undefined);
}

export function maxBytesFor(format: Format | undefined, { maxBytes }: UnmarshalOptions): number {
  return limit("maxBytes", maxBytes, format === "yaml" ? DEFAULT_LIMITS.yamlBytes : DEFAULT_LIMITS.jsonBytes);
}

export function inputTooLarge(maxBytes: number, filename: string | undefined): OrdocError {
  return new OrdocError("MAX_BYTES", tooLarge("The input", maxBytes), { filename, advice: RAISE_MAX_BYTES });
}

function checkSize(input: Input, format: Format | undefined, options: UnmarshalOptions): void {
  const maxBytes = maxBytesFor(format, options);
  const isTooLarge = typeof input === "string" ? exceedsBytes(input, maxBytes) : input.byteLength > maxBytes;
  if (isTooLarge) throw inputTooLarge(maxBytes, options.filename);
}

/** Decodes an input and settles its format. */
export function openInput(
  input: Input,
  options: UnmarshalOptions,
  openUtf8?: Utf8Opener,
): [SourceText, DetectedFormat] {
  if (typeof input !== "string" && !ArrayBuffer.isView(input))
    throw invalidArgument("The input", "a string or a Uint8Array", input);
  if (typeof options !== "object" || options === null) throw invalidArgument("The options", "an object", options);
  const declared = declaredFormat(options);
  checkSize(input, declared?.format, options);
  const encoding = options.encoding === undefined ? undefined : oneOf("encoding", options.encoding, ENCODINGS);
  const { filename } = options;
  const isUtf8 = input instanceof Uint8Array && (encoding ?? detectEncoding(input)) === "utf-8";
  const undecoded = isUtf8 && declared && declared.format !== "yaml" && openUtf8?.(input, filename);
  if (undecoded) return [undecoded, declared];
  const source =
    typeof input === "string"
      ? new SourceText(input, encoding, filename)
      : decodeBytes(input, encoding, filename, hasFrontMatter(options));
  const detected = declared ?? formatByContent(source.text, isLenient(options) && isJsonTemplateName(filename ?? ""));
  if (!declared) checkSize(input, detected.format, options);
  return [source, detected];
}

function readSettingsFor(detected: DetectedFormat, options: UnmarshalOptions, mode: ReadMode): ReadSettings {
  const { yamlVersion } = options;
  return {
    format: detected.format,
    mayBeStrict: detected.mayBeStrict,
    many: mode.many,
    lenient: isLenient(options),
    frontMatter: hasFrontMatter(options),
    yamlVersion: yamlVersion === undefined ? undefined : oneOf("yamlVersion", yamlVersion, YAML_VERSIONS),
    tolerant: mode.allowsTolerant && options.tolerant === true,
    refusesDuplicates: oneOf("duplicateKeys", options.duplicateKeys ?? "last", ["last", "error"]) === "error",
    maxDepth: limit("maxDepth", options.maxDepth, DEFAULT_LIMITS.maxDepth),
    maxAliasExpansion: limit("maxAliasExpansion", options.maxAliasExpansion, DEFAULT_LIMITS.maxAliasExpansion),
  };
}

/** The outline of each document of an opened input: at least one, and exactly one unless `mode.many`. */
export function readSource(
  readers: ReaderFinder,
  [source, detected]: [SourceText, DetectedFormat],
  options: UnmarshalOptions,
  mode: ReadMode,
): Outlines {
  const settings = readSettingsFor(detected, options, mode);
  const { many, refusesDuplicates, tolerant } = settings;
  const outlines = readers(settings.format).read(source, settings) as [Outline, ...Outline[]];
  if (!many && outlines[1]) {
    const words = advised(`The input holds ${outlines.length} documents`, READ_ALL);
    throw source.error({ code: "MULTIPLE_DOCUMENTS", ...words, offset: outlines[1].from });
  }
  for (const outline of refusesDuplicates && !tolerant ? outlines : []) {
    const [duplicate] = outline.duplicateKeys();
    if (duplicate) throw source.error(duplicate);
  }
  return outlines;
}

export function readOutlines(readers: ReaderFinder, input: Input, options: UnmarshalOptions, mode: ReadMode): Outlines {
  return readSource(readers, openInput(input, options, mode.openUtf8), options, mode);
}
