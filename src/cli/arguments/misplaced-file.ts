/**
 * Notices an argument that the shell has dropped, such as an empty variable, so that a file's name has taken its place.
 */
import { fstatSync, statSync } from "node:fs";
import { formatByExtension, isMarkdownName } from "../../parse/detect-format.js";
import type { Invocation } from "../command.js";
import { warn } from "../io/terminal.js";
import { usageError } from "./options.js";

export function isExistingFile(name: string): boolean {
  try {
    return statSync(name).isFile();
  } catch {
    return false;
  }
}

/** Whether reading standard input would wait for someone to type a document. */
export const wouldWaitForTyping = ({ namesFiles }: Invocation): boolean =>
  !namesFiles && fstatSync(0).isCharacterDevice() && process.stdin.isTTY === true;

/**
 * In `set a $EMPTY f.yaml` the file has moved up into the place of VALUE. Call this when standard input turns out to
 * have no document, since `cat a.yaml | ordoc set extends base.yaml` is sound.
 */
export function refuseFileAsArgument({ parameters, args, namesFiles }: Invocation): void {
  const name = parameters.at(-1);
  const last = args.at(-1) ?? "";
  if (namesFiles || name === "PATCH" || !isExistingFile(last)) return;
  throw usageError(
    `${name} is missing: the file ${last} stands in its place, and there is no other input. Put a variable that may be empty in quotes`,
  );
}

const isDocumentName = (name: string): boolean => formatByExtension(name) !== undefined || isMarkdownName(name);

/**
 * Checks a VALUE that is the name of a document file. An option beside it tells what was meant:
 *
 *     set a f.yaml -i g.yaml    the name is the value
 *     set a -i f.yaml g.yaml    the value is missing, which is refused
 *     set a f.yaml g.yaml       it may be either, which gets a warning
 */
export function checkFileAsValue(value: string, { args, files, afterOptions }: Invocation): void {
  const isSetApart = afterOptions.has(args.length);
  const isNamedLikeTheFiles = isDocumentName(value) && files.some(isDocumentName);
  if (isSetApart || !isNamedLikeTheFiles || !isExistingFile(value)) return;
  const advice = "Put a variable that may be empty in quotes, or give --string if this name is the value";
  if (afterOptions.has(args.length - 1))
    throw usageError(`VALUE is missing: the file ${value} stands in its place. ${advice}`);
  warn(`the name of the file ${value} is taken as VALUE. ${advice}`);
}
