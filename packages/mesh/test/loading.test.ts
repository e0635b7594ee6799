import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { loadModel, readModel, type ReadProgress } from '@biprism/mesh/load';
import { loadModelFile } from '@biprism/mesh/node';
import { afterAll, expect, onTestFinished, test } from 'vitest';
import { png, refusal } from './helpers.js';
import { objOf, plyOf, square } from './samples.js';

const obj = `mtllib a #1.mtl\nusemtl m\n${objOf(square)}`;
const mtl = 'newmtl m\nmap_Kd Maps\\Tile.png\nmap_Ke gone.png\n';
const files: Record<string, string | Uint8Array> = { '/m/a.obj': obj, '/m/a #1.mtl': mtl, '/m/Maps/Tile.png': png };

const server = createServer(({ url = '' }, response) => {
  const path = decodeURIComponent(url.split('?')[0]);
  if (path === '/moved.obj') response.writeHead(302, { location: '/m/a.obj' }).end();
  else if (path === '/locked.obj') response.writeHead(403).end();
  else if (path === '/stalls.obj') response.writeHead(200, { 'content-length': 1000 }).write('v 0 0 0\n');
  else if (path === '/breaks.obj')
    response.writeHead(200, { 'content-length': 1000 }).write(obj, () => response.destroy());
  else if (files[path]) response.writeHead(200, { 'content-length': files[path].length }).end(files[path]);
  else response.writeHead(404).end();
});
await new Promise<void>((listening) => server.listen(0, '127.0.0.1', listening));
const origin = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
afterAll(() => {
  server.closeAllConnections();
  server.close();
});

test('a URL brings its side files, from where it was redirected to', async () => {
  const events: ReadProgress[] = [];
  const model = await loadModel(`${origin}/moved.obj?token=1`, { onProgress: (event) => events.push(event) });
  expect(model.images[0].data).toEqual(png);
  expect(model.warnings).toEqual([expect.stringContaining('"gone.png" was not found')]);
  const whole = { file: `${origin}/moved.obj`, loaded: obj.length, total: obj.length };
  expect([events[0], events.at(-1)]).toEqual([
    { stage: 'download', ...whole },
    { stage: 'parse', ...whole },
  ]);
  expect(events.map(({ file }) => file)).toContain('Maps/Tile.png');
});

test('a failed download says why', async () => {
  expect(await refusal(loadModel(`${origin}/none.obj`))).toContain('none.obj: the server has no such file');
  expect(await refusal(loadModel(`${origin}/locked.obj`))).toContain('403 Forbidden');
  expect(await refusal(loadModel(`${origin}/breaks.obj`))).toMatch(/broke off|request failed/);
  expect(await refusal(loadModel(`${origin}/stalls.obj`, { maxBytes: 999 }))).toContain(
    '1000 bytes, over the limit of 999',
  );
  expect(await refusal(loadModel('a.obj'))).toContain('use loadModelFile');
});

test('a signal stops a download, and a parse part way', async () => {
  const download = new AbortController();
  const stalled = loadModel(`${origin}/stalls.obj`, {
    signal: download.signal,
    onProgress: () => download.abort('enough'),
  });
  await expect(stalled).rejects.toBe('enough');

  const parse = new AbortController();
  const shares: number[] = [];
  const onProgress = ({ loaded, total }: ReadProgress) => (shares.push(loaded / total!), parse.abort('enough'));
  await expect(readModel('v 0 0 0\n'.repeat(500_000), { signal: parse.signal, onProgress })).rejects.toBe('enough');
  expect(shares).toEqual([expect.closeTo(0.18, 1)]);
});

test('dropped files find each other by name', async () => {
  const dropped = [new File([png], 'tile.PNG'), new File([mtl], 'a #1.mtl'), new File([obj], 'A.OBJ')];
  expect((await loadModel(dropped)).images).toHaveLength(1);
  expect((await loadModel(new Blob([plyOf(square)]))).format).toBe('ply');
  expect(await refusal(loadModel(dropped.slice(0, 2)))).toContain('there is no mesh file');
  expect(await refusal(loadModel([dropped[2], new File([obj], 'b.obj')]))).toContain('A.OBJ, b.obj: these are several');
});

test('on disk, side files are found in any case, and reported for watching', async () => {
  const folder = mkdtempSync(join(tmpdir(), 'biprism-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  mkdirSync(join(folder, 'maps'));
  for (const [name, content] of Object.entries(files))
    writeFileSync(join(folder, name.slice(3).toLowerCase()), content);
  const seen: string[] = [];
  expect((await loadModelFile(join(folder, 'a.obj'), { onFile: (path) => seen.push(path) })).images).toHaveLength(1);
  expect(seen).toEqual(expect.arrayContaining(['a.obj', 'a #1.mtl', 'gone.png'].map((name) => join(folder, name))));
  expect(await refusal(loadModelFile(folder))).toContain('this is a folder');
  expect(await refusal(loadModelFile(join(folder, 'b.obj')))).toContain('there is no such file');
});

test('content outweighs a wrong name, and what is no mesh is named', async () => {
  expect((await readModel(plyOf(square), { name: 'scan.obj' })).format).toBe('ply');
  expect(await refusal(readModel('version https://git-lfs.github.com/spec/v1\n', { name: 'a.glb' }))).toContain(
    'git lfs pull',
  );
  expect(await refusal(readModel('<!DOCTYPE html>', { name: 'a.obj' }))).toContain('web page');
  expect(await refusal(readModel('hello', { name: 'a.txt' }))).toContain('none of OBJ');
});
