/** What `merge3` and `resolve` share: the merge of three files, and the list of its conflicts. */
import { show } from "../../base/errors.js";
import { showPath } from "../../base/path.js";
import type { MergeOutcome } from "../../merge/merge3.js";
import { mergeInputs } from "../../merge/merge3.js";
import type { Conflict, Side, Three } from "../../merge/three-way/conflict.js";
import { describeType, isContainer, type JsonValue } from "../../model/values/types.js";
import { encodeFor } from "../../parse/encoding.js";
import { type Options, onlyOneOf } from "../arguments/options.js";
import { Exit } from "../command.js";
import { isDeclaredLines, readOptions } from "../io/input.js";
import { printNotice } from "../io/terminal.js";

export interface MergedFile extends MergeOutcome {
  readonly bytes: Uint8Array;
}

export const chosenSide = (options: Options): Side | undefined => onlyOneOf(options, ["ours", "theirs"]);

/**
 * The format is told by `name`, and errors call the inputs by `filenames`. With a `side`, that settles every conflict.
 */
export function mergeFiles(
  inputs: Three<Uint8Array>,
  name: string,
  filenames: Three<string>,
  options: Options,
  side: Side | undefined,
): MergedFile {
  const reading = { ...readOptions(name, options), isLines: isDeclaredLines(name, options), filenames };
  const outcome = mergeInputs(inputs, { ...reading, resolve: side });
  return { ...outcome, bytes: encodeFor(outcome.source, outcome.text) };
}

function showVersion(value: JsonValue | undefined): string {
  if (value === undefined) return "nothing";
  return isContainer(value) ? describeType(value) : show(value);
}

function conflictText({ path, document, part, ours, theirs }: Conflict): string {
  const place = showPath(path) + (document === undefined ? "" : ` of document ${document}`);
  const over = part ? `, over its ${part}` : "";
  const subject = part === "lines" ? "conflict in lines" : `conflict at ${place}${over}`;
  if (part === "order" || part === "anchor") return subject;
  const [our, their] = [showVersion(ours), showVersion(theirs)];
  return `${subject}: ${our === their ? "both sides changed it" : `we have ${our}, they have ${their}`}`;
}

export function reportConflicts(name: string, { conflicts, obstacle }: MergeOutcome): Exit {
  if (obstacle !== undefined) printNotice(`${name}: merged line by line, since ${obstacle}`);
  for (const conflict of conflicts) printNotice(`${name}: ${conflictText(conflict)}`);
  return conflicts.length > 0 ? Exit.No : Exit.Success;
}
