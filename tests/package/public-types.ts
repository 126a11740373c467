import { relative } from 'node:path';
import ts from 'typescript';

const isPrivate = (node) =>
  ts.getCombinedModifierFlags(node) & ts.ModifierFlags.NonPublicAccessibilityModifier;

/**
 * The package's named types that a caller meets, in a signature or a field of some export, and that
 * no entry point exports. Each comes with the export that leads to it.
 * @param entries the entry points' declaration files
 */
export function unexportedTypes(root, entries) {
  const program = ts.createProgram(entries, {
    ...{ strict: true, types: [], lib: ['lib.es2023.d.ts'] },
    ...{ module: ts.ModuleKind.ESNext, moduleResolution: ts.ModuleResolutionKind.Bundler },
  });
  const checker = program.getTypeChecker();
  const resolve = (symbol) =>
    symbol && symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
  const exported = new Set(
    entries
      .map((entry) => checker.getSymbolAtLocation(program.getSourceFile(entry)))
      .flatMap((entry) => checker.getExportsOfModule(entry).map(resolve)),
  );
  const fileOf = (symbol) => relative(root, symbol.declarations[0].getSourceFile().fileName);
  const isOurs = (symbol) =>
    symbol?.declarations &&
    !(symbol.flags & ts.SymbolFlags.TypeParameter) &&
    !fileOf(symbol).includes('node_modules');

  const missing = new Map();
  const seen = new Set();
  /** @param inherited a base class, whose constructor no caller sees */
  function follow(symbol, from, inherited = false) {
    if (seen.has(symbol)) return;
    seen.add(symbol);
    for (const declaration of symbol.declarations) visit(declaration, from, inherited);
  }
  function visit(node, from, inherited) {
    if (isPrivate(node) || (inherited && ts.isConstructorDeclaration(node))) return;
    const name =
      node.typeName ?? node.qualifier ?? (node.heritageClauses ? undefined : baseOf(node));
    const symbol = name && resolve(checker.getSymbolAtLocation(name));
    if (isOurs(symbol)) {
      const merged = isIngredient(node);
      if (!merged && !exported.has(symbol) && !missing.has(symbol))
        missing.set(symbol, `${symbol.name} (${fileOf(symbol)}), from ${from}`);
      follow(symbol, from, merged && !exported.has(symbol));
    }
    ts.forEachChild(node, (child) => visit(child, from, inherited));
  }
  for (const symbol of exported) follow(symbol, symbol.name);
  return [...missing.values()];
}

const baseOf = (node) => (ts.isExpressionWithTypeArguments(node) ? node.expression : undefined);

/** A table such as `ActionFields[Name]` lends its entries, as a base lends its members. */
const isTable = (node) => node.name?.text === 'ActionFields';

/** Whether a type only lends its members to a named one, so that no value is said to be of it. */
function isIngredient({ parent }) {
  if (ts.isHeritageClause(parent) || ts.isTypeAliasDeclaration(parent)) return true;
  if (ts.isPropertySignature(parent)) return isTable(parent.parent);
  const combines =
    ts.isIntersectionTypeNode(parent) ||
    ts.isUnionTypeNode(parent) ||
    ts.isIndexedAccessTypeNode(parent) ||
    ts.isTypeOperatorNode(parent) ||
    ts.isMappedTypeNode(parent) ||
    ts.isExpressionWithTypeArguments(parent) ||
    ts.isTypeReferenceNode(parent);
  return combines && isIngredient(parent);
}
