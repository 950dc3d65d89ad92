import { readYamlOrFrontMatter } from "../parse/yaml/front-matter.js";
import type { YamlOutline } from "../parse/yaml/outline.js";
import { readYamlTolerantly } from "../parse/yaml/read-tolerantly.js";
import { formatYaml } from "../serialize/format/yaml/format.js";
import { writeTemplate } from "../serialize/template/write.js";
import { canHold } from "../serialize/yaml/strings.js";
import { YamlWriter } from "../serialize/yaml/writer.js";
import { type Codec, type CodecFinder, jsonCodec } from "./codec.js";
import { editTemplate } from "./edit/template-edit.js";

// Each job is wrapped for the same reason as in `jsonCodec`.
const yamlCodec: Codec<YamlOutline> = {
  read: (source, settings) => readYamlOrFrontMatter(source, settings, readYamlTolerantly),
  write: (outline, root, printing) => {
    const { structure } = outline;
    return structure
      ? writeTemplate(outline, structure, root).out
      : new YamlWriter(outline, printing).writeDocument(root);
  },
  editTemplate: (tree, edit) => editTemplate(tree, edit),
  format: (outlines, settings) => formatYaml(outlines, settings),
  canHold: (outline, text, style, room) => canHold(outline, text, style, room),
};

export const allFormats: CodecFinder = (format) => (format === "yaml" ? yamlCodec : jsonCodec);
