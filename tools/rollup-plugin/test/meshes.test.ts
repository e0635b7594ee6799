import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { measureModel } from '@biprism/mesh';
import { readModel } from '@biprism/mesh/load';
import biprism from '@biprism/rollup-plugin';
import { rollup } from 'rollup';
import { build } from 'vite';
import { expect, test } from 'vitest';
import { project } from './project.js';

const files = {
  'main.js': `export { default } from './tile.obj?tangents';`,
  'tile.obj':
    'mtllib tile.mtl\nv 0 0 0\nv 2 0 0\nv 2 3 0\nv 0 3 0\nvt 0 0\nvt 1 0\nvt 1 1\nvt 0 1\nusemtl red\nf 1/1 2/2 3/3 4/4\n',
  'tile.mtl': 'newmtl red\nKd 1 0 0\nmap_Kd absent.png\n',
};

async function expectTile(bytes: Uint8Array) {
  const model = await readModel(bytes, { name: 'tile.glb' });
  expect(measureModel(model)).toMatchObject({ triangles: 2, surfaceArea: expect.closeTo(6, 2) });
  expect(model.materials).toMatchObject([{ name: 'red' }]);
  expect(model.meshes[0].parts[0].geometry.attributes).toHaveProperty('tangent');
}

test('in Rollup a mesh becomes the URL of a packed GLB, and its side files are watched', async () => {
  const root = project(files);
  const warnings: string[] = [];
  const bundle = await rollup({
    input: join(root, 'main.js'),
    plugins: [biprism()],
    onwarn: ({ message }) => warnings.push(message),
  });
  await bundle.write({ dir: join(root, 'out'), entryFileNames: 'main.mjs' });
  const { default: url } = await import(pathToFileURL(join(root, 'out/main.mjs')).href);
  await expectTile(readFileSync(new URL(url)));
  expect(bundle.watchFiles).toContain(join(root, 'tile.mtl'));
  expect(warnings.join()).toContain('absent.png');
});

test('in Vite the page’s script names the packed GLB', async () => {
  const root = project({
    ...files,
    'index.html': '<script type="module">import url from "./main.js"; fetch(url);</script>',
  });
  await build({ root, configFile: false, logLevel: 'silent', base: './', plugins: [biprism()] });
  const assets = join(root, 'dist/assets');
  const [glb, script] = ['.glb', '.js'].map((ending) => readdirSync(assets).find((name) => name.endsWith(ending))!);
  await expectTile(readFileSync(join(assets, glb)));
  expect(readFileSync(join(assets, script), 'utf8')).toContain(glb);
});

test('a broken mesh fails the build at its line', async () => {
  const root = project({ ...files, 'tile.obj': 'v 0 0 0\nf 1 2 3\n' });
  await expect(rollup({ input: join(root, 'main.js'), plugins: [biprism()] })).rejects.toThrow(/tile\.obj.*\b2\b/);
});
