import type { CompiledProgram } from '@biprism/device';
import { Material, Mesh, OrthographicCamera, Scene, Texture } from '@biprism/scene';
import { describe, expect, test } from 'vitest';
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
  onPixel,
  open,
  placed,
  red,
  square,
} from './support.js';

const unit = (color: number[]) => color.map((value) => value / 255);
const white = [255, 255, 255, 255];

/** Without the spaces that a production build drops. */
function squeezed(program: CompiledProgram): CompiledProgram {
  const squeeze = (code: string) => code.replace(/ ([=*{-]) | (?=\{)|(?<=[},]) /g, '$1');
  const stages = (all: object) =>
    Object.fromEntries(Object.entries(all).map(([stage, code]) => [stage, squeeze(code)]));
  return { ...program, glsl: stages(program.glsl), wgsl: stages(program.wgsl) };
}

describe.each(backends)('%s', (backend) => {
  test('materials that differ in numbers share a draw, and only what changed is written', async () => {
    const renderer = await open(backend);
    const program = await flatProgram();
    const data = square();
    const scene = new Scene();
    const meshes = [red, green, blue, red].map((color, x) =>
      scene.add(new Mesh(data, new Material({ program, uniforms: { color: unit(color) } }), onPixel(x))),
    );
    const camera = new OrthographicCamera({ aspect: 1, position: [0, 0, 1] });
    expect(cost(renderer, scene, camera)).toMatchObject({ draws: 1, written: 4 });
    camera.translate(0, 0.1, 1);
    expect(cost(renderer, scene, camera)).toMatchObject({ draws: 1, written: 0 });
    meshes[1].translate(0, 0, -1);
    meshes[3].material.uniforms.set('color', unit(green));
    expect(cost(renderer, scene, camera)).toMatchObject({ draws: 1, written: 2 });
    expect(await draw(renderer, scene, camera)).toEqual([red, green, blue, green]);
    renderer.optimizations.instancing = false;
    expect(cost(renderer, scene, camera).draws).toBe(4);
  });

  test('values of every type arrive exactly in both stages, and gl_InstanceID is 0', async () => {
    const program = await compile(
      `uniform mat4 mvp; uniform int whole; uniform mat3 grid; in vec4 position; out float v;
       void main() { v = float(whole + 2000000000) / 5.0 * grid[2][1] + float(gl_InstanceID); gl_Position = mvp * position; }`,
      `uniform uvec2 large; uniform bvec2 flags; in float v;
       void main() { result = vec4(v, float(large.y - 4000000000u) / 5.0, flags.y, 1); gl_FragDepth = 0.5; }`,
    );
    const renderer = await open(backend);
    for (const each of [program, squeezed(program)]) {
      const material = new Material({ program: each, uniforms: { grid: [0, 0, 0, 0, 0, 0, 0, 1, 0] } });
      const scene = new Scene();
      const data = square();
      for (const x of [0, 1, 2, 3]) {
        const uniforms = { whole: x - 2e9, large: [0, 4e9 + 3 - x], flags: [false, x % 2 === 1] };
        scene.add(new Mesh(data, material, { ...onPixel(x), uniforms }));
      }
      expect(cost(renderer, scene).draws).toBe(1);
      expect(await draw(renderer, scene)).toEqual(
        [0, 1, 2, 3].map((x) => about(51 * x, 153 - 51 * x, (x % 2) * 255, 255)),
      );
    }
  });

  test('twelve attributes leave no room for values, and thirteen none for the transform', async () => {
    const renderer = await open(backend);
    for (const extra of [11, 12]) {
      const names = Array.from({ length: extra }, (_, i) => `a${i}`);
      const program = await compile(
        `uniform mat4 mvp; in vec4 position; in float ${names.join()}; out float v;
         void main() { v = (${names.join('+')}) / ${extra}.0; gl_Position = mvp * position; }`,
        'uniform vec4 color; in float v; void main() { result = color * v; }',
      );
      const ones = names.map((name) => [name, { data: new Float32Array(4).fill(1), size: 1 }]);
      const data = { ...square(), attributes: { ...square().attributes, ...Object.fromEntries(ones) } };
      const materials = [red, green].map((color) => new Material({ program, uniforms: { color: unit(color) } }));
      const scene = new Scene();
      for (const x of [0, 1, 2, 3]) scene.add(new Mesh(data, materials[x % 2], onPixel(x)));
      expect(cost(renderer, scene).draws).toBe(extra === 11 ? 2 : 4);
      expect(await draw(renderer, scene)).toEqual([red, green, red, green]);
    }
  });

  test('geometries share buffers, and a stray index cannot read a neighbour', async () => {
    const renderer = await open(backend);
    const material = new Material({ program: await flatProgram() });
    const indexed = (...indices: number[]) => ({
      ...square(),
      commands: [{ primitive: 'triangles' as const, indices: Uint8Array.from(indices) }],
    });
    const scene = new Scene();
    scene.add(new Mesh(indexed(0, 1, 2, 0, 2, 3), material, onPixel(0)));
    renderer.render(scene);
    const { bufferBytes } = renderer.device.statistics;
    scene.children[0].removeFromParent();
    scene.add(new Mesh(indexed(3, 0, 1, 3, 1, 2), material, onPixel(2)));
    expect(await draw(renderer, scene)).toEqual([black, black, white, black]);
    expect(renderer.device.statistics.bufferBytes).toBe(bufferBytes);
    scene.add(new Mesh(indexed(0, 1, 4), material));
    expect(() => renderer.render(scene)).toThrow('the draw reads vertex 4, but there are 4');
  });

  test.each([
    'projection * view * model * position',
    'projection * (view * (model * position))',
    'viewProjection * model * position',
    'projection * view * (model * position)',
  ])('ten thousand kilometres out, a millimetre shows through %s', async (product) => {
    const program = await compile(
      `uniform mat4 projection, view, model, viewProjection; in vec4 position; void main() { gl_Position = ${product}; }`,
      'void main() { result = vec4(1); }',
    );
    const renderer = await open(backend);
    for (const each of [program, squeezed(program)]) {
      const scene = new Scene();
      scene.add(
        new Mesh(square(), new Material({ program: each }), { position: [1e7 + 0.3015, 0, -1], scale: 0.0005 }),
      );
      const camera = new OrthographicCamera({ height: 0.001, position: [1e7 + 0.3, 0, 0] });
      expect(await draw(renderer, scene, camera)).toEqual([black, black, black, white]);
    }
  });

  test('a mesh is culled by its box, unless its shader may put it elsewhere', async () => {
    const renderer = await open(backend);
    const fragment = 'void main() { result = vec4(1); }';
    const shifting = await compile(placed.replace('* position', '* (position - vec4(8, 0, 0, 0))'), fragment);
    const scene = new Scene();
    // Its sphere reaches into the view, but its box does not.
    const mesh = scene.add(
      new Mesh(square(), new Material({ program: shifting }), { position: [2.25, 0, 0], scale: [0.25, 9, 1] }),
    );
    expect(cost(renderer, scene)).toMatchObject({ draws: 0, culled: 1 });
    for (const boundsMargin of [8, Infinity]) {
      mesh.material.update({ boundsMargin });
      expect(await draw(renderer, scene)).toEqual([black, black, white, black]);
    }
    mesh.material = new Material({ program: await flatProgram() });
    expect(cost(renderer, scene).culled).toBe(1);
    scene.uniforms.set('mvp', [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1]);
    expect(await draw(renderer, scene)).toEqual([white, white, white, white]);
  });

  test('a surface texture has mipmaps and anisotropy unless it asks otherwise', async () => {
    // Rows are black or white, and a pixel covers eight texels across but one down.
    const program = await compile(
      placed,
      'uniform sampler2D map; void main() { result = textureGrad(map, vec2(0.5, 8.5 / 16.0), vec2(0.5, 0), vec2(0, 1.0 / 16.0)); }',
    );
    const data = Uint8Array.from({ length: 1024 }, (_, i) => (i % 4 === 3 || (i >> 6) % 2 === 0 ? 255 : 0));
    const scene = new Scene();
    [{}, { anisotropy: 1 }].forEach((sampler, x) => {
      const map = new Texture({ data, width: 16, height: 16, sampler });
      scene.add(new Mesh(square(), new Material({ program, uniforms: { map } }), onPixel(x)));
    });
    const [sharp, blurred] = await draw(await open(backend), scene);
    expect(blurred).toEqual(about(128, 128, 128, 255));
    expect(sharp[0]).toBeGreaterThan(200);
  });
});
