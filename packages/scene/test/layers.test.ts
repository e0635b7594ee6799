import { readdirSync } from 'node:fs';
import { join, relative, sep } from 'node:path';
import ts from 'typescript';
import { expect, test } from 'vitest';

const root = join(import.meta.dirname, '../../..');
const source = join(import.meta.dirname, '../src');
const core = ['resources', 'graph', 'visibility', 'gpu', 'render'];
const folderOf = (file: string) => relative(source, file).split(sep)[0];

// ESLint holds what the features import. This holds which members they then use, which takes the types.
test('no feature uses or overrides a member that the core marks as internal', () => {
  const files = readdirSync(source, { recursive: true })
    .map((name) => join(source, name))
    .filter((file) => file.endsWith('.ts'));
  const { options } = ts.getParsedCommandLineOfConfigFile(join(root, 'tsconfig.json'), {}, ts.sys);
  const program = ts.createProgram(files, options);
  const checker = program.getTypeChecker();
  const isInternal = (symbol) =>
    symbol?.declarations?.some(
      (node) =>
        core.includes(folderOf(node.getSourceFile().fileName)) &&
        ts.getJSDocTags(node).some(({ tagName }) => tagName.text === 'internal'),
    );
  const memberOf = (node) => {
    if (ts.isPropertyAccessExpression(node)) return checker.getSymbolAtLocation(node);
    const name = (node.propertyName ?? node.name)?.text;
    if (!name) return undefined;
    if (ts.isBindingElement(node)) return checker.getTypeAtLocation(node.parent).getProperty(name);
    if (!ts.isClassElement(node)) return undefined;
    return checker.getTypeAtLocation(node.parent).getBaseTypes()?.[0]?.getProperty(name);
  };

  const uses = { core: [], features: [] };
  for (const file of files) {
    const visit = (node) => {
      if (isInternal(memberOf(node))) {
        uses[core.includes(folderOf(file)) ? 'core' : 'features'].push(
          `${relative(source, file)}: ${node.getText().slice(0, 60)}`,
        );
      }
      ts.forEachChild(node, visit);
    };
    visit(program.getSourceFile(file));
  }
  expect(uses.core.length).toBeGreaterThan(100);
  expect(uses.features).toEqual([]);
});
