import { OrdocError } from "../base/errors.js";

const CAUSES: Record<string, string> = {
  ENOENT: "there is no such file or folder",
  EISDIR: "it is a folder",
  ENOTDIR: "a part of its path is not a folder",
  EACCES: "permission is denied",
  EPERM: "the operation is not permitted",
  ENOSPC: "the disk is full",
  EFBIG: "it would be larger than the system allows",
  EROFS: "the file system is read-only",
  ELOOP: "its symbolic links form a loop",
};

export const systemCode = (error: unknown): string | undefined => (error as { code?: string } | undefined)?.code;

/** Gives an error of the operating system a code of ours. It stays available as `cause`. */
export function fileError(verb: "read" | "write", filename: string, cause: unknown): OrdocError {
  if (cause instanceof OrdocError) return cause;
  const why = CAUSES[systemCode(cause) ?? ""] ?? (cause as Error).message;
  return new OrdocError("FILE_ERROR", `Cannot ${verb} ${filename}: ${why}`, { filename, cause });
}

export async function unlessMissing<Result>(pending: Promise<Result>): Promise<Result | undefined> {
  try {
    return await pending;
  } catch (error) {
    if (systemCode(error) === "ENOENT") return undefined;
    throw error;
  }
}
