import { writeFiles } from "../../node/writing/staged-write.js";
import { READING, usageError } from "../arguments/options.js";
import type { Command } from "../command.js";
import { checkOutputOptions } from "../io/change-files.js";
import { displayName, refuseStdinTwice } from "../io/input.js";
import { readInputBytes } from "../io/load-documents.js";
import { print } from "../io/terminal.js";
import { chosenSide, mergeFiles, reportConflicts } from "../merging/conflicts.js";

export const merge3: Command = {
  parameters: ["BASE", "OURS", "THEIRS"],
  rest: "",
  summary: "merge the changes that two files made to a third; exit with 1 on a conflict",
  options: ["ours", "theirs", "name", "in-place", "overwrite", ...READING],
  ownHelp: { "in-place": { text: "write OURS instead of printing" } },
  examples: ["merge3 -i defaults-1.0.yaml config.yaml defaults-2.0.yaml", "merge3 %O %A %B -i --name=%P"],
  async run(invocation) {
    const { args, namesFiles, options } = invocation;
    const [base = "", ours = "", theirs = ""] = args;
    if (namesFiles) throw usageError("merge3 takes exactly three files");
    refuseStdinTwice(args);
    checkOutputOptions({ ...invocation, files: [ours] });
    const read = (file: string): Promise<Buffer> => readInputBytes(file, options);
    const inputs = { base: await read(base), ours: await read(ours), theirs: await read(theirs) };
    const name = options.name ?? (ours === "-" ? theirs : ours);
    // As git's merge driver, the command gets temporary files, so messages use --name if that is given.
    const nameOf = (file: string): string => options.name ?? displayName(file);
    const filenames = { base: nameOf(base), ours: nameOf(ours), theirs: nameOf(theirs) };
    const merged = mergeFiles(inputs, name, filenames, options, chosenSide(options));
    if (options["in-place"]) {
      await writeFiles([{ path: ours, bytes: merged.bytes, expected: inputs.ours }], options);
    }
    // Printing comes last, since a closed pipe ends the process.
    process.exitCode = reportConflicts(nameOf(ours), merged);
    if (!options["in-place"]) print(merged.text, () => merged.bytes);
    return process.exitCode;
  },
};
