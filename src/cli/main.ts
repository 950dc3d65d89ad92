import { type Command, Exit } from "./command.js";
import { get } from "./commands/get.js";
import { commandHelp, overview } from "./help.js";
import { parseArguments, usageError } from "./options.js";
import { print, report } from "./terminal.js";

/** Set by the build. */
declare const ORDOC_VERSION: string;

function show(text: string): Exit {
  print(text);
  return Exit.Success;
}

async function main([name, ...rest]: readonly string[]): Promise<Exit> {
  if (name === "--version") return show(`${ORDOC_VERSION}\n`);
  // Scripts call `get` in loops, and it starts sooner without the others.
  const commands: Record<string, Command> = name === "get" ? { get } : (await import("./commands/index.js")).COMMANDS;
  if (name === "--help" || name === "-h") return show(overview(commands));
  if (name === undefined || !Object.hasOwn(commands, name)) {
    const found = name === undefined ? "A command is missing" : `"${name}" is not a command`;
    throw usageError(`${found}. Start with one of ${Object.keys(commands).join(", ")}, or see --help`);
  }
  const command = commands[name] as Command;
  const [options, positionals] = parseArguments(rest, command.options);
  if (options.help) return show(commandHelp(name, command));
  const missing = command.parameters.slice(positionals.length);
  if (missing.length > 0) throw usageError(`${name} needs ${missing.join(" and ")}; see ordoc ${name} --help`);
  const files = positionals.splice(command.parameters.length);
  return command.run({ args: positionals, files: files.length > 0 ? files : ["-"], options });
}

main(process.argv.slice(2))
  .catch((error: unknown) => report(error))
  .then((exit) => {
    process.exitCode = exit;
  });
