import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { readModel } from '@biprism/mesh/load';
import biprism from '@biprism/rollup-plugin';
import { read } from 'ktx-parse';
import { rollup } from 'rollup';
import sharp from 'sharp';
import { build, createServer } from 'vite';
import { expect, onTestFinished, test } from 'vitest';
import { evaluate, project } from './project.js';

const create = { width: 32, height: 16, channels: 3, background: '#e6781e' } as const;
const files = {
  "it's.PNG": await sharp({ create }).png().toBuffer(),
  'tile.obj': 'mtllib tile.mtl\nv 0 0 0\nv 2 0 0\nv 2 3 0\nvt 0 0\nusemtl a\nf 1/1 2/1 3/1\n',
  'tile.mtl': "newmtl a\nmap_Kd it's.PNG\n",
};
const exporting = (imports: Record<string, string>) =>
  Object.entries(imports)
    .map(([name, path]) => `export { default as ${name} } from "./${path}";`)
    .join('\n');

test('in Rollup images and the images of meshes are encoded as the options and each import say', async () => {
  const imports = {
    color: "it's.PNG?texture",
    normal: "it's.PNG?role=normal&flip-y&texture=ktx2",
    mesh: 'tile.obj?max-size=8',
  };
  const root = project({ ...files, 'main.js': exporting(imports) });
  const logs: string[] = [];
  const bundle = await rollup({
    input: join(root, 'main.js'),
    plugins: [biprism({ textures: { format: 'webp', maxSize: 16, cacheDirectory: join(root, 'cache') } })],
    onLog: (_, { message }) => logs.push(message),
  });
  await bundle.write({ dir: join(root, 'out'), entryFileNames: 'main.mjs' });
  const urls = await import(pathToFileURL(join(root, 'out/main.mjs')).href);
  const [color, normal, mesh] = Object.keys(imports).map((name) => readFileSync(new URL(urls[name])));

  expect(urls.color).toMatch(/\.webp$/);
  expect([...(await sharp(color).raw().toBuffer())]).toEqual(Array(128).fill([230, 120, 30]).flat());
  const linear = [{ transferFunction: 1 }];
  expect(read(normal)).toMatchObject({
    pixelWidth: 16,
    dataFormatDescriptor: linear,
    keyValue: { KTXorientation: 'ru' },
  });
  const { images } = await readModel(mesh, { name: 'tile.glb' });
  expect(await sharp(images[0].data).metadata()).toMatchObject({ format: 'webp', width: 8, height: 4 });
  expect(logs.join('\n')).toMatch(
    /32×16 PNG, \d+ bytes, 2,732 on the GPU → 16×8 KTX2 UASTC, \d+ bytes, 208 on the GPU/,
  );
  expect(bundle.watchFiles).toContain(join(root, "it's.PNG"));
});

test('Vite builds and serves an encoded image, and keeps a plain import for itself', async () => {
  const root = project({
    ...files,
    'main.js': exporting({ small: "it's.PNG?max-size=8&texture=webp", plain: "it's.PNG" }),
    'index.html': '<script type="module">import * as urls from "./main.js"; console.log(urls);</script>',
  });
  const config = () => ({ root, configFile: false as const, logLevel: 'silent' as const, plugins: [biprism()] });
  await build({ ...config(), build: { assetsInlineLimit: 0 } });
  const assets = readdirSync(join(root, 'dist/assets'));
  expect(assets.map((name) => name.split('.').at(-1)).sort()).toEqual(['PNG', 'js', 'webp']);

  const server = await createServer({ ...config(), server: { host: '127.0.0.1', port: 0 } });
  onTestFinished(() => server.close());
  await server.listen();
  const get = async (path: string) => (await fetch(new URL(path, server.resolvedUrls!.local[0]))).text();
  const { default: url } = await evaluate(await get(/from "(.+?)"/.exec(await get('main.js'))![1]));
  const built = readFileSync(
    join(
      root,
      'dist/assets',
      assets.find((name) => name.endsWith('.webp'))!,
    ),
  );
  expect(url).toBe(`data:image/webp;base64,${built.toString('base64')}`);
});

test.each([
  ['a.png?texture=webp', /a\.png: it ends at byte 12, inside its header/],
  ["it's.PNG?texture=dds", /"texture=dds" in the import is unknown. Use keep, webp, ktx2/],
  ["it's.PNG?maxsize=8&texture", /"maxsize" in the import is unknown. Use texture, max-size/],
  ['tile.obj?max-size=big', /"max-size=big" in the import is no size/],
])('%s fails the build', async (path, message) => {
  const root = project({ ...files, 'a.png': files["it's.PNG"].subarray(0, 12), 'main.js': exporting({ url: path }) });
  await expect(rollup({ input: join(root, 'main.js'), plugins: [biprism()] })).rejects.toThrow(message);
});
