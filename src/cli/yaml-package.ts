/** Takes the place of `parse/yaml/adapter/yaml-package.ts` in the command, so that most files never load `yaml`. */
import type * as Yaml from "yaml";
import type * as Library from "../parse/yaml/adapter/yaml-package.js";

let parts: ReturnType<typeof Library.yamlPackage> | undefined;

export const yamlPackage: typeof Library.yamlPackage = () => {
  if (parts) return parts;
  // With these switches `yaml` prints its tokens on standard output.
  delete process.env.LOG_TOKENS;
  delete process.env.LOG_STREAM;
  const { Composer, CST, Lexer, Parser }: typeof Yaml = require("yaml");
  parts = { Composer, Lexer, Parser, resolveAsScalar: CST.resolveAsScalar };
  return parts;
};
