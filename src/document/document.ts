import { amend, type Diagnostic, invalidArgument, OrdocError, withinEngineLimits } from "../base/errors.js";
import { type Path, type PathStep, parsePath, showPath } from "../base/path.js";
import { INSPECT, type Inspect } from "../model/collections/introspection.js";
import { toObject } from "../model/provenance/plain-objects.js";
import { amendNote, noteOf, type Style } from "../model/provenance/slots/note.js";
import { carry, spelledCopy, tagOf, tagText } from "../model/provenance/slots/tag-and-spelling.js";
import { forgetFollowing } from "../model/provenance/succession/alias-following.js";
import { forJsonStringify, type PlainValue } from "../model/values/conversion/to-native.js";
import { AS_SLOT } from "../model/values/conversion/to-value.js";
import { JsonMap } from "../model/values/json-map.js";
import { valueAt } from "../model/values/sites.js";
import type { Slot } from "../model/values/slot.js";
import { type Narrowed, narrow, narrowOrThrow, notFound, type TypeTest } from "../model/values/type-tests.js";
import type { JsonInput, JsonValue } from "../model/values/types.js";
import { NO_NODE } from "../parse/nodes.js";
import type { Outline } from "../parse/outline.js";
import type { Format } from "../parse/settings.js";
import { outsideCommentsAsNote } from "../serialize/comments/around-root.js";
import { markGivenWhole } from "../serialize/guards/template-delimiters.js";
import type { Output } from "../serialize/output.js";
import { styleAt } from "../serialize/spelling/styles.js";
import type { TextEdit } from "../serialize/text-edits.js";
import type { Codec } from "./codec.js";
import { type CursorContext, contextAt } from "./context/context-at.js";
import { type CommentChanges, type Comments, commentTextsAt, setHeader, toNewComments } from "./edit/comments/texts.js";
import { Editor, toGiven } from "./edit/editor.js";
import type { DeleteOptions, EditOptions, SetOptions, SortOptions, UpdateOptions } from "./edit/options.js";
import { setAlias, setAnchor, setTag } from "./edit/properties.js";
import { refuseLinesInRecord, setStyle } from "./edit/style.js";
import { applyMergePatch } from "./edit/whole/merge-patch.js";
import { applyPatch, type PatchOperation } from "./edit/whole/patch.js";
import { updateTree } from "./edit/whole/update.js";
import { carryAsOwn, outlineLike, setRootToCopy } from "./extract.js";
import { diagnosticsOf, type Location, locate, pathAt } from "./positions.js";
import { readBack, refuseIfMisread, writtenNode } from "./read-back.js";
import { type Anchor, anchorsOf } from "./tokens/anchors.js";
import { documentTokens, type Token } from "./tokens/tokens.js";
import { Tree } from "./tree.js";

/**
 * A parsed text and its values. Change it by path, or change its maps and arrays directly; `marshal` writes only what
 * differs. An edit that throws leaves it as it was. Get one from `unmarshal`.
 */
export class Document {
  /** @internal */
  readonly tree: Tree;
  /** @internal */
  readonly codec: Codec;
  readonly #editor: Editor;
  #diagnostics: Diagnostic[] | undefined;

  private constructor(outline: Outline, codec: Codec) {
    this.tree = new Tree(outline);
    this.codec = codec;
    this.#editor = new Editor(this.tree);
  }

  /** @internal */
  static of(outline: Outline, codec: Codec): Document {
    return new Document(outline, codec);
  }

  /** The top value; `null` in an empty document. */
  get root(): JsonValue {
    return this.tree.root.value;
  }

  get format(): Format {
    return this.tree.outline.format;
  }

  /** Whether the text has no value, only white space and comments. */
  get isEmpty(): boolean {
    return this.tree.isEmpty;
  }

  /** The faults of a tolerant read and any duplicate keys, in the order of the input text. */
  get diagnostics(): readonly Diagnostic[] {
    this.#diagnostics ??= diagnosticsOf(this.tree.outline);
    return this.#diagnostics;
  }

  /** The value at `path`. Maps and arrays are live. */
  get(path: Path): JsonValue | undefined {
    return valueAt(this.root, parsePath(path));
  }

  /** The value at `path` if it has the given type. */
  getAs<Test extends TypeTest>(path: Path, type: Test): Narrowed<Test> | undefined {
    return narrow(this.get(path), type);
  }

  /** Like `getAs`, but throws if the value is missing or of another type. */
  requireAs<Test extends TypeTest>(path: Path, type: Test): Narrowed<Test> {
    return narrowOrThrow(this.get(path), type, parsePath(path));
  }

  has(path: Path): boolean {
    return this.get(path) !== undefined;
  }

  /** The values as plain objects and arrays, to change and give to `update`. `Shape` is not checked. O(size). */
  toObject<Shape = PlainValue>(): Shape {
    forgetFollowing(this.tree.root);
    return withinEngineLimits(() => toObject(this.root)) as Shape;
  }

  /** The text of the value at `path` as `marshal` would write it, such as `1.10`, `0x1F` or `'quoted'`. */
  source(path: Path): string | undefined {
    const [outline, node = 0] = writtenNode(this, parsePath(path)) ?? [];
    return outline?.slice(node);
  }

  /** How `marshal` would write the value at `path`. An alias has the style of its anchor's value. */
  style(path: Path): Style | undefined {
    const [outline, node = 0] = writtenNode(this, parsePath(path)) ?? [];
    return outline && styleAt(outline, outline.aliasTarget(node) ?? node);
  }

  /** A copy of the value at `path` as a document. Wherever that is put, it has its tag, spelling and comments. */
  extract(path: Path): Document {
    const steps = parsePath(path);
    const site = this.tree.find(steps);
    if (!site) throw notFound(steps);
    const extracted = new Document(outlineLike(this.tree.outline, this.codec), this.codec);
    const slot = site.holder ? carryAsOwn(site) : this[AS_SLOT]();
    withinEngineLimits(() => setRootToCopy(extracted.tree, slot));
    return extracted;
  }

  /** The YAML tag of the value at `path` as it is written, such as `!Ref`. */
  tag(path: Path): string | undefined {
    const site = this.format === "yaml" ? this.tree.find(parsePath(path)) : undefined;
    const tag = site && tagOf(site);
    return tag ? tagText(tag, this.tree.outline) : undefined;
  }

  /** Replaces or adds the value at `path`, creating missing parents. Refuses to go below a scalar. */
  set(path: Path, value: JsonInput, options: SetOptions = {}): this {
    return this.#edit(path, options, (steps) => this.#editor.set(steps, toGiven(value, steps), options));
  }

  /** Removes an entry or item with its comments, and tells whether there was one. */
  delete(path: Path, options: DeleteOptions = {}): boolean {
    let existed = false;
    this.#edit(path, options, (steps) => {
      existed = this.#editor.delete(steps, options);
    });
    return existed;
  }

  /** Adds an item at the end of the array at `path`. */
  append(path: Path, value: JsonInput, options: EditOptions = {}): this {
    return this.#edit(path, options, (steps) => this.#editor.append(steps, value, options));
  }

  /** Adds an item so that it has the index that `path` ends in, or a key that is not there yet. */
  insert(path: Path, value: JsonInput, options: EditOptions = {}): this {
    return this.#edit(path, options, (steps) => this.#editor.insert(steps, toGiven(value, steps), options));
  }

  /** Gives the entry at `path` another key, in the same place. */
  rename(path: Path, key: string, options: EditOptions = {}): this {
    return this.#edit(path, options, (steps) => this.#editor.rename(steps, key, options));
  }

  /** Moves a value with its comments to a new key or an array position. */
  move(from: Path, to: Path, options: EditOptions = {}): this {
    return this.#edit(to, options, (steps) => this.#editor.move(parsePath(from), steps, options));
  }

  /** Copies a value with its tag, spelling and comments to a new key or an array position. */
  copy(from: Path, to: Path, options: EditOptions = {}): this {
    return this.#edit(to, options, (steps) => this.#editor.copy(parsePath(from), steps, options));
  }

  /** Sorts the map at `path` stably. Comments move with their entries. */
  sortKeys(path: Path = [], options: SortOptions = {}): this {
    return this.#edit(path, options, (steps) => this.#editor.sortKeys(steps, options));
  }

  /** @internal Gives the array at `path` another order. `indexes` has each of its indexes once. */
  reorderItems(path: Path, indexes: readonly number[], options: EditOptions): this {
    return this.#edit(path, options, (steps) => this.#editor.reorderItems(steps, indexes, options));
  }

  /** Gives the YAML value at `path` a tag, such as `"!Ref"`; `null` removes it. The value itself stays. */
  setTag(path: Path, tag: string | null, options: EditOptions = {}): this {
    return this.#edit(path, options, (steps) => setTag(this.tree, steps, tag, options));
  }

  /** Gives the YAML value at `path` an anchor, or renames the one it has along with its aliases. */
  setAnchor(path: Path, name: string, options: EditOptions = {}): this {
    return this.#edit(path, options, (steps) => setAnchor(this.tree, steps, name, options));
  }

  /** Like `set`, with an alias of the anchor `name` for the value. The anchor must come before `path`. */
  setAlias(path: Path, name: string, options: EditOptions = {}): this {
    return this.#edit(path, options, (steps) => setAlias(this.tree, steps, name, options));
  }

  /** Chooses how the value at `path` is written. A style that would change the value is refused. */
  setStyle(path: Path, style: Style, options: EditOptions = {}): this {
    return this.#edit(path, options, (steps) => setStyle(this.tree, this.codec, steps, style, options));
  }

  /** Adds or removes the blank line above the entry at `path` and its comments. */
  setBlankAbove(path: Path, blankAbove: boolean, options: EditOptions = {}): this {
    if (typeof blankAbove !== "boolean") throw invalidArgument("The second argument", "true or false", blankAbove);
    return this.#edit(path, options, (steps) => {
      if (blankAbove) refuseLinesInRecord(this.tree.outline, steps);
      this.#editor.annotate(steps, { blankAbove }, options);
    });
  }

  /** Makes the document equal to `value` with the fewest edits. What is equal keeps its text, and keys their place. */
  update(value: JsonInput, options: UpdateOptions = {}): this {
    return this.#edit([], options, () => updateTree(this.tree, value, options));
  }

  /** Applies a JSON Patch (RFC 6902), all or nothing. It may be a document itself. */
  patch(operations: readonly (PatchOperation | JsonValue)[] | Document): this {
    return this.#edit([], {}, () =>
      applyPatch(this.tree, operations instanceof Document ? operations.root : operations),
    );
  }

  /** Applies a JSON Merge Patch (RFC 7386), all or nothing. An empty document changes nothing. */
  mergePatch(patch: JsonInput): this {
    if (patch instanceof Document && patch.isEmpty) return this;
    return this.changeWhole(patch, () => applyMergePatch(this.tree, patch));
  }

  /** @internal Runs an edit that merges `merged` into the whole document, all or nothing. */
  changeWhole(merged: JsonInput, change: () => void): this {
    return this.#edit([], {}, change, merged);
  }

  /** Runs `change`; if it throws, all its changes are undone, those to live values too. O(size) to start. */
  transaction<Result>(change: (doc: this) => Result): Result {
    return this.tree.root.transaction(() => change(this));
  }

  /** The comments that the entry at `path` owns, or for the root the header; undefined if there is no such entry. */
  comments(path: Path): Comments | undefined {
    return commentTextsAt(this.tree, parsePath(path));
  }

  /** Sets or removes the comments of the entry at `path`. Above the root is the header. */
  setComments(path: Path, changes: CommentChanges, options: EditOptions = {}): this {
    const steps = parsePath(path);
    const note = toNewComments(this.tree, steps, changes);
    return this.#edit(steps, options, () => {
      if (steps.length > 0 || note.beside) this.#editor.annotate(steps, note, options);
      else if (note.above) setHeader(this.tree, note.above);
    });
  }

  /** Where the entry at `path` stands in the input text; undefined for one that is missing or new. */
  locate(path: Path): Location | undefined {
    const site = this.tree.find(parsePath(path));
    return site && locate(this.tree, site);
  }

  /** The path, in the input text, of the innermost entry at `offset`; undefined outside this document. */
  pathAt(offset: number): PathStep[] | undefined {
    return pathAt(this.tree.outline, offset);
  }

  /** What belongs at `offset` of the input text, for completion; undefined outside this document. */
  contextAt(offset: number): CursorContext | undefined {
    return contextAt(this.tree.outline, offset);
  }

  /** All of this document's input text but its white space, in order. O(size). */
  tokens(): Token[] {
    return documentTokens(this.tree.outline);
  }

  /** The YAML anchors of the input text in order, each with its aliases. O(size). */
  anchors(): Anchor[] {
    return anchorsOf(this.tree.outline);
  }

  /** The sorted, disjoint edits that turn the input text into what `marshal` gives. */
  edits(): TextEdit[] {
    return this.write().edits();
  }

  /** Lets `JSON.stringify` write the values in order. */
  toJSON(): unknown {
    return this.root instanceof JsonMap ? this.root.toJSON() : forJsonStringify(this.root);
  }

  /** @internal */
  write(): Output {
    const output = this.codec.write(this.tree.outline, this.tree.root);
    refuseIfMisread(this.codec, this.tree, output);
    return output;
  }

  /** @internal The document as it would be read from its own output. */
  reread(): Document {
    return new Document(readBack(this.codec, this.tree.outline, this.write().toString())[0], this.codec);
  }

  /** @internal The slot for this document when it is given as a value, with its tag and outer comments. */
  [AS_SLOT](isForPrinting = false): Slot {
    const { root, outline } = this.tree;
    if (isForPrinting) return spelledCopy(root.site);
    const { header } = noteOf(root);
    // A block collection carries the header inside its text, so a new header must be written into that first.
    if (header && outline.root !== NO_NODE && outline.isBlock(outline.root)) return this.reread()[AS_SLOT]();
    markGivenWhole(outline);
    const slot = carry(root.site);
    const comments = { ...outsideCommentsAsNote(outline), ...(header && { above: header }) };
    return { ...slot, note: amendNote(slot, { ...comments, tag: tagOf(root.site) ?? null }) };
  }

  /** @internal */
  [INSPECT](depth: number | null, options: object, inspect: Inspect): string {
    return `Document(${this.format}) ${inspect(this.root, { ...options, depth })}`;
  }

  #edit(path: Path, options: EditOptions, change: (steps: PathStep[]) => void, merged?: JsonInput): this {
    const { root, outline } = this.tree;
    const steps = parsePath(path);
    if (typeof options !== "object" || options === null) throw invalidArgument("The options", "an object", options);
    const attempt = (): void => {
      if (outline.structure) this.codec.editTemplate?.(this.tree, { steps, change, merged });
      else change(steps);
      // Only writing shows whether an edit touches a broken part of the text.
      if (outline.faults.length > 0) this.write();
    };
    try {
      withinEngineLimits(() => root.journal.run(attempt));
    } catch (error) {
      const lacksPath = error instanceof OrdocError && error.code === "INVALID_VALUE" && !error.path;
      throw lacksPath ? amend(error, { path: steps }, `At ${showPath(steps)}: ${error.reason}`) : error;
    }
    return this;
  }
}
