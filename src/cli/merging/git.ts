/** What git knows of the files that it has left in conflict. */
import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { OrdocError } from "../../base/errors.js";
import { mapThree, type Three } from "../../merge/three-way/conflict.js";

/** The numbers under which git's index keeps the versions of a file in conflict. */
const STAGES: Three<string> = { base: "1", ours: "2", theirs: "3" };

function runGit(args: readonly string[]): { status: number | null; stdout: Buffer; stderr: Buffer } {
  const result = spawnSync("git", args, { maxBuffer: Number.POSITIVE_INFINITY });
  if (result.error) throw new OrdocError("FILE_ERROR", `Cannot run git: ${result.error.message}`);
  return result;
}

function git(...args: string[]): Buffer {
  const { status, stdout, stderr } = runGit(args);
  if (status === 0) return stdout;
  throw new OrdocError("FILE_ERROR", `git ${args[0]} failed: ${stderr.toString().trim().split("\n")[0]}`);
}

/** Each ordinary file in conflict at or below `path`, or in the whole repository, with the stages that it has. */
export function conflictedFiles(path: string | undefined): Map<string, Set<string>> {
  const files = new Map<string, Set<string>>();
  const listing = git("ls-files", "--unmerged", "-z", "--", path === undefined ? ":/" : `:(literal)${path}`);
  for (const [, stage = "", file = ""] of listing.toString().matchAll(/(?:^|\0)100\d+ \w+ (\d)\t([^\0]+)/g)) {
    files.set(file, (files.get(file) ?? new Set<string>()).add(stage));
  }
  return files;
}

/** The arguments that print a file of a tree or stage as a checkout would write it, line ends included. */
const showing = (tree: string, file: string): string[] => ["cat-file", "--filters", `${tree}:./${file}`];

/** Undefined for a version that does not have the file. */
export function versionsInIndex(file: string, stages: ReadonlySet<string>): Three<Buffer | undefined> {
  return mapThree(STAGES, (stage) => (stages.has(stage) ? git(...showing(`:${stage}`, file)) : undefined));
}

/** One conflict between markers. Its groups are our lines and theirs; those of the base, if shown, are skipped. */
const HUNK =
  /^<{7,}(?: .*)?\r?\n([\s\S]*?)(?:^\|{7,}(?: .*)?\r?\n[\s\S]*?)?^={7,}\r?\n([\s\S]*?)^>{7,}(?: .*)?(?:\r?\n|$)/gm;

/**
 * A text with our side of each conflict, followed by it with theirs. That does not depend on the markers' style or
 * labels.
 */
function bothSides(bytes: Buffer): string {
  const text = bytes.toString("latin1");
  return `${text.replace(HUNK, "$1")}\0${text.replace(HUNK, "$2")}`.replaceAll("\r\n", "\n");
}

/**
 * The texts that git may have written for the conflict. It records its result only since 2.38, and not for every
 * command, so the merge is also repeated with each algorithm that it may have used.
 */
function* mergesByGit(file: string, versions: Three<Buffer>): Generator<Buffer> {
  const recorded = runGit(showing("AUTO_MERGE", file));
  if (recorded.status === 0) yield recorded.stdout;
  const folder = mkdtempSync(join(tmpdir(), "ordoc-"));
  try {
    const paths = mapThree(versions, (bytes, version) => {
      writeFileSync(join(folder, version), bytes);
      return join(folder, version);
    });
    for (const flags of [[], ["--diff-algorithm=histogram"]]) {
      const { stdout } = runGit(["merge-file", "--stdout", ...flags, paths.ours, paths.base, paths.theirs]);
      if (stdout.length > 0) yield stdout;
    }
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/** Whether a file still has what git wrote when it met the conflict. */
export function isAsGitLeftIt(file: string, content: Buffer, versions: Three<Buffer>): boolean {
  const sides = bothSides(content);
  for (const merged of mergesByGit(file, versions)) if (bothSides(merged) === sides) return true;
  return false;
}
