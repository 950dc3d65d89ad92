import { parseArgs } from "node:util";
import { OrdocError } from "../base/errors.js";

/** Each option: the name of its value (empty for a switch) and its line of help. */
export const OPTIONS = {
  format: ["NAME", "json, jsonc, json5, jsonl or yaml (default: by extension, else by content)"],
  encoding: ["NAME", "utf-8, utf-16le, utf-16be, utf-32le, utf-32be or windows-1252"],
  doc: ["N", "the document of a YAML stream or JSON Lines, from 0"],
  "max-depth": ["N", "the deepest nesting (default 512)"],
  "max-bytes": ["N", "the largest input (default 256 MiB of JSON, 16 MiB of YAML)"],
  "max-alias-expansion": ["N", "how many nodes aliases may add (default 1000000)"],
  "in-place": ["", "write the files, all or none, instead of printing"],
  diff: ["", "print a unified diff instead of the result"],
  check: ["", "write nothing; exit with 1 if anything differs"],
  aliases: ["MODE", "for a path through a YAML alias: follow (edit the anchor) or detach (write a copy)"],
  string: ["", "take VALUE as a string"],
  json: ["", "for set, take VALUE as JSON; for get, print JSON"],
  before: ["KEY", "put the entry before this sibling"],
  after: ["KEY", "put the entry after this sibling"],
  "keep-comments": ["", "leave the entry's comments in the file"],
  deep: ["", "sort at every depth"],
  indent: ["N", 'spaces for each level, or "tab"; 0 minifies JSON (default 2)'],
  eol: ["NAME", "lf, crlf or cr (default: the file's first)"],
  "sort-keys": ["", "sort the keys of every map"],
  lossy: ["", "warn about what the format cannot hold, instead of refusing"],
  help: ["", "show this help"],
} as const;

export type OptionName = keyof typeof OPTIONS;

export type Options = { readonly [Name in OptionName]?: (typeof OPTIONS)[Name][0] extends "" ? boolean : string };

export const SHORT_NAMES: Partial<Record<OptionName, string>> = { "in-place": "i", help: "h" };

export const READING: readonly OptionName[] = ["format", "encoding", "max-depth", "max-bytes", "max-alias-expansion"];
export const WRITING: readonly OptionName[] = [...READING, "in-place", "diff", "check"];
export const EDITING: readonly OptionName[] = [...WRITING, "doc", "aliases"];

export const usageError = (reason: string): OrdocError => new OrdocError("INVALID_ARGUMENT", reason);

/** No argument can hold this character, so it can hide the minus of a negative number from `parseArgs`. */
const SHIELD = "\0";

export function parseArguments(args: readonly string[], names: readonly OptionName[]): [Options, string[]] {
  const config = [...names, "help" as const].map((name) => {
    const short = SHORT_NAMES[name];
    return [name, { type: OPTIONS[name][0] === "" ? "boolean" : "string", ...(short && { short }) }] as const;
  });
  const unshield = <Value>(value: Value): Value =>
    (typeof value === "string" ? value.replace(SHIELD, "") : value) as Value;
  try {
    const shielded = args.map((arg) => (/^-[\d.]/.test(arg) ? SHIELD + arg : arg));
    const { values, positionals } = parseArgs({
      args: shielded,
      options: Object.fromEntries(config),
      allowPositionals: true,
    });
    return [
      Object.fromEntries(Object.entries(values).map(([name, value]) => [name, unshield(value)])),
      positionals.map(unshield),
    ];
  } catch (error) {
    const [sentence] = (error as Error).message.split(/\.\s/);
    throw usageError(`${sentence}. See --help, and put "--" before arguments that start with a dash`);
  }
}

export function wholeNumber(options: Options, name: OptionName): number | undefined {
  const given = options[name];
  if (given === undefined || /^\d+$/.test(String(given))) return given === undefined ? undefined : Number(given);
  throw usageError(`--${name} takes a whole number, not "${given}"`);
}

export function indentOption(options: Options): number | string | undefined {
  return options.indent === "tab" ? "\t" : wholeNumber(options, "indent");
}
