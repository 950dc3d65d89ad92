import { usageError } from "../arguments/options.js";
import type { Command, Commands } from "../command.js";
import { type FlagHelp, flagNamed, flagsOf } from "./option-help.js";

const usage = (name: string, { parameters, rest = "[FILE...]" }: Command): string =>
  [name, ...parameters, rest].join(" ").trimEnd();

function table(rows: readonly (readonly [string, string])[]): string {
  const width = Math.max(...rows.map(([left]) => left.length));
  return rows.map(([left, right]) => `  ${left.padEnd(width)}  ${right}\n`).join("");
}

function flagRow({ name, short, value, text, choices }: FlagHelp): [string, string] {
  const spelling = `${short ? `-${short}, ` : ""}--${name} ${value}`.trimEnd();
  return [spelling, choices ? `${text}: ${choices.join(", ")}` : text];
}

const examples = (lines: readonly string[]): string =>
  `Examples:\n${lines.map((line) => `  ordoc ${line}\n`).join("")}`;

export function commandNamed(name: string | undefined, commands: Commands): Command {
  if (name === "completions") return commandNamed("completion", commands);
  const command = name !== undefined && Object.hasOwn(commands, name) ? commands[name] : undefined;
  if (command) return command;
  const found = name === undefined ? "A command is missing" : `"${name}" is not a command`;
  throw usageError(`${found}. Start with one of ${Object.keys(commands).join(", ")}, or see --help`);
}

export function commandHelp(name: string, command: Command): string {
  const options = table(flagsOf(command).map(flagRow));
  return `Usage: ordoc ${usage(name, command)}\n\n  ${command.summary}\n\nOptions:\n${options}\n${examples(command.examples)}`;
}

export function overview(commands: Commands): string {
  const entries = Object.entries(commands);
  const common = (["in-place", "diff", "check", "format", "doc", "where"] as const).map((name) => flagNamed(name));
  return `Usage: ordoc COMMAND [ARGUMENTS] [FILE...] [OPTIONS]

Reads and edits JSON, JSONC, JSON5, JSON Lines and YAML, changing only the bytes that it must.
Without a FILE, or with -, it reads standard input. A PATH is a.b[0], a["b.c"] or /a/b/0; . is the root.
A PATH with [*], [-1], [1:3], [name=app], [?@.port > 80] or ..name is a query, which can match many values.

Commands:
${table(entries.map(([name, command]) => [usage(name, command), command.summary]))}
Options of the commands that edit (ordoc help COMMAND lists all that one takes):
${table(common.map(flagRow))}
${examples(entries.slice(0, 8).flatMap(([, command]) => command.examples.slice(0, 1)))}
Exit codes: 0; 1 for a missing path, no match, a failed check, a schema fault or a conflict; 2 for bad usage or unreadable input.
`;
}
