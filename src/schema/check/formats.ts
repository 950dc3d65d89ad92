/** The formats of ajv-formats. */
import type { Format, FormatDefinition } from "ajv";
import { fullFormats } from "ajv-formats/dist/formats.js";
import type { Instance } from "./instance.js";

/** Narrower than Ajv's type, since none of these formats is asynchronous or has its pattern as a string. */
interface SyncFormat extends Pick<FormatDefinition<string | number>, "type" | "compare"> {
  readonly validate: RegExp | ((value: Instance) => boolean);
}

const AJV_FORMATS = new Map<string, Format>(Object.entries(fullFormats));

function formatNamedInAjv(name: string): SyncFormat | undefined {
  const format = AJV_FORMATS.get(name);
  if (format === undefined || format === true) return undefined;
  return (typeof format === "object" && "validate" in format ? format : { validate: format }) as SyncFormat;
}

/** The test for a format. Undefined if the format is unknown, or if every value has it, as with `password`. */
export function formatTest(name: string): ((value: Instance) => boolean) | undefined {
  const definition = formatNamedInAjv(name);
  if (!definition) return undefined;
  const { type = "string", validate } = definition;
  return (value) => {
    if (typeof value === "bigint") return name !== "int32" || BigInt.asIntN(32, value) === value;
    if (typeof value !== type) return true;
    return validate instanceof RegExp ? validate.test(String(value)) : validate(value);
  };
}

/** How two dates or times compare, for a format that has an order. */
export const formatOrder = (name: string): SyncFormat["compare"] => formatNamedInAjv(name)?.compare;
