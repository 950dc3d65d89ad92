import { Ajv } from "ajv";
import { Ajv2019 } from "ajv/dist/2019.js";
import { Ajv2020 } from "ajv/dist/2020.js";
import ajvDraft4 from "ajv-draft-04";
import type { PlainValue } from "../model/values/native.js";

export type Draft = "4" | "7" | "2019-09" | "2020-12";

export const DRAFTS: readonly Draft[] = ["4", "7", "2019-09", "2020-12"];

export const META_SCHEMA_URIS: Readonly<Record<Draft, string>> = {
  "4": "http://json-schema.org/draft-04/schema",
  "7": "http://json-schema.org/draft-07/schema",
  "2019-09": "https://json-schema.org/draft/2019-09/schema",
  "2020-12": "https://json-schema.org/draft/2020-12/schema",
};

const DRAFT_URIS: Readonly<Record<Draft, RegExp>> = {
  "4": /^https?:\/\/json-schema\.org\/draft-0[45]\/schema#?$/,
  "7": /^https?:\/\/json-schema\.org\/(?:draft-0[67]\/)?schema#?$/,
  "2019-09": /^https?:\/\/json-schema\.org\/draft\/2019-09\/schema#?$/,
  "2020-12": /^https?:\/\/(?:json-schema\.org\/draft\/2020-12\/schema#?$|spec\.openapis\.org\/oas\/3\.\d+\/dialect\/)/,
};

/** The draft that a `$schema` names. */
export const draftNamed = (uri: string): Draft | undefined => DRAFTS.find((draft) => DRAFT_URIS[draft].test(uri));

export const isBefore2019 = (draft: Draft): boolean => draft === "4" || draft === "7";

// The package is CommonJS, and loaders differ in what they take for its default export.
const Ajv4 = ajvDraft4.default ?? ajvDraft4;

const VALIDATORS = { "4": Ajv4, "7": Ajv, "2019-09": Ajv2019, "2020-12": Ajv2020 };

/** A draft's meta-schema, or one of its parts, as Ajv ships it. */
export function metaSchemaAt(uri: string): PlainValue | undefined {
  const named = draftNamed(uri);
  const draft = named ?? DRAFTS.find((each) => uri.startsWith(`https://json-schema.org/draft/${each}/meta/`));
  if (!draft) return undefined;
  const { schemas } = new VALIDATORS[draft]();
  return schemas[named ? META_SCHEMA_URIS[named] : uri]?.schema;
}
