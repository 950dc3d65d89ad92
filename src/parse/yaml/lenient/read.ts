import type { ReadSettings } from "../../settings.js";
import type { SourceText } from "../../source-text.js";
import type { YamlOutline } from "../outline.js";
import { readYaml } from "../read.js";

type YamlReader = (source: SourceText, settings: ReadSettings) => YamlOutline[];

/** Reads through `read`, and with the `lenient` setting also what is not standard YAML. */
export function readLeniently(source: SourceText, settings: ReadSettings, read: YamlReader = readYaml): YamlOutline[] {
  return read(source, settings);
}
