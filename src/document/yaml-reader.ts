import { readJson } from "../parse/json/outline.js";
import { withFrontMatter } from "../parse/yaml/front-matter.js";
import { readLeniently } from "../parse/yaml/lenient/read.js";
import type { ReaderFinder } from "./reader.js";

const readYamlOrFrontMatter = /* @__PURE__ */ withFrontMatter((source, settings) => readLeniently(source, settings));

export const allReaders: ReaderFinder = (format) => ({ read: format === "yaml" ? readYamlOrFrontMatter : readJson });
