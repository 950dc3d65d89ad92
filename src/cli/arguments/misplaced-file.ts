import { fstatSync, statSync } from "node:fs";
import { formatByExtension, isMarkdownName } from "../../parse/detect-format.js";
import type { Invocation } from "../command.js";
import { printNotice } from "../io/terminal.js";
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
 * In `set a $EMPTY -i f.yaml g.yaml` the first file has moved up, and in `set a f.yaml -i g.yaml` it is meant as VALUE.
 * Without an option beside it, it may be either.
 */
export function checkFileAsValue(value: string, { args, files, afterOptions }: Invocation): void {
  const isSetApart = afterOptions.has(args.length);
  if (isSetApart || !isDocumentName(value) || !files.some(isDocumentName) || !isExistingFile(value)) return;
  const advice = "Put a variable that may be empty in quotes, or give --string if this name is the value";
  if (afterOptions.has(args.length - 1))
    throw usageError(`VALUE is missing: the file ${value} stands in its place. ${advice}`);
  printNotice(`ordoc: warning: the name of the file ${value} is taken as VALUE. ${advice}`);
}
