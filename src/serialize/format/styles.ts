/** All that differs between the styles. The formatters ask this table, and know no style by name. */
import type { Outline } from "../../parse/outline.js";
import { displayWidth, lengthWithTabs } from "./text-width.js";

export const STYLE_NAMES = ["default", "prettier"] as const;
export type StyleName = (typeof STYLE_NAMES)[number];

export interface FormatStyle {
  /** The default of the `width` option. */
  readonly width: number;
  /** The columns that a part of a line takes. */
  readonly widthOf: (text: string) => number;
  /** The text of a comment that keeps a member as it is. */
  readonly ignoreMark: string | undefined;
  /** Whether a comment keeps its place among the tokens, or is laid out with the member that it belongs to. */
  readonly comments: "inPlace" | "withMember";
  /** The quotes of a string. With `fewestEscapes`, double ones unless single ones save an escape. */
  readonly quotes: "kept" | "double" | "fewestEscapes";

  /** JSON: which collections go on one line. `unlessSpread` excepts tables, and maps whose `{` ends a line. */
  readonly oneLine: "ifItFits" | "unlessSpread" | "never";
  /** JSON: whether a long array of numbers has as many on each line as fit. */
  readonly fillsNumbers: boolean;
  /** JSON: whether one blank line stays between members. */
  readonly keepsBlankLines: boolean;
  /** JSON: the comma after the last member of a collection over several lines. */
  readonly trailingComma: "kept" | "always" | "never";
  /** JSON: whether a key that is an identifier has quotes. */
  readonly keys: "kept" | "quoted" | "bare";
  /** JSON: whether numbers are in lower case and lose needless zeros. */
  readonly tidiesNumbers: boolean;

  /** YAML: whether line breaks are chosen anew, before values and in brackets, and all dashes are indented. */
  readonly reflows: boolean;
}

const DEFAULT: FormatStyle = {
  width: 0,
  widthOf: lengthWithTabs,
  ignoreMark: undefined,
  comments: "inPlace",
  quotes: "kept",
  oneLine: "ifItFits",
  fillsNumbers: false,
  keepsBlankLines: true,
  trailingComma: "kept",
  keys: "kept",
  tidiesNumbers: false,
  reflows: false,
};

const PRETTIER: FormatStyle = {
  width: 80,
  widthOf: displayWidth,
  ignoreMark: "prettier-ignore",
  comments: "withMember",
  quotes: "double",
  oneLine: "unlessSpread",
  fillsNumbers: true,
  keepsBlankLines: true,
  trailingComma: "never",
  keys: "quoted",
  tidiesNumbers: true,
  reflows: true,
};

/** Where prettier differs from the above, for each kind of file. */
const PRETTIER_VARIANTS = {
  json: {},
  jsonc: { trailingComma: "always" },
  json5: { trailingComma: "always", quotes: "fewestEscapes", keys: "bare" },
  manifest: { oneLine: "never", fillsNumbers: false, keepsBlankLines: false, tidiesNumbers: false },
  yaml: { quotes: "fewestEscapes" },
} as const satisfies Record<string, Partial<FormatStyle>>;

/** Package managers write these files as `JSON.stringify` does. */
const MANIFEST_NAME = /(?:^|[\\/])(?:package|package-lock|composer)\.json$|\.importmap$/i;
const JSON_NAME = /\.json$|(?:^|[\\/])\.[\w-]+rc$/i;
const JSONC_NAME = /\.(?:jsonc|hujson|code-(?:snippets|workspace)|sublime[-_]\w+)$/i;

/**
 * As in prettier, the file's name decides: `tsconfig.json` is laid out as JSON even if it is read as JSONC. A text that
 * is read as strict JSON never gets a variant that adds trailing commas or removes quotes.
 */
function variantOf({ source, settings }: Outline): keyof typeof PRETTIER_VARIANTS {
  const { format, mayBeStrict } = settings;
  const name = source.filename ?? "";
  if (format === "yaml") return format;
  if (MANIFEST_NAME.test(name)) return "manifest";
  if (format === "json" || JSON_NAME.test(name)) return "json";
  if (JSONC_NAME.test(name)) return "jsonc";
  return mayBeStrict ? "json" : format;
}

export function styleFor(name: StyleName, outline: Outline): FormatStyle {
  return name === "default" ? DEFAULT : { ...PRETTIER, ...PRETTIER_VARIANTS[variantOf(outline)] };
}
