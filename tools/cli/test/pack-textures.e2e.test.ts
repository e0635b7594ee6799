import { readFileSync } from 'node:fs';
import { readModel } from '@biprism/mesh/load';
import sharp from 'sharp';
import { expect, test } from 'vitest';
import { workspace } from './workspace.js';

test('pack encodes and shrinks textures, and reports their bytes and their error', async () => {
  const create = { width: 64, height: 32, channels: 3, background: '#e6781e' } as const;
  const { run, path } = workspace({
    'a.obj': 'mtllib a.mtl\nv 0 0 0\nv 2 0 0\nv 2 3 0\nvt 0 0\nusemtl a\nf 1/1 2/1 3/1\n',
    'a.mtl': 'newmtl a\nmap_Kd wall.PNG\n',
    'wall.PNG': await sharp({ create }).png().toBuffer(),
  });
  const { status, stdout } = run('pack a.obj -o a.glb --textures ktx2 --max-texture-size 16');
  expect(status).toBe(0);
  // 2,731 texels in seven levels, then 8 + 2 + 1 + 1 + 1 blocks.
  expect(stdout).toMatch(/wall\.ktx2 +color +64×32 PNG → 16×8 KTX2 UASTC +\d+ → \d+ +10,924 → 208 +no loss/);
  expect((await readModel(readFileSync(path('a.glb')))).images).toMatchObject([{ mimeType: 'image/ktx2' }]);

  const refused = run('pack a.obj -o a.glb --max-texture-size 2k');
  expect([refused.status, refused.stderr]).toEqual([2, expect.stringContaining('Expected a number of pixels')]);
});
