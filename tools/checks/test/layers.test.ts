import { join } from 'node:path';
import { ESLint, Linter } from 'eslint';
import typescript from 'typescript-eslint';
import { describe, expect, test } from 'vitest';
import { layersRule } from '../../../scripts/layers-rule.js';

const checkout = join(import.meta.dirname, '../../..');
const root = join(checkout, 'src');
const options = { root, layers: ['low', 'high'], features: ['lights', 'shadows'], entries: ['index.js'] };

function lint(file: string, code: string) {
  const config = {
    files: ['**/*.ts'],
    languageOptions: { parser: typescript.parser },
    plugins: { biprism: { rules: { layers: layersRule } } },
    rules: { 'biprism/layers': ['error', options] },
  };
  return new Linter({ cwd: checkout }).verify(code, config as Linter.Config, join(root, file));
}
const faults = (file: string, code: string) => lint(file, code).map(({ messageId, message }) => messageId ?? message);

describe('the layers rule', () => {
  test.each([
    "import { a } from 'PATH';",
    "import 'PATH';",
    "import type { A } from 'PATH';",
    "import { type A } from 'PATH';",
    "export { a } from 'PATH';",
    "export type { A } from 'PATH';",
    "export * from 'PATH';",
    "export type * as all from 'PATH';",
    "await import('PATH');",
    'await import(`PATH`);',
    "type A = import('PATH').A;",
    "type A = typeof import('PATH');",
  ])('lets %s point down, and not up', (code) => {
    expect(faults('high/a.ts', code.replace('PATH', '../low/b.js'))).toEqual([]);
    expect(faults('low/a.ts', code.replace('PATH', '../high/b.js'))).toEqual(['upward']);
  });

  test.each([
    ['low/a.ts', './b.js', []],
    ['low/a.ts', 'gl-matrix', []],
    ['low/deep/a.ts', '../b.js', []],
    ['low/deep/a.ts', '../../high/deep/b.js', ['upward']],
    ['low/a.ts', './../low/../high/b.js', ['upward']],
    ['high/a.ts', '../lights/b.js', ['upward']],
    ['high/a.ts', '../index.js', ['root']],
    ['high/a.ts', '../other/b.js', ['undeclared']],
    ['other/a.ts', './b.js', ['undeclared']],
    ['index.ts', './shadows/b.js', []],
    ['index.ts', './lights.js', []],
    ['lights/a.ts', './b.js', []],
    ['lights/a.ts', '../index.js', []],
    ['lights/deep/a.ts', '../../index.js', []],
    ['lights/a.ts', '../low/b.js', ['private']],
    ['lights/a.ts', '../shadows/b.js', ['upward']],
    ['shadows/a.ts', '../lights/b.js', []],
    ['shadows/a.ts', '../lights.js', ['root']],
  ])('in %s, an import of %s gives %j', (file, path, expected) => {
    expect(faults(file, `import '${path}';`)).toEqual(expected);
  });

  test('follows a template as far as its folder', () => {
    expect(faults('low/a.ts', 'await import(`../high/${name}.js`);')).toEqual(['upward']);
    expect(faults('high/a.ts', 'await import(`../low/${name}.js`);')).toEqual([]);
  });

  test('points at the import, and names both folders', () => {
    expect(lint('low/a.ts', "export const a = 1;\nimport '../high/b.js';")).toMatchObject([
      { line: 2, column: 8, message: expect.stringContaining("'low' lies below 'high'") },
    ]);
  });

  test.each(['shader', 'device'])('holds the %s package', async (name) => {
    const filePath = join(checkout, 'packages', name, 'src/unheard-of/a.ts');
    const [{ messages }] = await new ESLint({ cwd: checkout }).lintText('export {};', { filePath });
    expect(messages).toMatchObject([{ ruleId: 'biprism/layers', messageId: 'undeclared', severity: 2 }]);
  });
});
