/** What `ordoc` and `ordoc/json` both export. */

export type { Convert, ConvertOptions } from "./api/convert.js";
export { diff } from "./api/diff.js";
export type { FormatEdits, FormatOptions, FormatText } from "./api/format/format.js";
export type { Indent } from "./api/indent.js";
export { type Documents, marshal } from "./api/marshal.js";
export { marshalBytes } from "./api/marshal-bytes.js";
export type { Parse } from "./api/parse.js";
export type { Stringify, StringifyOptions } from "./api/stringify.js";
export { type LspOptions, type LspPosition, type LspTextEdit, toLspEdits } from "./api/to-lsp-edits.js";
export type { Unmarshal } from "./api/unmarshal.js";
export type { UnmarshalAll } from "./api/unmarshal-all.js";
export type { Advice } from "./base/advice.js";
export { type Diagnostic, type ErrorCode, type ErrorDetails, OrdocError, type Position } from "./base/errors.js";
export type { Path, PathStep } from "./base/path.js";
export type { CursorContext } from "./document/context/context-at.js";
export { Document } from "./document/document.js";
export type { CommentChanges, Comments } from "./document/edit/comments/texts.js";
export type {
  DeleteOptions,
  EditOptions,
  KeyComparator,
  SetOptions,
  SortOptions,
  UpdateOptions,
} from "./document/edit/options.js";
export type { PatchOperation } from "./document/edit/whole/patch.js";
export type { Location, Range } from "./document/positions.js";
export type { Input } from "./document/read.js";
export type { Anchor } from "./document/tokens/anchors.js";
export type { TokenType } from "./document/tokens/token-span.js";
export type { Token } from "./document/tokens/tokens.js";
export type { KeyOptions } from "./model/collections/key-options.js";
export { type EqualsOptions, type KeyLookup, OrderedMap } from "./model/collections/ordered-map.js";
export type { Entry, IterationOptions } from "./model/collections/ordered-map-core.js";
export { OrderedSet } from "./model/collections/ordered-set.js";
export type { Style } from "./model/provenance/slots/note.js";
export type { NativeValue, PlainValue } from "./model/values/conversion/to-native.js";
export { JsonMap } from "./model/values/json-map.js";
export { type RawNumber, rawNumber } from "./model/values/scalars/numbers.js";
export type { NamedTypes, Narrowed, TypeTest } from "./model/values/type-tests.js";
export type { JsonArray, JsonInput, JsonScalar, JsonValue } from "./model/values/types.js";
export type { Encoding, Format, JsonDialect, ParseOptions, UnmarshalOptions, YamlVersion } from "./parse/settings.js";
export type { TextEdit } from "./serialize/text-edits.js";
export type { Chunk } from "./stream/input/feed.js";
export type { Updater } from "./stream/rules/rule.js";
