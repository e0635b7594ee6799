import { depthOnlyProgram } from '@biprism/device';
import { box } from '@biprism/mesh';
import {
  InstancedMesh,
  Material,
  Mesh,
  PerspectiveCamera,
  RenderTarget,
  Scene,
  SceneNode,
  fullScreenPass,
} from '@biprism/scene';
import { DirectionalLight, LambertMaterial } from '@biprism/scene/materials';
import { pick } from '@biprism/scene/picking';
import { mat4, quat } from 'gl-matrix';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import {
  about,
  backends,
  black,
  blue,
  compile,
  cost,
  draw,
  flatProgram,
  green,
  open,
  placed,
  red,
  square,
} from './support.js';

const white = [255, 255, 255, 255];
/** Matrices that put a `square` on those pixels of the 4 × 1 canvas. */
const onPixels = (...pixels: number[]) =>
  Float32Array.from(pixels.flatMap((x) => [0.25, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, x / 2 - 0.75, 0, 0, 1]));

describe.each(backends)('%s', (backend) => {
  test('instances take their matrices and values from arrays, in one draw, below their node', async () => {
    const renderer = await open(backend);
    const scene = new Scene();
    const color = Float32Array.from([red, green, blue].flat(), (value) => value / 255);
    const material = new Material({ program: await flatProgram() });
    const field = scene.add(new InstancedMesh(square(), material, { matrices: onPixels(0, 1, 2), values: { color } }));
    expect(await draw(renderer, scene)).toEqual([red, green, blue, black]);
    expect(cost(renderer, scene)).toMatchObject({ draws: 1, triangles: 6 });
    field.translate(0.5, 0, 0);
    field.count = 2;
    expect(await draw(renderer, scene)).toEqual([black, red, green, black]);
    renderer.optimizations.instancing = false;
    field.dispose();
    expect(await draw(renderer, scene)).toEqual([black, red, green, black]);
    field.count = 0;
    expect(await draw(renderer, scene)).toEqual([black, black, black, black]);
    expect(pick(scene, { origin: [0.3, 0, 1], direction: [0, 0, -1] })).toBeUndefined();
    field.count = 3;
    expect(pick(scene, { origin: [0.3, 0, 1], direction: [0, 0, -1] })).toMatchObject({
      mesh: field,
      instance: 1,
      distance: 1,
    });
  });

  test('an update sends its own range, and each renderer catches up however far behind it is', async () => {
    const [renderer, idle] = [await open(backend), await open(backend)];
    const scene = new Scene();
    const matrices = onPixels(0, ...Array(199).fill(9));
    const field = scene.add(new InstancedMesh(square(), new Material({ program: await flatProgram() }), { matrices }));
    idle.render(scene);
    renderer.render(scene);
    const buffer = renderer.device.createBuffer({ size: 4 });
    const write = vi.spyOn(Object.getPrototypeOf(buffer), 'write');
    onTestFinished(() => write.mockRestore());
    matrices.set(onPixels(2), 16 * 150);
    field.update(150, 1);
    expect(await draw(renderer, scene)).toEqual([white, black, white, black]);
    expect(write.mock.calls.map(([data, offset]) => [data.byteLength, offset])).toEqual([[64, 64 * 150]]);
    for (let i = 0; i < 100; i++) field.update(1, 1);
    expect(await draw(idle, scene)).toEqual([white, black, white, black]);
  });

  test('values of every type arrive, and gl_InstanceID counts', async () => {
    const renderer = await open(backend);
    const program = await compile(
      'uniform mat4 mvp; in vec4 position; flat out int id; void main() { id = gl_InstanceID; gl_Position = mvp * position; }',
      `uniform int a; uniform bool b; uniform mat3 c; uniform uvec2 d; uniform float shared_; flat in int id;
       void main() { result = vec4(-a + id, b ? c[2][2] : c[1][0], float(d.y) + shared_, 255) / 255.0; }`,
    );
    const values = {
      a: Int32Array.of(-10, -20),
      b: Uint32Array.of(1, 0),
      c: Float32Array.from({ length: 18 }, (_, i) => i),
      d: Uint32Array.of(0, 30, 0, 40),
    };
    const scene = new Scene();
    const material = new Material({ program, uniforms: { shared_: 5, a: 99 } });
    scene.add(new InstancedMesh(square(), material, { matrices: onPixels(0, 3), values }));
    expect(await draw(renderer, scene)).toEqual([[10, 8, 35, 255], black, black, [21, 12, 45, 255]]);
  });

  test('lit instances under a stretched node, far away, look as nodes do', async () => {
    const renderer = await open(backend, { canvas: new OffscreenCanvas(48, 48) });
    const material = new LambertMaterial({ color: [1, 0.5, 0.2] });
    const parts = [-1, 0, 1].map((x) => ({
      position: [1.2 * x, 0.3 * x, 0],
      rotation: quat.fromEuler([], 30 * x + 20, 40, 10),
      scale: [0.5, 1, 0.7],
    }));
    const matrices = Float32Array.from(
      parts.flatMap((part) => mat4.fromRotationTranslationScale([], part.rotation, part.position, part.scale)),
    );
    const place = { position: [1e7, 0, 0], scale: [1, 1.5, -1], rotation: quat.fromEuler([], 0, 15, 20) };
    const camera = new PerspectiveCamera({ position: [1e7 + 0.1, 0, 6] });
    const nodes = new SceneNode(place);
    for (const part of parts) nodes.add(new Mesh(box(), material, part));
    const pictures = [];
    for (const node of [nodes, new InstancedMesh(box(), material, { ...place, matrices })]) {
      const scene = new Scene();
      scene.add(new DirectionalLight({ position: [1, 2, 3] }));
      scene.add(node);
      pictures.push(await draw(renderer, scene, camera));
    }
    expect(pictures[0].filter(([r]) => r > 50).length).toBeGreaterThan(200);
    const differing = pictures[0].filter((pixel, i) =>
      pixel.some((value, c) => Math.abs(value - pictures[1][i][c]) > 1),
    );
    expect(differing.length).toBeLessThan(3);
  });

  test('bounds cull them, and passes draw them with a variant or another material', async () => {
    const renderer = await open(backend);
    const scene = new Scene();
    const program = await flatProgram();
    const values = { color: new Float32Array(8).fill(1) };
    const field = scene.add(
      new InstancedMesh(square(), new Material({ program }), { matrices: onPixels(0, 2), values }),
    );
    field.bounds = { min: [5, 0, 0], max: [6, 1, 1] };
    expect(cost(renderer, scene)).toMatchObject({ draws: 0, culled: 1 });
    field.bounds = { min: [-1, -1, 0], max: [1, 1, 0] };
    renderer.renderPasses([{ scene, material: new Material({ program, uniforms: { color: [0, 0, 1, 1] } }) }]);
    expect([...(await renderer.device.read())]).toEqual([blue, black, blue, black].flat());
    const target = new RenderTarget({ color: [] });
    const show = await compile(
      placed,
      'uniform sampler2D z; void main() { result = vec4(texelFetch(z, ivec2(gl_FragCoord.xy), 0).r, 0, 0, 1); }',
    );
    const screen = fullScreenPass(new Material({ program: show, uniforms: { z: target.depth } }));
    renderer.renderPasses([{ scene, target, variant: depthOnlyProgram }, screen]);
    const half = about(128, 0, 0, 255);
    expect([...(await renderer.device.read())]).toEqual([half, red, half, red].flat());
  });
});

test('wrong arrays, ranges and programs are refused with their fix', async () => {
  const material = new Material({ program: await flatProgram() });
  const make = (options) =>
    new InstancedMesh(square(), material, { name: 'grass', matrices: onPixels(0, 1), ...options });
  expect(() => make({ matrices: [1] })).toThrow(
    'Instanced mesh "grass": it needs { matrices }: a Float32Array with 16',
  );
  expect(() => make({ values: { colour: new Float32Array(8) } })).toThrow('Did you mean "color"?');
  expect(() => make({ values: { color: new Float32Array(6) } })).toThrow(
    '"color" is vec4, so it needs a Float32Array of 8 numbers.',
  );
  expect(() => make({ count: 3 })).toThrow('it has no 3 instances from 0 on, as its matrices hold 2.');
  expect(() => make({}).update(1, 2)).toThrow('it has no 2 instances from 1 on');
  expect(() => make({ bounds: [0, 1] })).toThrow('bounds takes { min, max }');

  const renderer = await open('webgl2');
  const scene = new Scene();
  const field = scene.add(make({}));
  field.material = new Material({ program: await compile(placed, 'void main() { result = vec4(gl_PrimitiveID); }') });
  expect(() => renderer.render(scene)).toThrow('cannot be instanced with a geometry stage, gl_PrimitiveID');
  const crowded = await compile(placed, 'uniform mat4 a, b, c; void main() { result = a[0] + b[1] + c[2]; }');
  const values = Object.fromEntries([...'abc'].map((name) => [name, new Float32Array(16)]));
  field.removeFromParent();
  scene.add(new InstancedMesh(square(), new Material({ program: crowded }), { matrices: onPixels(0), values }));
  expect(() => renderer.render(scene)).toThrow('has no room for "c" in each instance');
});
