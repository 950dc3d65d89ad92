import { withFrontMatter } from "../parse/yaml/front-matter.js";
import { readLeniently } from "../parse/yaml/lenient/read.js";
import { jsonReaders, type ReaderFinder } from "./reader.js";

const read = withFrontMatter(readLeniently);

export const allReaders: ReaderFinder = (format) => (format === "yaml" ? { read } : jsonReaders(format));
