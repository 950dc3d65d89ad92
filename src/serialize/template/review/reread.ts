/** Reads a changed template in the way that the old one was read. */
import { skipSpacesBack } from "../../../parse/lines.js";
import { SourceText } from "../../../parse/source-text.js";
import { readAgain } from "../../../parse/yaml/lenient/read.js";
import type { YamlOutline } from "../../../parse/yaml/outline.js";
import { readYamlTolerantly } from "../../../parse/yaml/read-tolerantly.js";
import type { Action } from "../../../parse/yaml/template/roles.js";
import { TemplateStructure } from "../../../parse/yaml/template/structure.js";
import { Template } from "../../../parse/yaml/template/template.js";
import { perOutline } from "../../habits.js";
import { TemplateView } from "../rendering/template-view.js";

/** The outline of `body` in place of the document `host`. Undefined if that brings a new fault. */
export function rereadTemplate(host: YamlOutline, body: string): YamlOutline | undefined {
  // A block may span documents, so the others are read too.
  const text = host.structure?.template.text ?? host.text;
  const source = new SourceText(text.slice(0, host.from) + body + text.slice(host.to));
  const written = readAgain(source, host, readYamlTolerantly)?.find(({ from }) => from === host.from);
  return written && written.faults.length <= host.faults.length ? written : undefined;
}

/** A text whose last action an edit has removed is no template any more, and gets an empty structure. */
const structureOf = (outline: YamlOutline): TemplateStructure =>
  outline.structure ?? new TemplateStructure(outline, new Template(outline.text, []));

const usualViewOf = /* @__PURE__ */ perOutline(
  (outline: YamlOutline) => new TemplateView(outline, structureOf(outline)),
);

export const viewOf = (outline: YamlOutline, filledOrEmptied: readonly number[] = []): TemplateView =>
  filledOrEmptied.length > 0 ? new TemplateView(outline, structureOf(outline), filledOrEmptied) : usualViewOf(outline);

/** The first directive of `before` that `after` does not have at the same index, with the same text and indentation. */
export function firstChangedDirective(before: TemplateView, after: TemplateView): Action | undefined {
  const spelling = ({ text, directives }: TemplateView, index: number): string | undefined => {
    const directive = directives[index];
    return directive && text.slice(skipSpacesBack(text, directive.from), directive.to);
  };
  return before.directives.find((_, index) => spelling(before, index) !== spelling(after, index));
}
