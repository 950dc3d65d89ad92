import { readJson } from "../parse/json/outline.js";
import { readYamlOrFrontMatter } from "../parse/yaml/front-matter.js";
import type { ReaderFinder } from "./reader.js";

export const allReaders: ReaderFinder = (format) => ({ read: format === "yaml" ? readYamlOrFrontMatter : readJson });
