/** The YAML between the fences that start a Markdown file. The body after them is never looked at. */
import { BOM } from "../lines.js";
import { Kind, NO_NODE } from "../nodes.js";
import type { ReadSettings } from "../settings.js";
import { type Fault, SourceText } from "../source-text.js";
import type { YamlReader } from "./lenient/attempt.js";
import { readLeniently } from "./lenient/read.js";
import type { YamlOutline } from "./outline.js";

const OPENING_FENCE = /^---[ \t]*(ya?ml)?[ \t]*(?:[\r\n]|$)/;
const CLOSING_FENCE = /[\r\n](?:---|\.\.\.)[ \t]*(?:[\r\n]|$)/;
const OTHER_LANGUAGES: readonly [RegExp, string][] = [
  [/^(?:\+\+\+|---[ \t]*toml)[ \t]*[\r\n]/, "TOML"],
  [/^(?:(?:;;;|---[ \t]*json)[ \t]*[\r\n]|\{\s*"[^"\r\n]*"[ \t]*:)/, "JSON"],
  [/^---[ \t]*(?:js|javascript|coffee)[ \t]*[\r\n]/, "a script"],
];

/** The text up to the closing fence, with the `yaml` of `---yaml` blanked out. Without front matter, at most a BOM. */
function fencedHead(source: SourceText, { tolerant }: ReadSettings): { head: string; faults: Fault[] } {
  const { text } = source;
  const start = text.search(/[^\s]|$/);
  const rest = text.slice(start);
  const language = OTHER_LANGUAGES.find(([fence]) => fence.test(rest))?.[1];
  if (language) {
    const message = `This front matter is ${language}; only YAML between "---" fences can be read`;
    throw source.error({ code: "UNEXPECTED_TOKEN", message, offset: start });
  }
  const opening = source.lineStart(start) === start && OPENING_FENCE.exec(rest);
  if (!opening) return { head: text.startsWith(BOM) ? BOM : "", faults: [] };
  const closing = rest.search(CLOSING_FENCE);
  const fenced = closing < 0 ? rest : rest.slice(0, closing + 1);
  const [, name = ""] = opening;
  const head = text.slice(0, start) + fenced.replace(name, " ".repeat(name.length));
  if (closing >= 0) return { head, faults: [] };
  const message = 'The front matter never ends; close it with a line "---"';
  const fault: Fault = { code: "UNEXPECTED_END", message, offset: start, end: start + 3 };
  if (!tolerant) throw source.error(fault);
  return { head, faults: [fault] };
}

function readFrontMatter(source: SourceText, settings: ReadSettings, read?: YamlReader): YamlOutline {
  const { head, faults } = fencedHead(source, settings);
  if (source.badByte && source.badByte.offset < head.length) throw source.error(source.badByte);
  const headSource = new SourceText(head, source.encoding, source.filename);
  const [outline, second] = readLeniently(headSource, settings, read) as [YamlOutline, YamlOutline?];
  if (second) {
    const message = 'Front matter is one document; its closing "---" must stand alone on its line';
    throw source.error({ code: "MULTIPLE_DOCUMENTS", message, offset: second.from });
  }
  const isBlank =
    outline.root === NO_NODE || (outline.kind(0) === Kind.Empty && outline.outerStart(0) === outline.start(0));
  return outline.over({ source, root: isBlank ? NO_NODE : outline.root, faults: [...faults, ...outline.faults] });
}

/** Reads YAML through `read`, heeding the `frontMatter` and `lenient` settings. */
export function readYamlOrFrontMatter(source: SourceText, settings: ReadSettings, read?: YamlReader): YamlOutline[] {
  return settings.frontMatter ? [readFrontMatter(source, settings, read)] : readLeniently(source, settings, read);
}
