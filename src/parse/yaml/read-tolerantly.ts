import type { ReadSettings } from "../settings.js";
import type { SourceText } from "../source-text.js";
import type { YamlOutline } from "./outline.js";
import { readYaml, syntaxFaults } from "./read.js";
import { readRepairedYaml } from "./tolerant/read-repaired.js";

/** Reads YAML. With the `tolerant` setting, a broken line is repaired so that it does not spoil the lines around it. */
export function readYamlTolerantly(source: SourceText, settings: ReadSettings): YamlOutline[] {
  const outlines = readYaml(source, settings);
  const isBroken = settings.tolerant && syntaxFaults(outlines).length > 0;
  return isBroken ? readRepairedYaml(source, settings, outlines) : outlines;
}
