import { type Convert, createConvert } from "./api/convert.js";
import { createFormat, createFormatEdits, type FormatEdits, type FormatText } from "./api/format/format.js";
import { createParse, type Parse } from "./api/parse.js";
import { createStringify, type Stringify } from "./api/stringify.js";
import { createUnmarshal, type Unmarshal } from "./api/unmarshal.js";
import { createUnmarshalAll, type UnmarshalAll } from "./api/unmarshal-all.js";
import { jsonOnly } from "./document/codec.js";
import { jsonReaders } from "./document/reader.js";
import { refuseYaml } from "./document/refuse-yaml.js";

export * from "./public.js";

export const parse: Parse = /* @__PURE__ */ createParse(jsonReaders);
export const stringify: Stringify = /* @__PURE__ */ createStringify(refuseYaml);
export const unmarshal: Unmarshal = /* @__PURE__ */ createUnmarshal(jsonOnly);
export const unmarshalAll: UnmarshalAll = /* @__PURE__ */ createUnmarshalAll(jsonOnly);
export const format: FormatText = /* @__PURE__ */ createFormat(jsonOnly);
export const formatEdits: FormatEdits = /* @__PURE__ */ createFormatEdits(jsonOnly);
export const convert: Convert = /* @__PURE__ */ createConvert(jsonOnly);
