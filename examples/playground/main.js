import {
  attempt,
  completionsAt,
  findMatches,
  hoverAt,
  makeEdit,
  readDocuments,
  readSchema,
  schemaFaults,
} from "./analysis.js";
import { completion, hover } from "./assistance.js";
import { Editor } from "./editor.js";
import { element } from "./element.js";
import { SAMPLES } from "./samples.js";

const TYPING_PAUSE_MS = 100;
const MOST_ROWS = 200;
const MOST_CHARACTERS = 120;
const LINES_AROUND = 8;
const START = { offset: 0, line: 1, column: 1 };

const byId = (id) => document.getElementById(id);
const counted = (count, one, many = `${one}s`) => `${count} ${count === 1 ? one : many}`;
const bytesIn = (texts) => new Blob(texts).size;

const row = (className, label, text) => element("li", className, element("code", "", label), text);

function asFault({ reason, position = START }) {
  return { severity: "error", message: reason, position, range: { start: position, end: position } };
}

function showFaults(read) {
  const docs = read.result ?? [];
  const checked = attempt(() => schemaFaults(docs, readSchema(schema.text)));
  const syntax = read.error ? [asFault(read.error)] : docs.flatMap((doc) => doc.diagnostics);
  const faults = [...syntax, ...(checked.result ?? [])].sort((a, b) => a.position.offset - b.position.offset);
  const rows = faults
    .slice(0, MOST_ROWS)
    .map(({ severity, position, message }) => row(severity, `${position.line}:${position.column}`, message));
  if (checked.error) rows.unshift(row("error", "schema", checked.error.reason));
  file.underline(faults);
  schema.underline(checked.error ? [asFault(checked.error)] : []);
  byId("faults").replaceChildren(...rows);
  byId("fault-count").value = `${faults.length || "none"} in the file`;
}

function showMatches(docs, path) {
  const { result: matches = [], error } = attempt(() => (path === "" ? [] : findMatches(docs, path)));
  const rowOf = ({ path: found, source }) => row("", [found].flat().join("."), source.slice(0, MOST_CHARACTERS));
  file.highlight(matches.flatMap(({ range }) => range ?? []));
  byId("matches").replaceChildren(
    ...(error ? [row("error", "path", error.reason)] : matches.slice(0, MOST_ROWS).map(rowOf)),
  );
  byId("match-count").value = path === "" || error ? "" : counted(matches.length, "match", "matches");
}

/** Unchanged text, without the lines that are far from any change. */
function shortened(text, isFirst, isLast) {
  const lines = text.split("\n");
  if (lines.length <= 2 * LINES_AROUND + 1) return text;
  return [...(isFirst ? [] : lines.slice(0, LINES_AROUND)), "⋯", ...(isLast ? [] : lines.slice(-LINES_AROUND))].join(
    "\n",
  );
}

function markChanges(text, edits) {
  const parts = document.createDocumentFragment();
  let at = 0;
  for (const { offset, length, text: added } of edits) {
    parts.append(shortened(text.slice(at, offset), at === 0, false));
    parts.append(element("del", "", text.slice(offset, offset + length)), element("ins", "", added));
    at = offset + length;
  }
  parts.append(shortened(text.slice(at), false, true));
  return parts;
}

function showEdit(docs, path) {
  const { text } = file;
  const edit = { action: byId("action").value, path, value: byId("value").value };
  const isComplete = path !== "" && (edit.action === "delete" || edit.value !== "");
  const { result: edits = [], error } = attempt(() => (isComplete ? makeEdit(docs, edit) : []));
  const removed = bytesIn(edits.map(({ offset, length }) => text.slice(offset, offset + length)));
  const added = bytesIn(edits.map((change) => change.text));
  byId("value").disabled = edit.action === "delete";
  byId("result").className = error ? "error" : "";
  byId("result").replaceChildren(error?.reason ?? (edits.length > 0 ? markChanges(text, edits) : ""));
  byId("change-count").value = edits.length > 0 ? `${counted(removed, "byte")} out, ${added} in` : "no change";
  Object.assign(byId("apply"), { disabled: edits.length === 0, onclick: () => file.apply(edits) });
}

const readFile = () => readDocuments({ text: file.text, filename: byId("filename").value });

/** Asks about the text as it is now. What ordoc refuses is among the faults already. */
const asking = (question) => (offset) => attempt(() => question(readFile(), readSchema(schema.text), offset)).result;

function update() {
  const read = attempt(readFile);
  const docs = read.result ?? [];
  const path = byId("path").value.trim();
  byId("format").value = docs[0]?.format ?? "";
  file.colourAs(docs[0]?.format === "yaml");
  showFaults(read);
  showMatches(docs, path);
  showEdit(docs, path);
}

let timer;

function updateSoon() {
  // The edits on show belong to the text as it was.
  byId("apply").disabled = true;
  clearTimeout(timer);
  timer = setTimeout(update, TYPING_PAUSE_MS);
}

function loadSample() {
  const sample = SAMPLES[byId("sample").value];
  for (const id of ["filename", "path", "value"]) byId(id).value = sample[id];
  byId("action").value = "set";
  file.text = sample.text;
  schema.text = sample.schema;
  update();
}

const file = new Editor(byId("file"), "File", updateSoon, [hover(asking(hoverAt)), completion(asking(completionsAt))]);
const schema = new Editor(byId("schema"), "JSON Schema", updateSoon);

schema.colourAs(true);
byId("sample").append(...Object.keys(SAMPLES).map((name) => new Option(name)));
byId("sample").addEventListener("change", loadSample);
for (const id of ["filename", "path", "action", "value"]) byId(id).addEventListener("input", updateSoon);
loadSample();
