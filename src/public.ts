/** What `ordoc` and `ordoc/json` both export. */

export type { ConvertOptions } from "./api/convert.js";
export { diff } from "./api/diff.js";
export type { FormatOptions } from "./api/format.js";
export { marshal } from "./api/marshal.js";
export { marshalBytes } from "./api/marshal-bytes.js";
export type { StringifyOptions } from "./api/stringify.js";
export { type LspTextEdit, toLspEdits } from "./api/to-lsp-edits.js";
export type { Advice } from "./base/advice.js";
export { type Diagnostic, type ErrorCode, OrdocError, type Position } from "./base/errors.js";
export type { Path } from "./base/path.js";
export type { CursorContext } from "./document/context/context-at.js";
export { type CommentChanges, type Comments, Document } from "./document/document.js";
export type { DeleteOptions, EditOptions, SetOptions, SortOptions } from "./document/edit/options.js";
export type { PatchOperation } from "./document/edit/patch.js";
export type { Location, Range } from "./document/positions.js";
export type { KeyOptions } from "./model/collections/key-options.js";
export { OrderedMap } from "./model/collections/ordered-map.js";
export type { Entry } from "./model/collections/ordered-map-core.js";
export { OrderedSet } from "./model/collections/ordered-set.js";
export { JsonMap } from "./model/values/json-map.js";
export { type RawNumber, rawNumber } from "./model/values/numbers.js";
export type { JsonInput, JsonValue } from "./model/values/types.js";
export type { Encoding, Format, ParseOptions, UnmarshalOptions } from "./parse/settings.js";
export type { TextEdit } from "./serialize/text-edits.js";
