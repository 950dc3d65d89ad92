import { Composer, CST, Lexer, Parser } from "yaml";

const parts = { Composer, Lexer, Parser, resolveAsScalar: CST.resolveAsScalar };

/** The one way to `yaml`'s code. The build gives the command `cli/yaml-package.ts` instead, which loads it late. */
export const yamlPackage = (): typeof parts => parts;
