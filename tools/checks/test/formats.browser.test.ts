import { depthOnlyProgram } from '@biprism/device';
import { LevelOfDetail, Material, Mesh, OrthographicCamera, Scene, Texture } from '@biprism/scene';
import { loadModelNode } from '@biprism/scene/model';
import { describe, expect, test } from 'vitest';
import { about, backends, black, blue, cost, draw, green, open, square } from '../../../packages/scene/test/support.js';

const files = import.meta.glob('./formats/*/*.{js,json}', { eager: true, import: 'default' });

/** Yellow on the left, cyan on the right. */
const twoTexels = () =>
  new Texture({
    width: 2,
    height: 1,
    data: Uint8Array.of(255, 255, 0, 255, 0, 255, 255, 255),
    sampler: { filter: 'nearest' },
  });

const cases = [1, 2].flatMap((format) => backends.map((backend) => [format, backend]));

describe.each(cases)('format %i on %s', (format, backend) => {
  const [far, scale, squares, tintedModule, tintedJson] = [
    'far.js',
    'scale.json',
    'squares.json',
    'tinted.js',
    'tinted.json',
  ].map((name) => files[`./formats/${format}/${name}`]);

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

  test('a millimetre shows far from the origin, and each instance has its own flags', async () => {
    const renderer = await open(backend);
    const material = new Material({ program: far });
    const [scene, geometry] = [new Scene(), square()];
    const at = (x, lit) => ({ position: [1e7 + x, 0, -1], scale: 0.0005, uniforms: { lit } });
    scene.add(new Mesh(geometry, material, at(-0.0005, [true, false])));
    scene.add(new Mesh(geometry, material, at(0.0015, [false, true])));
    const camera = new OrthographicCamera({ height: 0.001, position: [1e7, 0, 0] });
    expect(await draw(renderer, scene, camera)).toEqual([black, [255, 0, 255, 255], black, [0, 255, 255, 255]]);
    expect(cost(renderer, scene, camera).draws).toBe(1);
  });

  test('two levels of detail share the pixels while they fade', async () => {
    let time = 0;
    const renderer = await open(backend, { canvas: new OffscreenCanvas(32, 32), clock: () => time });
    const [fine, coarse] = [false, true].map((on) => new Material({ program: far, uniforms: { lit: [on, false] } }));
    const scene = new Scene();
    scene.add(new Mesh(square(), fine));
    const detail = scene.use(new LevelOfDetail({ fade: 2, pixelError: 0 }));
    detail.setMaterials(fine, [{ material: coarse, error: 0.001 }]);
    await draw(renderer, scene);
    [detail.pixelError, time] = [1, 1];
    await draw(renderer, scene);
    time = 1.5;
    const pixels = await draw(renderer, scene);
    const share = (color) => pixels.filter((pixel) => `${pixel}` === `${color}`).length / pixels.length;
    expect(share(blue) + share([255, 0, 255, 255])).toBe(1);
    expect(share(blue)).toBeCloseTo(0.75, 1);
  });

  test('quantised positions are decoded, and a depth-only variant hides what is behind it', async () => {
    const { device } = await open(backend);
    const position = { format: 'unorm8x4', decode: { scale: [1, 2, 1, 1], offset: [-1, -1, 0, 0] } };
    const data = Uint8Array.of(0, 0, 0, 255, 255, 0, 0, 255, 0, 255, 0, 255, 255, 255, 0, 255);
    // The left half.
    const vertices = device.createVertexArray({ streams: [{ layout: { position }, data }] });
    const depth = { depthTest: 'less', depthWrite: true };
    const [caster, lit] = [depthOnlyProgram(far), far].map((program) => device.createPipeline({ program, ...depth }));
    const moved = (x, z) => [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, x, 0, z, 1];
    const fixed = { projection: moved(0, 0), view: moved(0, 0) };
    caster.uniforms.set({ ...fixed, model: moved(0, 0) });
    lit.uniforms.set({ ...fixed, model: moved(0.5, 0.5) });
    device.render({ clear: { color: [0, 0, 0, 1], depth: 1 } }, (pass) => {
      for (const pipeline of [caster, lit]) pass.draw({ pipeline, vertices, primitive: 'triangle-strip' });
    });
    expect([...(await device.read())]).toEqual([black, black, blue, black].flat());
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
