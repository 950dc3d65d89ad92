/** A file that is missing, and that an edit may start. */
import { existsSync, statSync } from "node:fs";
import { dirname } from "node:path";
import { advised, CREATE_FILE, NAME_FORMAT } from "../base/advice.js";
import { amend, OrdocError } from "../base/errors.js";
import { declaredFormat, readOutlines } from "../document/read.js";
import type { Reader } from "../document/reader.js";
import { allFormats } from "../document/yaml-codec.js";
import { JsonOutline } from "../parse/json/outline.js";
import { NO_NODE } from "../parse/nodes.js";
import type { Outline } from "../parse/outline.js";
import type { Format, UnmarshalOptions } from "../parse/settings.js";
import { systemCode } from "./file-error.js";

/** Any other trouble with the path is left for reading to report. */
export function isMissing(path: string): boolean {
  try {
    statSync(path);
    return false;
  } catch (error) {
    return systemCode(error) === "ENOENT";
  }
}

/** Adds the advice to use `create` to the error of reading a missing file, unless its folder is missing too. */
export function withCreateAdvice(error: unknown, path: string): unknown {
  const isFileMissing = error instanceof OrdocError && error.filename === path && systemCode(error.cause) === "ENOENT";
  if (!isFileMissing || path === "" || !existsSync(dirname(path))) return error;
  const { message, advice } = advised(error.reason, CREATE_FILE);
  return amend(error, { advice }, message);
}

/** There is no content to tell the format by, and a guess could put YAML into a `.babelrc`. */
function formatOfNewFile(options: UnmarshalOptions): Format {
  const format = declaredFormat(options)?.format;
  if (format) return format;
  const { filename } = options;
  const { message, advice } = advised(`Cannot create ${filename}: its name does not tell the format`, NAME_FORMAT);
  throw new OrdocError("FILE_ERROR", message, { filename, advice });
}

/** Strict JSON and JSON5 have no empty text, so their readers would refuse one. */
const emptyJsonReader: Reader = {
  read(source, settings) {
    const format = settings.mayBeStrict ? "json" : settings.format;
    const nodes = new Int32Array();
    return [new JsonOutline({ source, settings, format, nodes, root: NO_NODE, from: 0, to: 0, faults: [] })];
  },
};

/** The empty document of a new file. With `isLines`, JSON is written on one line. */
export function outlineOfNewFile(options: UnmarshalOptions, isLines: boolean): Outline {
  const reader = formatOfNewFile(options) === "yaml" ? allFormats("yaml") : emptyJsonReader;
  return readOutlines(() => reader, new Uint8Array(), options, { many: isLines, allowsTolerant: true })[0];
}
