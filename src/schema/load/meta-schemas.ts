import { Ajv } from "ajv";
import { Ajv2019 } from "ajv/dist/2019.js";
import { Ajv2020 } from "ajv/dist/2020.js";
import ajvDraft4 from "ajv-draft-04";
import type { PlainValue } from "../../model/values/conversion/to-native.js";
import { DRAFTS, draftNamed, type KnownDraft } from "./drafts.js";

export const META_SCHEMA_URIS: Readonly<Record<KnownDraft, string>> = {
  "4": "http://json-schema.org/draft-04/schema",
  // Ajv has no validator for draft 6, and draft 7 only adds to it.
  "6": "http://json-schema.org/draft-07/schema",
  "7": "http://json-schema.org/draft-07/schema",
  "2019-09": "https://json-schema.org/draft/2019-09/schema",
  "2020-12": "https://json-schema.org/draft/2020-12/schema",
};

// The package is CommonJS, and loaders differ in what they take for its default export.
const Ajv4 = ajvDraft4.default ?? ajvDraft4;

const VALIDATORS = { "4": Ajv4, "6": Ajv, "7": Ajv, "2019-09": Ajv2019, "2020-12": Ajv2020 };

/** A draft's meta-schema, or one of its parts, as Ajv ships it. */
export function metaSchemaAt(uri: string): PlainValue | undefined {
  const named = draftNamed(uri);
  const draft = named ?? DRAFTS.find((each) => uri.startsWith(`https://json-schema.org/draft/${each}/meta/`));
  if (!draft) return undefined;
  const { schemas } = new VALIDATORS[draft]();
  return schemas[named ? META_SCHEMA_URIS[named] : uri]?.schema;
}
