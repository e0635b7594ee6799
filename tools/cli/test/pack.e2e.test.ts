import { readFileSync } from 'node:fs';
import { compareImages, readPng } from '@biprism/capture';
import { toFloats, torus } from '@biprism/mesh';
import { expect, test } from 'vitest';
import { workspace } from './workspace.js';

const quad = 'v 0 0 0\nv 2 0 0\nv 2 1 0\nv 0 1 0\nf 1 2 3 4\n';

/** A ring at (30, 0, 0), so that a lost offset or scale would show. */
function ringObj(): string {
  const { attributes, commands } = torus({ radius: 6 });
  const rows = (
    keyword: string,
    values: ArrayLike<number>,
    size: number,
    text: (value: number, at: number) => unknown,
  ) => Array.from(values, (value, at) => `${at % size ? '' : `\n${keyword}`} ${text(value, at % size)}`).join('');
  return [
    rows('v', toFloats(attributes.position), 3, (value, axis) => value + (axis ? 0 : 30)),
    rows('vt', toFloats(attributes.uv), 2, (value) => value * 3),
    rows('vn', toFloats(attributes.normal), 3, (value) => value),
    rows('f', commands[0].indices!, 3, (index) => `${index + 1}/${index + 1}/${index + 1}`),
  ].join('');
}

test('packs to a smaller file, says what changed, and repeats exactly', () => {
  const { run, path } = workspace({ 'ring.obj': ringObj() });
  const { status, stdout } = run('pack ring.obj -o out/ring.glb');
  const glb = readFileSync(path('out/ring.glb'));
  expect(status).toBe(0);
  expect(stdout).toContain(`${ringObj().length.toLocaleString('en-US')} → ${glb.length.toLocaleString('en-US')} bytes`);
  expect(stdout).toMatch(
    /triangles +2,304 → 2,304\n.*cache misses per triangle +1\.\d\d → 0\.\d\d\n +largest error +position 0\.000/s,
  );
  expect(glb.toString()).toContain('EXT_meshopt_compression');
  run('pack ring.obj -o again.glb');
  expect(readFileSync(path('again.glb'))).toEqual(glb);
});

test('flags add levels and tangents, and turn compression off', () => {
  const { run, path } = workspace({ 'ring.obj': ringObj() });
  expect(run('pack ring.obj -o ring.glb --lods --tangents --no-compress').stdout).toMatch(
    /level of detail 1 +1,152 triangles/,
  );
  expect(readFileSync(path('ring.glb'), 'latin1')).not.toContain('meshopt');
  expect(JSON.parse(run('inspect ring.glb --format json').stdout)).toMatchObject({
    triangles: 2304,
    attributes: ['position', 'normal', 'uv', 'tangent'],
  });
});

test('flags prune attributes, and take the colours of an MTL as sRGB', () => {
  const { run, path } = workspace({
    'ring.obj': `mtllib a.mtl\nusemtl m${ringObj()}`,
    'a.mtl': 'newmtl m\nKd 0.5 0 1',
  });
  expect(run('pack ring.obj -o ring.glb --prune --mtl-colors srgb').stderr).toMatch(/pruned .*: uv\./);
  const glb = readFileSync(path('ring.glb'), 'latin1');
  expect(glb).toMatch(/"baseColorFactor":\[0\.214\d*,0,1,1\]/);
  expect(glb).not.toContain('TEXCOORD');
});

test('one bad file does not stop the others, and a missing material is a warning', () => {
  const { run, list } = workspace({ 'a.obj': `${quad}f 1 2 9\n`, 'b.OBJ': `mtllib gone.mtl\nusemtl m\n${quad}` });
  const { status, stderr } = run('pack *.* -o out');
  expect(status).toBe(1);
  expect(stderr).toMatch(/error: a.obj: line 6: vertex 9, of 4.*\nwarning: b.OBJ: line 1: .*gone.mtl/);
  expect(list('out')).toEqual(['b.glb']);
});

test('wrong usage writes nothing, and an input is never overwritten', () => {
  const { run, list, path } = workspace({ 'a.obj': quad, 'sub/A.obj': quad });
  run('pack a.obj -o a.glb');
  const before = readFileSync(path('a.glb'));
  for (const [line, message] of [
    ['a.glb -o a.glb --no-compress', 'is an input'],
    ['a.glb -o . --no-compress', 'is an input'],
    ['a.obj a.glb -o b.glb', 'Name a folder'],
    ['a.obj sub/A.obj -o out', 'would both become'],
    ['a.obj -o b.gltf', 'pack writes GLB'],
    ['none.obj -o b.glb', 'no such mesh file'],
    ['a.obj -o b.glb --uv-bits 40', '4 to 16'],
  ]) {
    expect(run(`pack ${line}`), line).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
  }
  expect(list('.')).toEqual(['a.glb', 'a.obj', 'sub/A.obj']);
  expect(readFileSync(path('a.glb'))).toEqual(before);
});

test('a packed mesh draws like its source on both backends, with the same shader', async () => {
  const { run, path } = workspace({
    'ring.obj': ringObj(),
    'a.vert': `#version 330
      in vec3 position; in vec3 normal; in vec2 uv; out vec3 shade;
      void main() {
        gl_Position = vec4((position.x - 30.0) / 10.0, position.z / 10.0, -position.y / 10.0, 1.0);
        shade = vec3(uv / 3.0, normal.y);
      }`,
    'a.frag': '#version 330\nin vec3 shade; out vec4 color; void main() { color = vec4(shade, 1.0); }',
  });
  run('pack ring.obj -o ring.glb');
  for (const kind of ['obj', 'glb']) {
    expect(run(`render a.vert a.frag --mesh ring.${kind} --size 100x100 --backend both -o ${kind}.png`).status).toBe(0);
  }
  for (const backend of ['webgl2', 'webgpu']) {
    const [source, packed] = await Promise.all(['obj', 'glb'].map((kind) => readPng(path(`${kind}.${backend}.png`))));
    const { drawn, share } = compareImages(source, packed, { threshold: 3 });
    // A ring between radii of 20 and 40 pixels.
    expect(drawn / (Math.PI * (40 ** 2 - 20 ** 2))).toBeCloseTo(1, 1);
    expect(share).toBeLessThan(0.005);
  }
});
