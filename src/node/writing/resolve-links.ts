import { readlink, realpath } from "node:fs/promises";
import { basename, dirname, isAbsolute, join, sep } from "node:path";
import { unlessMissing } from "../file-error.js";

/** The file that `path` leads to through symbolic links, even one that does not exist yet. */
export async function resolveLinks(path: string): Promise<string> {
  // Only a folder has a name that ends in a slash, and no folder is created.
  if (path.endsWith("/") || path.endsWith(sep)) return realpath(path);
  const real = await unlessMissing(realpath(path));
  if (real !== undefined) return real;
  const folder = await realpath(dirname(path));
  const link = await unlessMissing(readlink(path));
  if (link === undefined) return join(folder, basename(path));
  // `join` would cancel `dir/..`, which leads elsewhere if `dir` is a link too.
  return resolveLinks(isAbsolute(link) ? link : folder + sep + link);
}
