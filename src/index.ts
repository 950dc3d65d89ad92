import { type Api, createApi } from "./api/create-api.js";
import { allFormats } from "./document/yaml-codec.js";

export * from "./public.js";

export const { parse, stringify, unmarshal, unmarshalAll, format, convert }: Api = createApi(allFormats);
