import { adviceText, RAISE_MAX_BYTES, RAISE_MAX_DEPTH } from "../base/advice.js";
import { invalidArgument } from "../base/errors.js";

export const FORMATS = ["json", "jsonc", "json5", "yaml"] as const;
export type Format = (typeof FORMATS)[number];
export type JsonDialect = Exclude<Format, "yaml">;

export const ENCODINGS = ["utf-8", "utf-16le", "utf-16be", "utf-32le", "utf-32be", "windows-1252"] as const;
export type Encoding = (typeof ENCODINGS)[number];

export const YAML_VERSIONS = ["1.1", "1.2"] as const;
export type YamlVersion = (typeof YAML_VERSIONS)[number];

export interface LimitOptions {
  /** The deepest nesting of collections. Default 512. */
  maxDepth?: number | undefined;
  /** The largest input, in bytes. Default 256 MiB for JSON and 16 MiB for YAML. In a stream, the largest held value. */
  maxBytes?: number | undefined;
}

export interface ParseOptions extends LimitOptions {
  /** Default `"json"`, which is strict. */
  format?: Format | undefined;
  /** Names the input in errors and, without `format`, chooses it: by extension, or else by content. */
  filename?: string | undefined;
  /** The encoding of bytes. Default: UTF-8, or the UTF-16 or UTF-32 that the first bytes show. */
  encoding?: Encoding | undefined;
  /**
   * What a repeated key does. By default the last value wins, and the key keeps the position where it first appears.
   */
  duplicateKeys?: "last" | "error" | undefined;
  /** How many nodes YAML aliases may add. Default one million. */
  maxAliasExpansion?: number | undefined;
  /**
   * Also accept templates, and the departures from the standard that common programs accept. On by default with a
   * `filename` and no `format`.
   */
  lenient?: boolean | undefined;
  /** The document is the YAML between the `---` fences that start the text. On by default for Markdown files. */
  frontMatter?: boolean | undefined;
  /** `"1.1"` reads plain scalars as PyYAML does: `yes` is true and `0644` octal. Default: 1.2, unless `%YAML` says. */
  yamlVersion?: YamlVersion | undefined;
}

export interface UnmarshalOptions extends ParseOptions {
  /** Read broken input as far as possible and list its faults in `doc.diagnostics`. */
  tolerant?: boolean | undefined;
}

/** The options of one read, with defaults filled in. */
export interface ReadSettings {
  readonly format: Format;
  /** Allow JSONC, but call the document JSON if it has no comment and no trailing comma. */
  readonly mayBeStrict: boolean;
  /** Whether the input may hold several documents. */
  readonly many: boolean;
  readonly lenient: boolean;
  readonly frontMatter?: boolean;
  readonly yamlVersion?: YamlVersion | undefined;
  readonly tolerant: boolean;
  readonly refusesDuplicates: boolean;
  readonly maxDepth: number;
  readonly maxAliasExpansion: number;
}

const MIB = 1024 * 1024;
export const DEFAULT_LIMITS = { maxDepth: 512, jsonBytes: 256 * MIB, yamlBytes: 16 * MIB, maxAliasExpansion: 1e6 };

export function limit(name: string, given: number | undefined, fallback: number): number {
  if (given === undefined) return fallback;
  if (typeof given === "number" && given >= 0) return given;
  throw invalidArgument(name, "a number of at least 0", given);
}

export function oneOf<Choice extends string>(name: string, given: unknown, choices: readonly Choice[]): Choice {
  if (choices.includes(given as Choice)) return given as Choice;
  throw invalidArgument(name, `one of ${choices.join(", ")}`, given);
}

/** The message of a `MAX_DEPTH` error, which must also carry the advice `RAISE_MAX_DEPTH`. */
export const tooDeep = (maxDepth: number): string =>
  `Nesting is deeper than ${maxDepth} levels${adviceText(RAISE_MAX_DEPTH)}`;

export const tooDeepAt = (offset: number, maxDepth: number) =>
  ({ code: "MAX_DEPTH", message: tooDeep(maxDepth), advice: RAISE_MAX_DEPTH, offset }) as const;

/** The message of a `MAX_BYTES` error, which must also carry the advice `RAISE_MAX_BYTES`. */
export const tooLarge = (what: string, maxBytes: number): string =>
  `${what} is larger than ${maxBytes} bytes${adviceText(RAISE_MAX_BYTES)}`;
