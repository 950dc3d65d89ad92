import { json } from "@codemirror/lang-json";
import { yaml } from "@codemirror/lang-yaml";
import { lintGutter, setDiagnostics } from "@codemirror/lint";
import { Compartment, EditorState } from "@codemirror/state";
import { Decoration, EditorView } from "@codemirror/view";
import { basicSetup } from "codemirror";

const MATCH = Decoration.mark({ class: "match" });

/** A CodeMirror editor that speaks in ordoc's ranges and text edits. */
export class Editor {
  #language = new Compartment();
  #matches = new Compartment();
  #isYaml;
  #view;

  constructor(parent, label, onChange, assistance = []) {
    const extensions = [
      basicSetup,
      assistance,
      lintGutter(),
      // A CR stays a character of its own, so the text and its offsets are the file's.
      EditorState.lineSeparator.of("\n"),
      EditorView.contentAttributes.of({ "aria-label": label }),
      EditorView.updateListener.of(({ docChanged }) => docChanged && onChange()),
      this.#language.of([]),
      this.#matches.of([]),
    ];
    this.#view = new EditorView({ parent, extensions });
  }

  get text() {
    return this.#view.state.doc.toString();
  }

  set text(text) {
    this.apply([{ offset: 0, length: this.#view.state.doc.length, text }]);
  }

  apply(edits) {
    const changes = edits.map(({ offset, length, text }) => ({ from: offset, to: offset + length, insert: text }));
    this.#view.dispatch({ changes, effects: this.#matches.reconfigure([]) });
  }

  colourAs(isYaml) {
    if (isYaml === this.#isYaml) return;
    this.#isYaml = isYaml;
    this.#view.dispatch({ effects: this.#language.reconfigure(isYaml ? yaml() : json()) });
  }

  underline(faults) {
    const diagnostics = faults.map(({ range, severity, message }) => ({
      from: range.start.offset,
      to: range.end.offset,
      severity,
      message,
    }));
    this.#view.dispatch(setDiagnostics(this.#view.state, diagnostics));
  }

  highlight(ranges) {
    const filled = ranges.filter(({ start, end }) => end.offset > start.offset);
    const marks = filled.map(({ start, end }) => MATCH.range(start.offset, end.offset));
    this.#view.dispatch({ effects: this.#matches.reconfigure(EditorView.decorations.of(Decoration.set(marks, true))) });
  }
}
