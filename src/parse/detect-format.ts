import { faultIn } from "./json/check.js";
import type { Format } from "./settings.js";

export interface DetectedFormat {
  readonly format: Format;
  readonly mayBeStrict: boolean;
}

const JSON_OR_JSONC: DetectedFormat = { format: "jsonc", mayBeStrict: true };
const exactly = (format: Format): DetectedFormat => ({ format, mayBeStrict: false });

export const isJsonLinesName = (filename: string): boolean => /\.(?:jsonl|ndjson)$/i.test(filename);

export function formatByExtension(filename: string): DetectedFormat | undefined {
  if (isJsonLinesName(filename)) return exactly("json");
  const extension = /\.(json[c5]?|ya?ml)$/i.exec(filename)?.[1]?.toLowerCase();
  if (extension === undefined) return undefined;
  return extension === "json" ? JSON_OR_JSONC : exactly(extension === "yml" ? "yaml" : (extension as Format));
}

/** A text that starts like JSON is JSON, even if it is broken and would pass as YAML. */
export function formatByContent(text: string): DetectedFormat {
  const start = text.trimStart().slice(0, 2);
  if (!/^(?:[[{]|\/[/*])/.test(start)) return exactly(start !== "" && !faultIn(text, "json") ? "json" : "yaml");
  const fault = faultIn(text, "jsonc");
  // JSON5 takes nearly any escape, but a bad one, as in "C:\dir", is far more often a mistake in JSON.
  return fault && fault.code !== "INVALID_STRING" && !faultIn(text, "json5") ? exactly("json5") : JSON_OR_JSONC;
}
