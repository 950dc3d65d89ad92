import { type Command, type Commands, Exit } from "../command.js";
import { commandHelp, commandNamed, overview } from "../help/help-text.js";
import { print } from "../io/terminal.js";

export const helpFor = (all: () => Commands): Command => ({
  parameters: [],
  rest: "[COMMAND]",
  summary: "list the commands, or the options of one",
  options: [],
  get choices() {
    return Object.keys(all());
  },
  examples: ["help set"],
  async run({ files: [name = ""], namesFiles }) {
    print(namesFiles ? commandHelp(name, commandNamed(name, all())) : overview(all()));
    return Exit.Success;
  },
});
