import { relative } from 'node:path';
import ts from 'typescript';
import { describe } from './declaration-text.js';

/** Shared by Biprism's own packages, and no API for users. */
const internalEntries = ['@biprism/device/backend', '@biprism/mesh/internal'];
const documented = (pkg) => pkg.entries.filter(({ name, code }) => code && !internalEntries.includes(name));

const targetOf = (checker, symbol) => (symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol);
const byName = (a, b) => a.name.localeCompare(b.name, 'en');

/** A namespace, such as `box3`, gives each of its members. */
function exportsOf(checker, module, prefix = '') {
  return checker.getExportsOfModule(module).flatMap((exported) => {
    const symbol = targetOf(checker, exported);
    const name = prefix + exported.name;
    return symbol.declarations.some(ts.isSourceFile) ? exportsOf(checker, symbol, `${name}.`) : [{ name, symbol }];
  });
}

/** The package's own types that the `listed` ones mention, directly or not, and that no entry exports. */
function mentionedBy(checker, listed, folder) {
  const seen = new Set(listed);
  const visit = (node) => {
    const reference = node.typeName ?? node.exprName ?? node.qualifier ?? (ts.isExpressionWithTypeArguments(node) && node.expression);
    const found = reference && checker.getSymbolAtLocation(reference);
    const symbol = found && targetOf(checker, found);
    const declaration = symbol?.declarations?.[0];
    const isOwn = declaration && /^dist[\\/]/.test(relative(folder, declaration.getSourceFile().fileName));
    if (isOwn && !ts.isTypeParameterDeclaration(declaration) && !ts.isParameter(declaration)) seen.add(symbol);
    ts.forEachChild(node, visit);
  };
  for (const symbol of seen) symbol.declarations.forEach(visit);
  return [...seen].filter((symbol) => !listed.has(symbol)).sort(byName);
}

function pageOf(program, pkg) {
  const checker = program.getTypeChecker();
  const homes = new Map();
  const sections = documented(pkg).flatMap((entry) => {
    const module = checker.getSymbolAtLocation(program.getSourceFile(entry.types));
    const items = exportsOf(checker, module).sort(byName);
    const texts = items.map(({ name, symbol }) => {
      const home = homes.get(symbol);
      if (!home) homes.set(symbol, entry.name);
      return `### ${name}\n\n${home ? `As in \`${home}\`.` : describe(name, symbol.declarations)}`;
    });
    return [`## ${entry.name}`, ...texts];
  });
  const others = mentionedBy(checker, new Set(homes.keys()), pkg.folder);
  const appendix = others.map(({ name, declarations }) => `### ${name}\n\n${describe(name, declarations)}`);
  if (others.length > 0) sections.push('## Types that are not exported', 'The declarations above mention these.', ...appendix);
  return `# API reference: ${pkg.name}\n\n${pkg.manifest.description}\n\n${sections.join('\n\n')}\n`;
}

function indexOf(packages) {
  const rows = packages.map((pkg) => `| [${pkg.name}](${pkg.shortName}.md) | ${pkg.manifest.description} |`);
  const introduction = '`npm run api` writes these pages from the TSDoc comments in the sources.';
  return `# API reference\n\n${introduction}\n\n| Package | Purpose |\n| --- | --- |\n${rows.join('\n')}\n`;
}

/** A page for each built package, and their index, by path in the repository. */
export function referencePages(packages) {
  const files = packages.flatMap(documented).map(({ types }) => types);
  const program = ts.createProgram(files, { module: ts.ModuleKind.NodeNext, types: [], noLib: true });
  return [
    ['docs/api/README.md', indexOf(packages)],
    ...packages.map((pkg) => [`docs/api/${pkg.shortName}.md`, pageOf(program, pkg)]),
  ];
}
