import { firstAmbiguousScalar } from "../../document/inspect/yaml-versions.js";
import type { Site } from "../../model/values/slot.js";
import type { Outline } from "../../parse/outline.js";
import { warnOnce } from "../io/terminal.js";

const showScalar = (value: unknown): string => (typeof value === "string" ? JSON.stringify(value) : String(value));

/** Warns if the value at `site`, by default the document, means something else in YAML 1.1 and no version is known. */
export function warnOfVersions(outline: Outline, site?: Site): void {
  warnOnce("yamlVersion", () => {
    const found = firstAmbiguousScalar(outline, site);
    if (!found) return undefined;
    const meanings = `${showScalar(found.inVersion12)} in YAML 1.2 but ${showScalar(found.inVersion11)} in 1.1`;
    const message = `${found.text} is ${meanings}; choose with --yaml-version`;
    return outline.source.error({ code: "NONSTANDARD", message, offset: found.offset });
  });
}
