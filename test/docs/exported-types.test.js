import { join } from "node:path";
import ts from "typescript";
import { expect, it } from "vitest";
import { ENTRY_POINTS } from "../../scripts/build/bundle.mjs";
import { ROOT } from "../support/helpers.js";

it("every type that an exported signature mentions is exported", () => {
  // The bundled declarations no longer tell which types were private to their file.
  const entries = Object.values(ENTRY_POINTS).map((module) => join(ROOT, "compiled", `${module}.d.ts`));
  const program = ts.createProgram(entries, { module: ts.ModuleKind.NodeNext, noLib: true, types: [] });
  const checker = program.getTypeChecker();
  const resolve = (symbol) => (symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol);
  const exportsOf = (path) => checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(path)));
  const exported = new Set(entries.flatMap(exportsOf).map(resolve));
  const isOurs = ({ declarations, flags }) =>
    !(flags & ts.SymbolFlags.TypeParameter) &&
    declarations?.[0]?.getSourceFile().fileName.startsWith(join(ROOT, "compiled"));

  const missing = new Set();
  const search = (node) => {
    // The members of a base class count, though nobody needs its name.
    const base = ts.isExpressionWithTypeArguments(node) && checker.getSymbolAtLocation(node.expression);
    if (base && isOurs(resolve(base))) resolve(base).declarations.forEach(search);
    const named = ts.isTypeReferenceNode(node) && checker.getSymbolAtLocation(node.typeName);
    if (named && isOurs(resolve(named)) && !exported.has(resolve(named))) {
      // A type that is private to its file is shorthand for what it holds.
      const [declaration] = resolve(named).declarations;
      if (ts.getCombinedModifierFlags(declaration) & ts.ModifierFlags.Export) missing.add(named.name);
      else search(declaration);
    }
    ts.forEachChild(node, search);
  };
  for (const symbol of exported) symbol.declarations.forEach(search);
  expect(exported.size).toBeGreaterThan(50);
  expect([...missing].sort()).toEqual([]);
});
