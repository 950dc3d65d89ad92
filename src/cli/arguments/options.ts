import { parseArgs } from "node:util";
import { OrdocError } from "../../base/errors.js";
import { oneOf } from "../../parse/settings.js";

/**
 * The name of each option's value, or "" for a switch. Their help is apart, in `option-help.ts`, so that `get` need not
 * load it.
 */
export const OPTIONS = {
  format: "NAME",
  encoding: "NAME",
  lenient: "",
  strict: "",
  tolerant: "",
  "front-matter": "",
  "yaml-version": "VERSION",
  doc: "N",
  where: "PATH=VALUE",
  "max-depth": "N",
  "max-bytes": "N",
  "max-alias-expansion": "N",
  "in-place": "",
  overwrite: "",
  create: "",
  diff: "",
  git: "",
  check: "",
  aliases: "MODE",
  string: "",
  json: "",
  yaml: "",
  "from-file": "FILE",
  before: "KEY",
  after: "KEY",
  sorted: "",
  comment: "TEXT",
  unique: "",
  "if-exists": "",
  "keep-comments": "",
  set: "PATH=VALUE",
  "set-string": "PATH=VALUE",
  append: "PATH=VALUE",
  delete: "PATH",
  keys: "",
  length: "",
  type: "",
  paths: "",
  default: "VALUE",
  deep: "",
  order: "KEYS",
  by: "KEY",
  lists: "MODE",
  "match-by": "KEYS",
  nulls: "MODE",
  "keep-existing": "",
  ours: "",
  theirs: "",
  name: "FILE",
  style: "NAME",
  indent: "N",
  width: "N",
  eol: "NAME",
  "sort-keys": "",
  lossy: "",
  ref: "FILE",
  draft: "NAME",
  "skip-tagged": "",
  help: "",
} as const;

export type OptionName = keyof typeof OPTIONS;

/** The last value of each option, and in `given` all of them in their order. */
export type Options = { readonly [Name in OptionName]?: (typeof OPTIONS)[Name] extends "" ? boolean : string } & {
  readonly given?: readonly GivenOption[];
};

export interface GivenOption {
  readonly name: string;
  readonly value: string;
}

export const SHORT_NAMES: Partial<Record<OptionName, string>> = { "in-place": "i", help: "h" };

// The groups of options that several commands take.
const LIMITS: readonly OptionName[] = ["max-depth", "max-bytes", "max-alias-expansion"];
export const READING: readonly OptionName[] = [
  "format",
  "encoding",
  "lenient",
  "strict",
  "front-matter",
  "yaml-version",
  ...LIMITS,
];
export const CHOOSING: readonly OptionName[] = ["doc", "where"];
export const OUTPUT: readonly OptionName[] = ["in-place", "overwrite", "diff", "git", "check"];
export const EDITING: readonly OptionName[] = [...OUTPUT, ...CHOOSING, "aliases", "tolerant", ...READING];

export const usageError = (reason: string): OrdocError => new OrdocError("INVALID_ARGUMENT", reason);

/** Put before a negative number, so that `parseArgs` does not take it for an option. No real argument can hold it. */
const SHIELD = "\0";

const unshield = (text: string): string => text.replace(SHIELD, "");

interface Arguments {
  readonly options: Options;
  readonly positionals: string[];
  /** The indexes of the positionals that come right after an option. */
  readonly afterOptions: ReadonlySet<number>;
}

/** Whether some command takes `flag`, such as `--diff` or `-i`. */
const isFlag = (flag: string): boolean =>
  Object.keys(OPTIONS).some((name) => flag === `--${name}`) ||
  Object.values(SHORT_NAMES).some((short) => flag === `-${short}`);

export function parseArguments(command: string, args: readonly string[], names: readonly OptionName[]): Arguments {
  const config = [...names, "help" as const].map((name) => {
    const short = SHORT_NAMES[name];
    return [name, { type: OPTIONS[name] === "" ? "boolean" : "string", ...(short && { short }) }] as const;
  });
  try {
    const { tokens, positionals } = parseArgs({
      args: args.map((arg) => (/^-[\d.]/.test(arg) ? SHIELD + arg : arg)),
      options: Object.fromEntries(config),
      allowPositionals: true,
      tokens: true,
    });
    const last: Record<string, string | boolean> = {};
    const given: GivenOption[] = [];
    const afterOptions = new Set<number>();
    let count = 0;
    for (const token of tokens) {
      if (token.kind === "positional") count++;
      if (token.kind !== "option") continue;
      afterOptions.add(count);
      const value = token.value === undefined ? undefined : unshield(token.value);
      last[token.name] = value ?? true;
      if (value !== undefined) given.push({ name: token.name, value });
    }
    return { options: { ...last, given }, positionals: positionals.map(unshield), afterOptions };
  } catch (error) {
    const [sentence] = (error as Error).message.split(/\.\s/);
    const flag = /^Unknown option '(.+)'$/.exec(sentence ?? "")?.[1];
    if (flag && isFlag(flag)) throw usageError(`${command} has no option ${flag}; see ordoc help ${command}`);
    throw usageError(`${sentence}. See --help, and put "--" before arguments that start with a dash`);
  }
}

/** Every value of an option that may be repeated. */
export const allValues = ({ given = [] }: Options, wanted: OptionName): string[] =>
  given.filter(({ name }) => name === wanted).map(({ value }) => value);

/** Which of several switches is given, if any. Refuses two. */
export function onlyOneOf<Name extends OptionName>(options: Options, names: readonly Name[]): Name | undefined {
  const [first, second] = names.filter((name) => options[name]);
  if (second) throw usageError(`Give --${first} or --${second}, not both`);
  return first;
}

/** The value of an option that takes one of a few words, if it is given. */
export function oneOfOption<const Word extends string>(
  options: Options,
  name: OptionName,
  words: readonly Word[],
): Word | undefined {
  return options[name] === undefined ? undefined : oneOf(`--${name}`, options[name], words);
}

/** The keys of an option such as `--order a,b`, which may also be repeated. */
export const listedKeys = (options: Options, name: OptionName): string[] =>
  allValues(options, name).flatMap((list) => list.split(",").map((key) => key.trim()));

export function wholeNumber(options: Options, name: OptionName): number | undefined {
  const given = options[name];
  if (given === undefined) return undefined;
  if (/^\d+$/.test(String(given))) return Number(given);
  throw usageError(`--${name} takes a whole number, not "${given}"`);
}

export function indentOption(options: Options): number | string | undefined {
  return options.indent === "tab" ? "\t" : wholeNumber(options, "indent");
}
