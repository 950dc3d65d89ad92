import type { Style } from "../model/provenance/slots/note.js";
import type { Slot } from "../model/values/slot.js";
import { readJsonTolerantly } from "../parse/json/read-tolerantly.js";
import type { Outline } from "../parse/outline.js";
import type { Format } from "../parse/settings.js";
import { formatJson } from "../serialize/format/json/format.js";
import type { FormatSettings } from "../serialize/format/settings.js";
import { JsonWriter } from "../serialize/json/writer.js";
import type { Output } from "../serialize/output.js";
import { quoteFor, type Room } from "../serialize/spelling/styles.js";
import type { TextEdit } from "../serialize/text-edits.js";
import type { PrintOptions } from "../serialize/writer.js";
import type { TemplateEdit } from "./edit/template-edit.js";
import type { Reader } from "./reader.js";
import { refuseYaml } from "./refuse-yaml.js";
import type { Tree } from "./tree.js";

/** All that differs between the JSON family and YAML. Entry points choose which of them to load. */
export interface Codec<Source extends Outline = Outline> extends Reader<Source> {
  write(outline: Source, root: Slot, printing?: PrintOptions): Output;
  /** Makes a path edit in a template. It is here so that only the entry points that read templates load it. */
  editTemplate?(tree: Tree, edit: TemplateEdit): void;
  format(outlines: readonly Source[], settings: FormatSettings): TextEdit[];
  /** Whether a string can have one of the format's styles. */
  canHold(outline: Source, text: string, style: Style, room: Room): boolean;
}

// Each job is wrapped, since under Node the first use of a name loads the part of the package that has it.
export const jsonCodec: Codec = {
  read: (source, settings) => readJsonTolerantly(source, settings),
  write: (outline, root, printing) => new JsonWriter(outline, printing).writeDocument(root),
  format: (outlines, settings) => formatJson(outlines, settings),
  canHold: (_outline, _text, style) => quoteFor(style) !== undefined,
};

export type CodecFinder = (format: Format) => Codec;

export const jsonOnly: CodecFinder = (format) => (format === "yaml" ? refuseYaml() : jsonCodec);
