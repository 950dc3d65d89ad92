/**
 * Lenient reading has no grammar of its own. It reads a copy of the text in which all that is not standard is masked,
 * and puts the outlines over the real text. A text is masked no more than it needs.
 */

import { adviceText, READ_LENIENTLY } from "../../../base/advice.js";
import { amend, OrdocError } from "../../../base/errors.js";
import { ANY_OPENER, isJsonTemplateName } from "../../detect-format.js";
import type { ReadSettings } from "../../settings.js";
import type { SourceText } from "../../source-text.js";
import type { YamlOutline } from "../outline.js";
import { readYaml } from "../read.js";
import { readTemplate } from "../template/read-template.js";
import { withRoles } from "../template/roles.js";
import { Template } from "../template/template.js";
import { blameUnclosedAction } from "../template/unclosed-action.js";
import { isValidByAccident } from "../template/valid-by-accident.js";
import { findYttActions } from "../template/ytt.js";
import { type ReadAttempt, ReadAttempts, type YamlReader } from "./attempt.js";
import { barePlaceholdersIn } from "./bare-placeholders.js";
import { mayHaveYttCode, mayHideActions } from "./first-look.js";
import { LenientOutline } from "./outline.js";

const isClean = (attempt: ReadAttempt | undefined): boolean => attempt !== undefined && attempt.faultAt === undefined;

/**
 * Looks for a template's actions in a text that has been read without regard to them, as `plain`. The text is read anew
 * if it has the code of ytt, is valid YAML only by accident, or has a bare `{{ … }}`, which YAML takes for a map.
 */
function withPlaceholders(attempts: ReadAttempts, plain: ReadAttempt): ReadAttempt {
  const { source } = attempts;
  const { text } = source;
  const { outlines = [] } = plain;
  const ytt = mayHaveYttCode(text) ? findYttActions(text, outlines) : undefined;
  const withCode = ytt && attempts.masked(new Template(text, ytt, [], "ytt"));
  if (withCode && isClean(withCode)) return withCode;
  if (!ANY_OPENER.test(text)) return plain;
  const bare = outlines.flatMap(barePlaceholdersIn);
  if (bare.length === 0 && !mayHideActions(source)) return plain;
  const templated = isClean(plain) && isValidByAccident(source, outlines, bare) ? readTemplate(attempts) : undefined;
  if (templated && isClean(templated)) return templated;
  if (bare.length === 0) return plain;
  return attempts.masked(new Template(text, withRoles(text, bare)), { isValid: true }) ?? plain;
}

/** Of two attempts, the one whose first fault comes later. What the other stopped at was then no real fault. */
function further(earlier: ReadAttempt, later: ReadAttempt | undefined): ReadAttempt {
  return later && (later.faultAt ?? Number.POSITIVE_INFINITY) >= (earlier.faultAt ?? 0) ? later : earlier;
}

const faultCount = ({ outlines }: ReadAttempt): number =>
  outlines?.reduce((count, { faults }) => count + faults.length, 0) ?? Number.POSITIVE_INFINITY;

/** Tries the text as it is, then with its departures masked, and last as a template. */
function readAnyhow(attempts: ReadAttempts, plain: ReadAttempt = attempts.asItIs()): ReadAttempt {
  const repaired = isClean(plain) ? plain : further(plain, attempts.masked());
  const result = withPlaceholders(attempts, repaired);
  if (isClean(result)) return result;
  const templated = readTemplate(attempts);
  // A broken text counts as a template only if it has fewer faults that way.
  const isNoBetter = templated?.outlines && faultCount(templated) >= faultCount(result);
  return isNoBetter ? result : (templated ?? result);
}

/** Reads the new text of a template in the way that `old` was read. Undefined if that fails. */
export function readAgain(source: SourceText, old: YamlOutline, read: YamlReader): YamlOutline[] | undefined {
  const attempts = new ReadAttempts(source, old.settings, read);
  const dialect = old.structure?.template.dialect;
  if (dialect === "json")
    return (readTemplate(attempts, dialect) ?? attempts.masked(new Template(source.text, [], [], dialect)))?.outlines;
  const wasValid = dialect === "ytt" || (old instanceof LenientOutline && old.masking.isValid);
  return ((wasValid ? undefined : readTemplate(attempts)) ?? readAnyhow(attempts)).outlines;
}

/** The error of a strict reading, with advice if a lenient one would get past it. */
function advise(error: OrdocError, source: SourceText, settings: ReadSettings, read: YamlReader): OrdocError {
  if (error.code.startsWith("MAX_")) return error;
  const attempts = new ReadAttempts(source, { ...settings, lenient: true }, read);
  // A key that is too long has this code. No mask can stand for it, but a lenient reading of the text itself accepts it.
  const mayBeLongKey = error.code === "INVALID_YAML";
  const plain = mayBeLongKey ? attempts.asItIs() : { error, faultAt: error.position?.offset ?? 0 };
  const departures = readAnyhow(attempts, plain).outlines?.flatMap((outline) => outline.departures);
  const problem = departures?.[0]?.message;
  if (problem === undefined) return error;
  return amend(error, { advice: READ_LENIENTLY }, problem + adviceText(READ_LENIENTLY));
}

/** Reads through `read`, and with the `lenient` setting also what is not standard YAML. */
export function readLeniently(source: SourceText, settings: ReadSettings, read: YamlReader = readYaml): YamlOutline[] {
  if (settings.lenient) {
    const attempts = new ReadAttempts(source, settings, read);
    const asJson = isJsonTemplateName(source.filename ?? "") ? readTemplate(attempts, "json") : undefined;
    const { outlines, error } = asJson ?? readAnyhow(attempts);
    if (!outlines) throw error && blameUnclosedAction(error, source);
    return outlines;
  }
  try {
    return read(source, settings);
  } catch (error) {
    throw error instanceof OrdocError && !settings.tolerant ? advise(error, source, settings, read) : error;
  }
}
