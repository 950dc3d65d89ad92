import { OrdocError } from "../base/errors.js";

/** What `ordoc/json` does where `ordoc` reads or writes YAML. */
export function refuseYaml(): never {
  throw new OrdocError("INVALID_ARGUMENT", '"ordoc/json" has no YAML; use "ordoc" instead');
}
