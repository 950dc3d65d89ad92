/**
 * Cheap tests that rule out a template. Under Node, `../template` is loaded at the first use of anything in it, so an
 * everyday file must be read without that.
 */
import { isTemplateName } from "../../detect-format.js";
import type { SourceText } from "../../source-text.js";

/**
 * An opener of code that may run before the YAML is read. A pipeline's `${{ … }}` is left out, since that is expanded
 * afterwards, in the strings of the YAML.
 */
export const EARLY_OPENER = /(?<!\$)\{\{|\{%|<%/;

export const mayHaveYttCode = (text: string): boolean => text.includes("#@");

/** Whether a text that is valid YAML, and has no bare `{{ … }}`, may be a template all the same. */
export const mayHideActions = ({ text, filename = "" }: SourceText): boolean =>
  isTemplateName(filename) || EARLY_OPENER.test(text);
