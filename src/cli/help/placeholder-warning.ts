import { OrdocError } from "../../base/errors.js";
import type { Outline } from "../../parse/outline.js";
import type { YamlOutline } from "../../parse/yaml/outline.js";
import { barePlaceholdersIn } from "../../parse/yaml/template/bare.js";
import { Colour, report } from "../io/terminal.js";

let hasWarned = false;

/** Warns, once in a run, if strict reading has taken a `{{ … }}` for a map. */
export function warnOfBarePlaceholder(outline: Outline): void {
  if (hasWarned || outline.format !== "yaml" || outline.settings.lenient) return;
  const [first] = barePlaceholdersIn(outline as YamlOutline);
  if (!first) return;
  hasWarned = true;
  const message = "warning: This looks like a template, but is read as a map; --lenient reads it as text";
  report(outline.source.locate(new OrdocError("NONSTANDARD", message), first.from), undefined, Colour.Yellow);
}
