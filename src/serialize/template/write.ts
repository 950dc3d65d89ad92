import { OrdocError } from "../../base/errors.js";
import type { Slot } from "../../model/values/slot.js";
import type { YamlOutline } from "../../parse/yaml/outline.js";
import type { TemplateStructure } from "../../parse/yaml/template/structure.js";
import type { Output } from "../output.js";
import { CAUTIONS } from "./caution.js";
import { review } from "./review/review.js";
import { JsonTemplateWriter } from "./writers/json-writer.js";
import { type RelocatedKey, TemplateWriter } from "./writers/template-writer.js";
import { YttWriter } from "./writers/ytt-writer.js";

const WRITERS = { yaml: TemplateWriter, json: JsonTemplateWriter, ytt: YttWriter };

export interface WrittenTemplate {
  readonly out: Output;
  readonly relocatedKeys: readonly RelocatedKey[];
}

/** Writes with more and more caution until a text passes the review. If none does, throws the refusal of the first. */
export function writeTemplate(host: YamlOutline, structure: TemplateStructure, root: Slot): WrittenTemplate {
  const Writer = WRITERS[structure.template.dialect];
  const refused = new Map<string, OrdocError>();
  for (const caution of CAUTIONS) {
    const writer = new Writer(host, structure, caution);
    const out = writer.writeDocument(root);
    const text = out.toString();
    if (refused.has(text)) continue;
    try {
      review(host, writer.reportOn(root));
      return { out, relocatedKeys: writer.relocatedKeys };
    } catch (error) {
      if (!(error instanceof OrdocError)) throw error;
      refused.set(text, error);
    }
  }
  throw refused.values().next().value;
}
