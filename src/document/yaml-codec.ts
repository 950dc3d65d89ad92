import { withFrontMatter } from "../parse/yaml/front-matter.js";
import { readLeniently } from "../parse/yaml/lenient/read.js";
import type { YamlOutline } from "../parse/yaml/outline.js";
import { readYaml } from "../parse/yaml/read.js";
import { readYamlTolerantly } from "../parse/yaml/read-tolerantly.js";
import { formatYaml } from "../serialize/format/yaml/format.js";
import { writeTemplate } from "../serialize/template/write.js";
import { canHold } from "../serialize/yaml/strings.js";
import { YamlWriter } from "../serialize/yaml/writer.js";
import { type Codec, type CodecFinder, jsonCodec } from "./codec.js";
import { editTemplate } from "./edit/template-edit.js";

// Rare jobs are called rather than named, since under Node the first use of a name loads its file.
const yamlCodec: Codec<YamlOutline> = {
  read: withFrontMatter((source, settings) =>
    readLeniently(source, settings, settings.tolerant ? readYamlTolerantly : readYaml),
  ),
  write: (outline, root, printing) => {
    const { structure } = outline;
    return structure
      ? writeTemplate(outline, structure, root).out
      : new YamlWriter(outline, printing).writeDocument(root);
  },
  editTemplate: (tree, edit) => editTemplate(tree, edit),
  format: (outlines, settings) => formatYaml(outlines, settings),
  canHold,
};

export const allFormats: CodecFinder = (format) => (format === "yaml" ? yamlCodec : jsonCodec);
