import type { ReadSettings } from "../../settings.js";
import type { SourceText } from "../../source-text.js";
import type { YamlOutline } from "../outline.js";
import { readYaml } from "../read.js";

/** Reads YAML, and with the `tolerant` setting keeps what a broken line costs to that line. */
export function readTolerantly(source: SourceText, settings: ReadSettings): YamlOutline[] {
  return readYaml(source, settings);
}
