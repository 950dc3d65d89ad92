import { readLeniently } from "../parse/yaml/lenient/read.js";
import { jsonReaders, type ReaderFinder } from "./reader.js";

export const allReaders: ReaderFinder = (format) => (format === "yaml" ? { read: readLeniently } : jsonReaders(format));
