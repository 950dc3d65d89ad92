import type { YamlOutline } from "../parse/yaml/outline.js";
import { readYaml } from "../parse/yaml/read.js";
import { formatYaml } from "../serialize/yaml/format.js";
import { YamlWriter } from "../serialize/yaml/writer.js";
import { type Codec, type CodecFinder, jsonCodec } from "./codec.js";

const yamlCodec: Codec<YamlOutline> = {
  read: readYaml,
  write: (outline, root, printing) => new YamlWriter(outline, printing).writeDocument(root),
  format: formatYaml,
};

export const allFormats: CodecFinder = (format) => (format === "yaml" ? yamlCodec : jsonCodec);
