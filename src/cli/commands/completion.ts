import { oneOf } from "../../parse/settings.js";
import { type Command, type Commands, Exit } from "../command.js";
import { completionScript, SHELLS } from "../help/completions.js";
import { print } from "../io/terminal.js";

export const completionFor = (all: () => Commands): Command => ({
  parameters: ["SHELL"],
  rest: "",
  summary: "print the completions for bash, zsh or fish",
  options: [],
  choices: SHELLS,
  examples: ["completion fish > ~/.config/fish/completions/ordoc.fish"],
  async run({ args: [shell] }) {
    print(completionScript(oneOf("SHELL", shell, SHELLS), all()));
    return Exit.Success;
  },
});
