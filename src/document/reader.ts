import { readJsonPlainly } from "../parse/json/outline.js";
import type { Outline } from "../parse/outline.js";
import type { Format, ReadSettings } from "../parse/settings.js";
import type { SourceText } from "../parse/source-text.js";
import { refuseYaml } from "./refuse-yaml.js";

/** The half of a codec that `parse` needs. */
export interface Reader<Source extends Outline = Outline> {
  read(source: SourceText, settings: ReadSettings): Source[];
}

export type ReaderFinder = (format: Format) => Reader;

export const jsonReaders: ReaderFinder = (format) => (format === "yaml" ? refuseYaml() : { read: readJsonPlainly });
