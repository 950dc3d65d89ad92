import { resolve as absolute } from "node:path";
import { OrdocError } from "../../base/errors.js";
import { otherSide, type Side } from "../../merge/three-way/conflict.js";
import { formatByExtension } from "../../parse/detect-format.js";
import { type Options, READING, usageError } from "../arguments/options.js";
import { type Command, Exit } from "../command.js";
import { forEachFile } from "../io/input.js";
import { readInputBytes } from "../io/load-documents.js";
import { print, printNotice } from "../io/terminal.js";
import { chosenSide, type MergedFile, mergeFiles, reportConflicts } from "../merging/conflicts.js";

const loadGit = (): Promise<typeof import("../merging/git.js")> => import("../merging/git.js");

/**
 * The files in conflict, with their stages. One that is found in a folder needs an extension of JSON or YAML; one that
 * is named does not.
 */
async function findFiles(paths: readonly (string | undefined)[]): Promise<Map<string, Set<string>>> {
  const { conflictedFiles } = await loadGit();
  const found = paths.flatMap((path) => {
    const isNamed = (file: string): boolean => path !== undefined && absolute(file) === absolute(path);
    const files = [...conflictedFiles(path)].filter(([file]) => isNamed(file) || formatByExtension(file));
    if (files.length === 0 && path !== undefined) throw usageError(`Git has no conflict in ${path}`);
    return files;
  });
  return new Map(found);
}

async function resolveFile(file: string, stages: ReadonlySet<string>, options: Options): Promise<Exit> {
  const { isAsGitLeftIt, versionsInIndex } = await loadGit();
  const { base = Buffer.alloc(0), ours, theirs } = versionsInIndex(file, stages);
  if (!ours || !theirs) {
    printNotice(
      `${file}: conflict over the whole file, which ${ours ? "they do" : "we do"} not have; choose with git add or git rm`,
    );
    return Exit.No;
  }
  const versions = { base, ours, theirs };
  const content = await readInputBytes(file, options);
  const merge = (side: Side | undefined): Promise<MergedFile> =>
    mergeFiles(versions, file, { base: file, ours: file, theirs: file }, options, side);
  const side = chosenSide(options);
  const merged = await merge(side);
  let isUnedited = content.equals(merged.bytes) || isAsGitLeftIt(file, content, versions);
  // What an earlier run wrote does not count as an edit, so --ours or --theirs may follow any run. A run without
  // either must not bring back the conflicts that one of them has settled.
  for (const earlier of side ? [undefined, otherSide(side)] : [])
    isUnedited ||= content.equals((await merge(earlier)).bytes);
  if (!isUnedited) {
    const reason = `${file} was edited or settled since the conflict, so it is left as it is; git checkout --merge ${file} undoes that`;
    throw new OrdocError("FILE_CHANGED", reason, { filename: file });
  }
  const { writeFiles } = await import("../../node/writing/staged-write.js");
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
    const conflicted = await findFiles(namesFiles ? files : [undefined]);
    if (conflicted.size === 0) printNotice("ordoc: git has no conflict in a JSON or YAML file");
    return forEachFile([...conflicted.keys()], (file) =>
      resolveFile(file, conflicted.get(file) as Set<string>, options),
    );
  },
};
