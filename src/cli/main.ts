import { parseArguments, usageError } from "./arguments/options.js";
import { Exit } from "./command.js";
import { get } from "./commands/get.js";
import { findCommand } from "./commands/index.js";
import { adviseFor } from "./help/advice.js";
import { displayName } from "./io/input.js";
import { print, report } from "./io/terminal.js";

/** Set by the build. */
declare const ORDOC_VERSION: string;

// With these switches, the `yaml` package prints its tokens on standard output.
delete process.env.LOG_TOKENS;
delete process.env.LOG_STREAM;

async function main([name, ...rest]: readonly string[]): Promise<Exit> {
  if (name === "--version") {
    print(`${ORDOC_VERSION}\n`);
    return Exit.Success;
  }
  if (name === "--help" || name === "-h") return main(["help"]);
  // Scripts call `get` in loops, so it starts without the other commands.
  const command = name === "get" ? get : findCommand(name);
  const { options, positionals, afterOptions } = parseArguments(String(name), rest, command.options);
  if (options.help) return main(["help", String(name)]);
  const takesValue = options["from-file"] === undefined;
  const parameters = command.parameters.filter((parameter) => takesValue || parameter !== "VALUE");
  const missing = parameters.slice(positionals.length);
  if (missing.length > 0) throw usageError(`${name} needs ${missing.join(" and ")}; see ordoc help ${name}`);
  const files = positionals.splice(parameters.length);
  const namesFiles = files.length > 0;
  const inputs = namesFiles ? files : ["-"];
  adviseFor(command, inputs.map(displayName));
  return command.run({
    parameters,
    args: positionals,
    files: inputs,
    namesFiles,
    afterOptions,
    options,
  });
}

main(process.argv.slice(2))
  .catch((error: unknown) => report(error))
  .then((exit) => {
    process.exitCode = exit;
  });
