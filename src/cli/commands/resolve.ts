import { resolve as absolute } from "node:path";
import { OrdocError } from "../../base/errors.js";
import { otherSide, type Side } from "../../merge/three-way/conflict.js";
import { writeFiles } from "../../node/writing/staged-write.js";
import { formatByExtension } from "../../parse/detect-format.js";
import { type Options, READING, usageError } from "../arguments/options.js";
import { type Command, Exit } from "../command.js";
import { forEachFile } from "../io/input.js";
import { readInputBytes } from "../io/load-documents.js";
import { print, printNotice } from "../io/terminal.js";
import { chosenSide, type MergedFile, mergeFiles, reportConflicts } from "../merging/conflicts.js";
import { conflictedFiles, isAsGitLeftIt, versionsInIndex } from "../merging/git.js";

/**
 * The files in conflict, with their stages. One that is found in a folder needs an extension of JSON or YAML; one that
 * is named does not.
 */
function findFiles(paths: readonly (string | undefined)[]): Map<string, Set<string>> {
  const found = paths.flatMap((path) => {
    const isNamed = (file: string): boolean => path !== undefined && absolute(file) === absolute(path);
    const files = [...conflictedFiles(path)].filter(([file]) => isNamed(file) || formatByExtension(file));
    if (files.length === 0 && path !== undefined) throw usageError(`Git has no conflict in ${path}`);
    return files;
  });
  return new Map(found);
}

async function resolveFile(file: string, stages: ReadonlySet<string>, options: Options): Promise<Exit> {
  const { base = Buffer.alloc(0), ours, theirs } = versionsInIndex(file, stages);
  if (!ours || !theirs) {
    printNotice(
      `${file}: conflict over the whole file, which ${ours ? "they do" : "we do"} not have; choose with git add or git rm`,
    );
    return Exit.No;
  }
  const versions = { base, ours, theirs };
  const content = await readInputBytes(file, options);
  const merge = (side: Side | undefined): MergedFile =>
    mergeFiles(versions, file, { base: file, ours: file, theirs: file }, options, side);
  const side = chosenSide(options);
  const merged = merge(side);
  let isUnedited = content.equals(merged.bytes) || isAsGitLeftIt(file, content, versions);
  // What an earlier run wrote does not count as an edit, so --ours or --theirs may follow any run. A run without
  // either must not bring back the conflicts that one of them has settled.
  for (const earlier of side ? [undefined, otherSide(side)] : []) isUnedited ||= content.equals(merge(earlier).bytes);
  if (!isUnedited) {
    const reason = `${file} was edited or settled since the conflict, so it is left as it is; git checkout --merge ${file} undoes that`;
    throw new OrdocError("FILE_CHANGED", reason, { filename: file });
  }
  await writeFiles([{ path: file, bytes: merged.bytes, expected: content }], options);
  if (merged.conflicts.length === 0) print(`${file}: merged; check it, and stage it with git add\n`);
  return reportConflicts(file, merged);
}

export const resolve: Command = {
  parameters: [],
  summary: "merge the files that git left in conflict, by default all JSON and YAML; stages nothing",
  options: ["ours", "theirs", "overwrite", ...READING],
  ownHelp: { overwrite: { text: "write into the same inode, which keeps mounts, hard links, owner and ACLs" } },
  examples: ["resolve", "resolve package.json --theirs"],
  async run({ files, namesFiles, options }) {
    const conflicted = findFiles(namesFiles ? files : [undefined]);
    if (conflicted.size === 0) printNotice("ordoc: git has no conflict in a JSON or YAML file");
    return forEachFile([...conflicted.keys()], (file) =>
      resolveFile(file, conflicted.get(file) as Set<string>, options),
    );
  },
};
