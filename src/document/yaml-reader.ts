import { readYaml } from "../parse/yaml/read.js";
import { jsonReaders, type ReaderFinder } from "./reader.js";

export const allReaders: ReaderFinder = (format) => (format === "yaml" ? { read: readYaml } : jsonReaders(format));
