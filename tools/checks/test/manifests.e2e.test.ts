import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';
import { expect, test } from 'vitest';
import { publicPackages, readManifest } from '../../../scripts/packages.js';
import { checkout } from './user.js';

test('the root package bundles every public package', () => {
  const { dependencies, bundleDependencies } = readManifest(checkout);
  expect(dependencies).toEqual(Object.fromEntries(publicPackages.map(({ name }) => [name, '*'])));
  expect(bundleDependencies).toBeTruthy();
});

// An install cannot show this, as npm puts a dependency's dependencies within reach too.
test.each(publicPackages)('the built $name imports only what it declares', ({ folder, manifest }) => {
  const built = readdirSync(join(folder, 'dist'), { recursive: true, encoding: 'utf8' }).filter((name) =>
    /\.(js|d\.ts)$/.test(name),
  );
  const imports = built.flatMap(
    (name) => ts.preProcessFile(readFileSync(join(folder, 'dist', name), 'utf8')).importedFiles,
  );
  const packages = imports.flatMap(({ fileName }) => /^(?![.#]|node:)(@[^/]+\/)?[^/]+/.exec(fileName)?.[0] ?? []);
  expect(built).toContain('index.js');
  expect(Object.keys(manifest.dependencies ?? {})).toEqual(expect.arrayContaining([...new Set(packages)]));
});
