import { unmarshal } from "../../src/index.js";
import { validate } from "../../src/schema/index.js";

export const yaml = (text, options) => unmarshal(text, { format: "yaml", ...options });

/** The messages for a YAML text, against a schema that may be YAML text too. */
export function messages(text, schema, options) {
  return validate(yaml(text), typeof schema === "string" ? yaml(schema) : schema, options).map(
    ({ message }) => message,
  );
}

export const fits = (text, schema, options) => messages(text, schema, options).length === 0;
