import { faultIn } from "./json/check.js";
import type { Format } from "./settings.js";

export interface DetectedFormat {
  readonly format: Format;
  /** As in `ReadSettings`. */
  readonly mayBeStrict: boolean;
}

const JSON_OR_JSONC: DetectedFormat = { format: "jsonc", mayBeStrict: true };
const exactly = (format: Format): DetectedFormat => ({ format, mayBeStrict: false });

export const isJsonLinesName = (filename: string): boolean => /\.(?:jsonl|ndjson)$/i.test(filename);

/** What opens an action or a comment in Go's templates, Handlebars, Jinja or ERB. */
export const ANY_OPENER = /\{[{%#]|<%/;

/** Markdown, with the names that Quarto, R and Cursor give it. */
export const isMarkdownName = (filename: string): boolean => /\.(?:markdown|md[cx]?|[qr]md)$/i.test(filename);

/** A template's two extensions, as in `values.yaml.j2`. The group is the format that it renders. */
const TEMPLATE_NAME = /\.(ya?ml|json)\.(?:j2|jinja2?|njk|liquid|erb|hbs|tpl|tmpl|gotmpl)$/i;

export const isJsonTemplateName = (filename: string): boolean =>
  TEMPLATE_NAME.exec(filename)?.[1]?.toLowerCase() === "json";

export const isSaltName = (filename: string): boolean => /\.sls$/i.test(filename);

/** The names of templates of YAML. */
export const isTemplateName = (filename: string): boolean =>
  isSaltName(filename) || (TEMPLATE_NAME.test(filename) && !isJsonTemplateName(filename));

/** Unity's YAML files. `.prefab`, `.asset` and `.meta` are left out, since other programs use those for JSON. */
const UNITY_NAME = /\.(?:unity|mat|controller|overrideController|physicMaterial|physicsMaterial2D|mixer|lighting)$/i;

/** No JSON starts with a template's delimiter, unless a brace was typed twice before a key. */
const TEMPLATE_START = /^\s*\{(?:[%#]|\{(?!\s*"))/;

export function formatByExtension(filename: string): DetectedFormat | undefined {
  if (isJsonLinesName(filename)) return exactly("json");
  if (isTemplateName(filename) || UNITY_NAME.test(filename)) return exactly("yaml");
  const extension = /\.(json[c5]?|ya?ml)$/i.exec(filename)?.[1]?.toLowerCase();
  if (extension === undefined) return undefined;
  return extension === "json" ? JSON_OR_JSONC : exactly(extension === "yml" ? "yaml" : (extension as Format));
}

/**
 * A text that starts like JSON is JSON, even if it is broken and would pass as YAML. Only the YAML reader knows
 * templates, so a template of JSON counts as YAML, unless all its actions are inside strings and it is valid as it is.
 */
export function formatByContent(text: string, isJsonTemplate = false): DetectedFormat {
  if (TEMPLATE_START.test(text)) return exactly("yaml");
  if (isJsonTemplate && /\{[{%#]|<%/.test(text) && faultIn(text, "json5")) return exactly("yaml");
  const start = text.trimStart().slice(0, 2);
  if (!/^(?:[[{]|\/[/*])/.test(start)) return exactly(start !== "" && !faultIn(text, "json") ? "json" : "yaml");
  const fault = faultIn(text, "jsonc");
  // JSON5 takes nearly any escape, but a bad one, as in "C:\dir", is far more often a mistake in JSON.
  return fault && fault.code !== "INVALID_STRING" && !faultIn(text, "json5") ? exactly("json5") : JSON_OR_JSONC;
}
