import type { Command } from "./command.js";
import { OPTIONS, type OptionName, SHORT_NAMES } from "./options.js";

const usage = (name: string, { parameters, rest = "[FILE...]" }: Command): string =>
  [name, ...parameters, rest].join(" ");

function table(rows: readonly (readonly [string, string])[]): string {
  const width = Math.max(...rows.map(([left]) => left.length));
  return rows.map(([left, right]) => `  ${left.padEnd(width)}  ${right}\n`).join("");
}

function optionRow(name: OptionName): [string, string] {
  const [value, description] = OPTIONS[name];
  return [`${SHORT_NAMES[name] ? `-${SHORT_NAMES[name]}, ` : ""}--${name} ${value}`.trimEnd(), description];
}

const examples = (lines: readonly string[]): string =>
  `Examples:\n${lines.map((line) => `  ordoc ${line}\n`).join("")}`;

export function commandHelp(name: string, command: Command): string {
  const options = table(command.options.map(optionRow));
  return `Usage: ordoc ${usage(name, command)}\n\n  ${command.summary}\n\nOptions:\n${options}\n${examples(command.examples)}`;
}

export function overview(commands: Readonly<Record<string, Command>>): string {
  const entries = Object.entries(commands);
  return `Usage: ordoc COMMAND [ARGUMENTS] [FILE...] [OPTIONS]

Reads and edits JSON, JSONC, JSON5, JSON Lines and YAML, changing only the bytes that it must.
Without a FILE, or with -, it reads standard input. A PATH is a.b[0], a["b.c"] or /a/b/0; . is the root.

Commands:
${table(entries.map(([name, command]) => [usage(name, command), command.summary]))}
Common options (ordoc COMMAND --help lists all):
${table((["in-place", "diff", "check", "format", "doc"] as const).map(optionRow))}
${examples(entries.slice(0, 7).map(([, command]) => command.examples[0] as string))}
Exit codes: 0; 1 for a missing path, a failed check or a schema fault; 2 for bad usage or unreadable input.
`;
}
