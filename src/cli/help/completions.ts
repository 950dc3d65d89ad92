/** Completion scripts for shells, made from the tables that the help is made from. */
import type { Command, Commands } from "../command.js";
import { type FlagHelp, flagsOf } from "./option-help.js";

const quote = (text: string): string => `'${text.replaceAll("'", "'\\''")}'`;

const spellings = ({ name, short }: FlagHelp): string[] => (short ? [`-${short}`, `--${name}`] : [`--${name}`]);

function bashCase(name: string, command: Command): string {
  const flags = flagsOf(command);
  const values = flags
    .filter(({ value }) => value !== "")
    .map(({ name, value, choices = [] }) => {
      const action = value === "FILE" ? "return" : `_ordoc_offer ${quote(choices.join(" "))}; return`;
      return `        --${name}) ${action} ;;\n`;
    });
  const first = command.choices ? `        ${name}) _ordoc_offer ${quote(command.choices.join(" "))}; return ;;\n` : "";
  return `    ${name})
      case $previous in
${values.join("")}${first}      esac
      flags=${quote(flags.flatMap(spellings).join(" "))} ;;
`;
}

const bash = (commands: Commands): string => `_ordoc_offer() {
  COMPREPLY=($(compgen -W "$1" -- "$current"))
  compopt +o default 2>/dev/null
}

_ordoc() {
  local current=\${COMP_WORDS[COMP_CWORD]} previous=\${COMP_WORDS[COMP_CWORD-1]} flags=
  COMPREPLY=()
  if [[ $current == = ]]; then current=; elif [[ $previous == = ]]; then previous=\${COMP_WORDS[COMP_CWORD-2]}; fi
  if ((COMP_CWORD == 1)); then
    _ordoc_offer ${quote([...Object.keys(commands), "--help", "--version"].join(" "))}
    return
  fi
  case \${COMP_WORDS[1]} in
${Object.entries(commands)
  .map(([name, command]) => bashCase(name, command))
  .join("")}  esac
  if [[ $current == -* ]]; then _ordoc_offer "$flags"; fi
}

complete -o default -F _ordoc ordoc
`;

function zshAction({ value, choices }: FlagHelp): string {
  if (choices) return `(${choices.join(" ")})`;
  return value === "FILE" ? "_files" : " ";
}

function zshSpecs(flag: FlagHelp): string[] {
  const { value, text } = flag;
  const description = `[${text.replace(/[[\]:]/g, "\\$&")}]`;
  return spellings(flag).map((spelling) =>
    value === "" ? spelling + description : `*${spelling}=${description}:${value}:${zshAction(flag)}`,
  );
}

function zshCase(name: string, command: Command): string {
  const first = command.choices ? [`1:argument:(${command.choices.join(" ")})`] : [];
  const specs = [...flagsOf(command).flatMap(zshSpecs), ...first, "*:file:_files"];
  return `    ${name}) _arguments -S \\\n${specs.map((spec) => `      ${quote(spec)}`).join(" \\\n")} ;;\n`;
}

function zsh(commands: Commands): string {
  const entries = Object.entries(commands);
  return `#compdef ordoc

_ordoc() {
  local -a ordoc_commands=(
${entries.map(([name, { summary }]) => `    ${quote(`${name}:${summary}`)}\n`).join("")}  )
  if ((CURRENT == 2)); then
    _describe command ordoc_commands
    return
  fi
  shift words
  ((CURRENT--))
  case $words[1] in
${entries.map(([name, command]) => zshCase(name, command)).join("")}  esac
}

if [[ $funcstack[1] == _ordoc ]]; then _ordoc "$@"; else compdef _ordoc ordoc; fi
`;
}

function fishOption({ name, short, value, choices, text }: FlagHelp): string {
  const parts = [`-l ${name}`];
  if (short) parts.push(`-s ${short}`);
  if (value !== "") parts.push(value === "FILE" ? "-r" : "-x");
  if (choices) parts.push(`-a ${quote(choices.join(" "))}`);
  return `${parts.join(" ")} -d ${quote(text)}`;
}

function fishLines([name, command]: [string, Command]): string[] {
  const first = command.choices ? [`-n '__fish_is_nth_token 2' -f -a ${quote(command.choices.join(" "))}`] : [];
  return [
    `-n __fish_use_subcommand -f -a ${name} -d ${quote(command.summary)}`,
    ...[...flagsOf(command).map(fishOption), ...first].map((line) => `-n '__ordoc_is ${name}' ${line}`),
  ];
}

const fish = (commands: Commands): string => `function __ordoc_is
  set -l words (commandline -opc)
  test "$words[2]" = $argv[1]
end

${Object.entries(commands)
  .flatMap(fishLines)
  .map((line) => `complete -c ordoc ${line}\n`)
  .join("")}`;

export const SHELLS = ["bash", "zsh", "fish"] as const;

export const completionScript = (shell: (typeof SHELLS)[number], commands: Commands): string =>
  ({ bash, zsh, fish })[shell](commands);
