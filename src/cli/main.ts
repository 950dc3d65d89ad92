import { type Command, Exit } from "./command.js";
import { commandHelp, overview } from "./help.js";
import { parseArguments, usageError } from "./options.js";
import { print, report } from "./terminal.js";

/** Set by the build. */
declare const ORDOC_VERSION: string;

/** Each loads only when it is used. */
const COMMANDS: Record<string, () => Promise<Command>> = {
  get: async () => (await import("./commands/get.js")).get,
  set: async () => (await import("./commands/set.js")).set,
  delete: async () => (await import("./commands/delete.js")).remove,
  rename: async () => (await import("./commands/rename.js")).rename,
  move: async () => (await import("./commands/move.js")).move,
  sort: async () => (await import("./commands/sort.js")).sort,
  fmt: async () => (await import("./commands/fmt.js")).fmt,
  convert: async () => (await import("./commands/convert.js")).convert,
  patch: async () => (await import("./commands/patch.js")).patch,
  diff: async () => (await import("./commands/diff.js")).diff,
  validate: async () => (await import("./commands/validate.js")).validate,
  select: async () => (await import("./commands/select.js")).select,
  rewrite: async () => (await import("./commands/rewrite.js")).rewrite,
};

function show(text: string): Exit {
  print(text);
  return Exit.Success;
}

async function main([name, ...rest]: readonly string[]): Promise<Exit> {
  if (name === "--version") return show(`${ORDOC_VERSION}\n`);
  if (name === "--help" || name === "-h") {
    const loaded = await Promise.all(Object.entries(COMMANDS).map(async ([key, load]) => [key, await load()] as const));
    return show(overview(Object.fromEntries(loaded)));
  }
  if (name === undefined || !Object.hasOwn(COMMANDS, name)) {
    const found = name === undefined ? "A command is missing" : `"${name}" is not a command`;
    throw usageError(`${found}. Start with one of ${Object.keys(COMMANDS).join(", ")}, or see --help`);
  }
  const command = await (COMMANDS[name] as () => Promise<Command>)();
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
