import type { Outline } from "../../parse/outline.js";
import { barePlaceholdersIn } from "../../parse/yaml/lenient/bare-placeholders.js";
import type { YamlOutline } from "../../parse/yaml/outline.js";
import { warnOnce } from "../io/terminal.js";

/** Warns if strict reading has taken a `{{ … }}` for a map. */
export function warnOfBarePlaceholder(outline: Outline): void {
  if (outline.format !== "yaml" || outline.settings.lenient) return;
  warnOnce("placeholder", () => {
    const [first] = barePlaceholdersIn(outline as YamlOutline);
    const message = "This looks like a template, but is read as a map; --lenient reads it as text";
    return first && outline.source.error({ code: "NONSTANDARD", message, offset: first.from });
  });
}
