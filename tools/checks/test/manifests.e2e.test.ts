import { readdirSync, readFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import ts from 'typescript';
import { expect, test } from 'vitest';
import { publicPackages, readManifest } from '../../../scripts/packages.js';
import { checkout } from './user.js';

test('the root package bundles every public package', () => {
  const { dependencies, bundleDependencies } = readManifest(checkout);
  expect(dependencies).toEqual(Object.fromEntries(publicPackages.map(({ name }) => [name, '*'])));
  expect(bundleDependencies).toBeTruthy();
});

// npm would bundle such a copy at its path in the checkout, where the git install's package cannot find it.
test('no public package has a dependency of its own beneath it', () => {
  const { packages } = JSON.parse(readFileSync(join(checkout, 'package-lock.json'), 'utf8'));
  const nested = publicPackages.flatMap(({ folder, manifest }) =>
    Object.keys(manifest.dependencies ?? {})
      .map((name) => relative(checkout, join(folder, 'node_modules', name)).replaceAll('\\', '/'))
      .filter((path) => path in packages),
  );
  expect(nested, 'Run npm dedupe, or add the version to the root devDependencies.').toEqual([]);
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
  expect(imports.length).toBeGreaterThan(0);
  const declared = Object.keys({ ...manifest.dependencies, ...manifest.peerDependencies });
  expect(declared).toEqual(expect.arrayContaining([...new Set(packages)]));
});
