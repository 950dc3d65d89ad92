import { OrdocError } from "../../base/errors.js";

/** The start of each line that is neither blank nor a comment. */
const CONTENT_LINE = /^[ \t\ufeff]*([^#\s].{0,200})/gm;
const TABLE = /^\[\[?[A-Za-z_][\w."' -]*\]\]?\s*(?:#|$)/;
const ASSIGNMENT = /^[\w."'-]+[ \t]*=[ \t]*(?:["'[{]|(?:true|false|[+-]?\d[\w.:+-]*)\s*(?:#|$))/;

function startsLikeToml(text: string): boolean {
  for (const [, line = ""] of text.matchAll(CONTENT_LINE)) if (!TABLE.test(line)) return ASSIGNMENT.test(line);
  return false;
}

/** For an input whose format nothing names. TOML would pass for broken JSON, or for one long YAML string. */
export function refuseToml(text: string, filename: string): void {
  if (!/\.toml$/i.test(filename) && !startsLikeToml(text)) return;
  const reason = "This looks like TOML, and ordoc reads only JSON and YAML; if it is one of those, give --format";
  throw new OrdocError("INVALID_ARGUMENT", reason, { filename });
}
