import { Material, Mesh, Scene, Texture } from '@biprism/scene';
import { loadModelNode } from '@biprism/scene/model';
import { describe, expect, test } from 'vitest';
import { about, backends, black, cost, draw, green, open, square } from '../../../packages/scene/test/support.js';
import scale from './formats/1/scale.json';
import squares from './formats/1/squares.json';
import tintedModule from './formats/1/tinted.js';
import tintedJson from './formats/1/tinted.json';

/** Yellow on the left, cyan on the right. */
const twoTexels = () =>
  new Texture({
    width: 2,
    height: 1,
    data: Uint8Array.of(255, 255, 0, 255, 0, 255, 255, 255),
    sampler: { filter: 'nearest' },
  });

describe.each(backends)('format 1 on %s', (backend) => {
  test.each([
    ['JSON', tintedJson],
    ['a minified module', tintedModule],
  ])('a program from %s draws, and is instanced', async (_, program) => {
    const renderer = await open(backend);
    const material = new Material({ program, uniforms: { gain: 0.5, map: twoTexels() } });
    const [scene, geometry] = [new Scene(), square()];
    // Each covers two pixels.
    scene.add(
      new Mesh(geometry, material, { position: [-0.5, 0, 0], scale: [0.5, 1, 1], uniforms: { tint: [2, 0.4, 0.8] } }),
    );
    scene.add(
      new Mesh(geometry, material, { position: [0.5, 0, 0], scale: [0.5, 1, 1], uniforms: { tint: [0.4, 0, 2] } }),
    );
    expect(await draw(renderer, scene)).toEqual([
      about(255, 51, 0, 255),
      about(0, 51, 102, 255),
      about(51, 0, 0, 255),
      about(0, 0, 255, 255),
    ]);
    expect(cost(renderer, scene).draws).toBe(1);
  });

  test('a packed mesh draws', async () => {
    const renderer = await open(backend, { canvas: new OffscreenCanvas(2, 2) });
    const material = new Material({ program: tintedJson, uniforms: { gain: 1, tint: [1, 1, 1], map: twoTexels() } });
    const { node, model } = await loadModelNode(new URL('formats/1/flag.glb', import.meta.url).href, { material });
    const scene = new Scene();
    scene.add(node);
    expect(await draw(renderer, scene)).toEqual([[255, 255, 0, 255], [0, 255, 255, 255], black, black]);
    expect(model.warnings).toEqual([]);
  });

  test('a geometry stage draws', async () => {
    const { device } = await open(backend);
    const vertices = device.createVertexArray({
      streams: [{ layout: { position: 'float32x2' }, data: Float32Array.of(-0.5, -0.25, 0.5, -0.25) }],
    });
    const pipeline = device.createPipeline({ program: squares });
    device.render({ clear: { color: [0, 0, 0, 1] } }, (pass) => pass.draw({ pipeline, vertices, primitive: 'points' }));
    expect([...(await device.read())]).toEqual([black, green, black, green].flat());
  });

  test('a kernel runs', async () => {
    const { device } = await open(backend);
    const buffer = device.createBuffer({ data: Float32Array.of(1, 2, 3, 4) });
    const kernel = device.createKernel({ program: scale });
    kernel.uniforms.set({ Values: buffer, factor: 3 });
    device.dispatch({ kernel, groups: 2 });
    expect([...new Float32Array(await buffer.read())]).toEqual([3, 6, 9, 12]);
  });
});
