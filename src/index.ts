import { type Convert, createConvert } from "./api/convert.js";
import { createFormat, createFormatEdits, type FormatEdits, type FormatText } from "./api/format/format.js";
import { createParse, type Parse } from "./api/parse.js";
import { createPrintYaml } from "./api/print-value.js";
import { createStringify, type Stringify } from "./api/stringify.js";
import { createUnmarshal, type Unmarshal } from "./api/unmarshal.js";
import { createUnmarshalAll, type UnmarshalAll } from "./api/unmarshal-all.js";
import { allFormats } from "./document/yaml-codec.js";
import { allReaders } from "./document/yaml-reader.js";

export * from "./public.js";

export const parse: Parse = /* @__PURE__ */ createParse(allReaders);
export const stringify: Stringify = /* @__PURE__ */ createStringify(/* @__PURE__ */ createPrintYaml(allFormats));
export const unmarshal: Unmarshal = /* @__PURE__ */ createUnmarshal(allFormats);
export const unmarshalAll: UnmarshalAll = /* @__PURE__ */ createUnmarshalAll(allFormats);
export const format: FormatText = /* @__PURE__ */ createFormat(allFormats);
export const formatEdits: FormatEdits = /* @__PURE__ */ createFormatEdits(allFormats);
export const convert: Convert = /* @__PURE__ */ createConvert(allFormats);
