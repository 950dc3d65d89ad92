import { Scanner } from "./json/scanner.js";
import type { Format, JsonDialect } from "./settings.js";

export interface DetectedFormat {
  readonly format: Format;
  readonly lenient: boolean;
}

const LENIENT_JSON: DetectedFormat = { format: "jsonc", lenient: true };
const exactly = (format: Format): DetectedFormat => ({ format, lenient: false });

export const isJsonLinesName = (filename: string): boolean => /\.(?:jsonl|ndjson)$/i.test(filename);

export function formatByExtension(filename: string): DetectedFormat | undefined {
  if (isJsonLinesName(filename)) return exactly("json");
  const extension = /\.(json[c5]?|ya?ml)$/i.exec(filename)?.[1]?.toLowerCase();
  if (extension === undefined) return undefined;
  return extension === "json" ? LENIENT_JSON : exactly(extension === "yml" ? "yaml" : (extension as Format));
}

function isValid(text: string, format: JsonDialect): boolean {
  const ignore = (): void => {};
  const sink = { open: ignore, close: ignore, key: ignore, scalar: ignore, comment: ignore };
  return !new Scanner(sink, { format, maxDepth: 1e5, many: true }).write(text, true);
}

/** A text that starts like JSON is JSON, even if it is broken and would pass as YAML. */
export function formatByContent(text: string): DetectedFormat {
  const start = text.trimStart().slice(0, 2);
  if (/^(?:[[{]|\/[/*])/.test(start))
    return !isValid(text, "jsonc") && isValid(text, "json5") ? exactly("json5") : LENIENT_JSON;
  return exactly(start !== "" && isValid(text, "json") ? "json" : "yaml");
}
