// CodeMirror's side of hover and completion. Each takes a function that answers for an offset.
import { autocompletion, startCompletion } from "@codemirror/autocomplete";
import { hoverTooltip } from "@codemirror/view";
import { element } from "./element.js";

/** The part of a word before the cursor, with its opening quote. */
const TYPED = /"?[\w$@./-]*/;

function help({ kind, paragraphs }) {
  const parts = paragraphs.map((text) => element("p", "", text));
  if (kind !== "") parts.unshift(element("code", "", kind));
  return parts.length > 0 ? element("div", "help", ...parts) : null;
}

export function hover(answer) {
  return hoverTooltip((_, offset) => {
    const found = answer(offset);
    const dom = found && help(found);
    return dom ? { pos: found.range.start.offset, end: found.range.end.offset, create: () => ({ dom }) } : null;
  });
}

/** Replaces the word at the cursor, quotes included. A new key gets its colon, and then its values are offered. */
function insert({ text, isKey }, isQuoted) {
  return (view, _, start, cursor) => {
    const rest = view.state.sliceDoc(cursor, view.state.doc.lineAt(cursor).to);
    const [, tail, colon] = (isQuoted ? /^([\w$@./-]*"?)(\s*:)?/ : /^([\w$@./-]*)(\s*:)?/).exec(rest);
    const isNewKey = isKey && !colon;
    const from = isQuoted ? start - 1 : start;
    const added = isNewKey ? `${text}: ` : text;
    view.dispatch({
      changes: { from, to: cursor + tail.length, insert: added },
      selection: { anchor: from + added.length },
    });
    if (isNewKey) startCompletion(view);
  };
}

export function completion(answer) {
  const source = (context) => {
    const typed = context.matchBefore(TYPED);
    if (typed.text === "" && !context.explicit) return null;
    const isQuoted = typed.text.startsWith('"');
    const options = (answer(context.pos) ?? []).map((found) => ({
      label: found.label,
      info: found.describe && (() => help(found.describe())),
      apply: insert(found, isQuoted),
    }));
    return { from: isQuoted ? typed.from + 1 : typed.from, options };
  };
  return autocompletion({ override: [source], icons: false });
}
