import { existsSync, realpathSync } from "node:fs";
import { basename, dirname, isAbsolute, join, relative, sep } from "node:path";
import { FILE_HEADERS_ONLY, formatPatch, type StructuredPatchHunk } from "diff";
import { matchLines } from "../../base/line-matching.js";
import { UNMATCHED } from "../../base/matching.js";
import { fileError } from "../../node/file-error.js";
import { usageError } from "../arguments/options.js";

/** The unchanged lines that are shown around a change. */
const CONTEXT = 3;

/** A line of a diff, with the numbers that it has or would have in the two texts. */
interface DiffLine {
  readonly sign: " " | "-" | "+";
  readonly line: string;
  readonly oldNumber: number;
  readonly newNumber: number;
}

const linesOf = (text: string): string[] => text.match(/[^\n]*\n|[^\n]+/g) ?? [];

function diffLines(before: readonly string[], after: readonly string[]): DiffLine[] {
  const rows: DiffLine[] = [];
  let old = 0;
  let now = 0;
  const add = (sign: DiffLine["sign"]): void => {
    rows.push({ sign, line: (sign === "+" ? after[now] : before[old]) ?? "", oldNumber: old + 1, newNumber: now + 1 });
    if (sign !== "+") old++;
    if (sign !== "-") now++;
  };
  for (const [index, match] of [...matchLines(before, after), before.length].entries()) {
    if (match === UNMATCHED) continue;
    while (old < match) add("-");
    while (now < index) add("+");
    if (index < after.length) add(" ");
  }
  return rows;
}

function toHunk(rows: readonly DiffLine[]): StructuredPatchHunk {
  return {
    oldStart: rows[0]?.oldNumber ?? 1,
    oldLines: rows.filter(({ sign }) => sign !== "+").length,
    newStart: rows[0]?.newNumber ?? 1,
    newLines: rows.filter(({ sign }) => sign !== "-").length,
    lines: rows.flatMap(({ sign, line }) =>
      line.endsWith("\n") ? sign + line.slice(0, -1) : [sign + line, "\\ No newline at end of file"],
    ),
  };
}

function hunksOf(rows: readonly DiffLine[]): StructuredPatchHunk[] {
  const spans: { start: number; end: number }[] = [];
  for (const [index, { sign }] of rows.entries()) {
    if (sign === " ") continue;
    const last = spans.at(-1);
    if (last && index - CONTEXT <= last.end) last.end = index + CONTEXT + 1;
    else spans.push({ start: Math.max(index - CONTEXT, 0), end: index + CONTEXT + 1 });
  }
  return spans.map(({ start, end }) => toHunk(rows.slice(start, end)));
}

/** The top of the repository around the working folder, or else that folder. */
function gitTop(): string {
  for (let folder = process.cwd(); ; folder = dirname(folder)) {
    if (existsSync(join(folder, ".git"))) return folder;
    if (folder === dirname(folder)) return process.cwd();
  }
}

/** The path without symbolic links. For a file that is yet to be created, only its folder can be resolved. */
function realName(file: string): string {
  try {
    return existsSync(file) ? realpathSync.native(file) : join(realpathSync.native(dirname(file)), basename(file));
  } catch (error) {
    throw fileError("write", file, error);
  }
}

/**
 * A file's name for `git apply`, which counts from the top of the repository, follows no links, and takes no `./` or
 * `../`.
 */
export function gitName(file: string): string {
  const top = realpathSync.native(gitTop());
  const name = relative(top, realName(file));
  const parts = name.split(sep);
  if (parts[0] === ".." || isAbsolute(name)) throw usageError(`--git needs a file inside ${top}`);
  return parts.join("/");
}

/** `before` is undefined for a new file. */
export function unifiedDiff(name: string, before: string | undefined, after: string, isGit: boolean): string {
  const hunks = hunksOf(diffLines(linesOf(before ?? ""), linesOf(after)));
  const isCreate = before === undefined;
  const oldName = isGit ? `a/${name}` : name;
  const oldFileName = isCreate ? "/dev/null" : oldName;
  const newFileName = isGit ? `b/${name}` : name;
  const patch = { oldFileName, newFileName, oldHeader: undefined, newHeader: undefined, hunks, isGit, isCreate };
  const text = formatPatch(patch, FILE_HEADERS_ONLY);
  // Without a tab after it, a name ends at its first space.
  return name.includes(" ") ? text.replace(/^(--- .*)\n(\+\+\+ .*)\n/m, "$1\t\n$2\t\n") : text;
}
