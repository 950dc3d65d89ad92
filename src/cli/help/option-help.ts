/** What the help and the completions say of each option. */

import { LIST_MODES, NULL_MODES } from "../../merge/overlay/options.js";
import { ENCODINGS, FORMATS, YAML_VERSIONS } from "../../parse/settings.js";
import { DRAFTS } from "../../schema/load/drafts.js";
import { STYLE_NAMES } from "../../serialize/format/styles.js";
import { OPTIONS, type OptionName, SHORT_NAMES } from "../arguments/options.js";
import type { Command, OptionHelp } from "../command.js";

const OPTION_HELP: Readonly<Record<OptionName, OptionHelp>> = {
  format: { text: "the format, by default that of the extension or content", choices: [...FORMATS, "jsonl"] },
  encoding: { text: "the encoding of the input", choices: ENCODINGS },
  lenient: { text: "accept templates and what other readers accept; the default without --format" },
  strict: { text: "accept only the standard" },
  tolerant: { text: "go on past faults, such as an alias whose anchor is in another file" },
  "front-matter": { text: "read only the YAML between the first --- fences; the default for Markdown" },
  "yaml-version": { text: "1.1 reads yes as true and 0644 as octal (default 1.2)", choices: YAML_VERSIONS },
  doc: { text: 'a document of a YAML stream or JSON Lines, from 0, or "all"; repeatable' },
  where: { text: "only the documents that have this value; repeatable" },
  "max-depth": { text: "the deepest nesting (default 512)" },
  "max-bytes": { text: "the largest input (default 256 MiB of JSON, 16 MiB of YAML)" },
  "max-alias-expansion": { text: "how many nodes aliases may add (default 1000000)" },
  "in-place": { text: "write the files, all or none, instead of printing" },
  overwrite: { text: "with -i, write into the same inode, which keeps mounts, hard links, owner and ACLs" },
  create: { text: "start a file that is missing, in the format of its name or of --format" },
  diff: { text: "print a unified diff, for patch -p0, instead of the result" },
  git: { text: "with --diff, write the headers that git apply takes" },
  check: { text: "write nothing; exit with 1 if a file would change" },
  aliases: { text: "for a path through a YAML alias, edit the anchor or a copy", choices: ["follow", "detach"] },
  string: { text: "take VALUE as a string" },
  json: { text: "take VALUE as JSON" },
  yaml: { text: "take VALUE as YAML, exactly as typed" },
  "from-file": { text: "take the text of this file in place of VALUE" },
  before: { text: "put the entry before this sibling" },
  after: { text: "put the entry after this sibling" },
  sorted: { text: "put a new key in its sorted place" },
  comment: { text: 'write this comment beside the value; "" removes it' },
  unique: { text: "append nothing that the list has already" },
  "if-exists": { text: "succeed where there is nothing to delete" },
  "keep-comments": { text: "leave the comments of a deleted entry in the file" },
  set: { text: "replace or add a value" },
  "set-string": { text: "replace or add a string" },
  append: { text: "add an item to a list" },
  delete: { text: "remove an entry or item" },
  keys: { text: "print the keys of a map, or the indexes of an array" },
  length: { text: "print the number of entries, items or characters" },
  type: { text: "print map, array, string, number, boolean or null" },
  paths: { text: "print the path of each match" },
  default: { text: "print this where there is no value" },
  deep: { text: "sort the maps at every depth, and no list" },
  order: { text: "put these keys first, as in name,version; the others keep their order, last or at a *" },
  by: { text: "sort a list of maps by this key or path; items without it go last" },
  lists: { text: "what to do with two lists (default replace)", choices: LIST_MODES },
  "match-by": { text: "with --lists match, the keys that name an item, as in name,port" },
  nulls: { text: "whether null is a value or deletes its key (default keep)", choices: NULL_MODES },
  "keep-existing": { text: "only add what is missing" },
  ours: { text: "settle every conflict with our version" },
  theirs: { text: "settle every conflict with their version" },
  name: { text: "the file's real name, which tells its format" },
  style: { text: "the layout to follow", choices: STYLE_NAMES },
  indent: { text: 'spaces for each level, or "tab"; 0 minifies JSON (default 2)' },
  width: { text: "keep a JSON collection on one line if it fits in this many characters" },
  eol: { text: "the line end, by default the file's first", choices: ["lf", "crlf", "cr"] },
  "sort-keys": { text: "sort the keys of every map" },
  lossy: { text: "warn about what the format cannot hold, instead of refusing" },
  ref: { text: "a schema that references may name by its $id; repeatable" },
  draft: { text: "the draft of a schema without $schema (default 7)", choices: DRAFTS },
  "skip-tagged": { text: "pass over values with a custom tag, such as !reference" },
  help: { text: "show this help" },
};

export interface FlagHelp extends OptionHelp {
  readonly name: OptionName;
  readonly short: string | undefined;
  /** The name of its value, or "" for a switch. */
  readonly value: string;
}

export function flagNamed(name: OptionName, command?: Command): FlagHelp {
  return { name, short: SHORT_NAMES[name], value: OPTIONS[name], ...(command?.ownHelp?.[name] ?? OPTION_HELP[name]) };
}

export const flagsOf = (command: Command): FlagHelp[] =>
  [...command.options, "help" as const].map((name) => flagNamed(name, command));
