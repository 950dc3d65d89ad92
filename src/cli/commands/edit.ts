import { EDITING, type GivenOption, type OptionName, type Options, usageError } from "../arguments/options.js";
import { readPathArgument, splitAssignment } from "../arguments/path-argument.js";
import { typeValue } from "../arguments/value-argument.js";
import type { Command } from "../command.js";
import { editDocuments } from "../editing/edit-documents.js";
import { appending, type DocumentEdit, deleting, setting } from "../editing/path-edits.js";

const EDIT_OPTIONS: readonly OptionName[] = ["set", "set-string", "append", "delete"];

function readEdit({ name, value: argument }: GivenOption, options: Options): DocumentEdit {
  if (name === "delete") return deleting(readPathArgument(argument), options);
  const parts = splitAssignment(argument);
  if (!parts?.path) throw usageError(`--${name} takes PATH=VALUE, not "${argument}"`);
  const path = readPathArgument(parts.path);
  const value = typeValue(parts.value, name === "set-string" ? "string" : "guess");
  return name === "append" ? appending(path, value, options) : setting(path, value, options);
}

export const edit: Command = {
  parameters: [],
  summary: "make any number of edits in their order, with one read and one write",
  options: [...EDIT_OPTIONS, "sorted", "unique", "if-exists", "keep-comments", "create", ...EDITING],
  ownHelp: { sorted: { text: "put the new keys of --set and --set-string in their sorted places" } },
  examples: ["edit --set replicas=3 --set-string image.tag=2.10 --delete debug -i values.yaml"],
  async run(invocation) {
    const { options } = invocation;
    const given = options.given?.filter(({ name }) => EDIT_OPTIONS.some((verb) => verb === name)) ?? [];
    if (given.length === 0) throw usageError(`edit needs at least one of --${EDIT_OPTIONS.join(", --")}`);
    return editDocuments(
      invocation,
      given.map((option) => readEdit(option, options)),
    );
  },
};
