import { Material, Mesh, OrthographicCamera, Scene, Texture } from '@biprism/scene';
import { describe, expect, test, vi } from 'vitest';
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
  minified,
  onPixel,
  open,
  placed,
  red,
  square,
} from './support.js';

const unit = (color: number[]) => color.map((value) => value / 255);
const white = [255, 255, 255, 255];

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

  test('a batch that shrinks or grows a little leaves the records of later ones alone', async () => {
    const renderer = await open(backend);
    const material = new Material({ program: await flatProgram() });
    const scene = new Scene();
    const add = (data, x, color) =>
      scene.add(new Mesh(data, material, { ...onPixel(x), uniforms: { color: unit(color) } }));
    const [early, late] = [square(), square()];
    const first = Array.from({ length: 64 }, () => add(early, 0, red));
    const last = Array.from({ length: 64 }, () => add(late, 3, blue));
    expect(cost(renderer, scene).written).toBe(128);
    // It has no room yet, so the later batch moves, and leaves some.
    add(early, 1, green);
    expect(cost(renderer, scene).written).toBe(65);
    const extra = add(early, 2, green);
    expect(cost(renderer, scene).written).toBe(1);
    extra.removeFromParent();
    first[0].removeFromParent();
    expect(cost(renderer, scene).written).toBe(1);
    expect(await draw(renderer, scene)).toEqual([red, green, black, blue]);
    // What changed while its slot lay in the gap is written when the slot is used again.
    scene.add(extra).uniforms.set('color', unit(blue));
    last[0].removeFromParent();
    expect(await draw(renderer, scene)).toEqual([red, green, blue, blue]);
  });

  test('values of every type arrive exactly in both stages, and gl_InstanceID is 0', async () => {
    const program = await compile(
      `uniform mat4 mvp; uniform int whole; uniform mat3 grid; in vec4 position; out float v;
       void main() { v = float(whole + 2000000000) / 5.0 * grid[2][1] + float(gl_InstanceID); gl_Position = mvp * position; }`,
      `uniform uvec2 large; uniform bvec2 flags; in float v;
       void main() { result = vec4(v, float(large.y - 4000000000u) / 5.0, flags.y, 1); gl_FragDepth = 0.5; }`,
    );
    const renderer = await open(backend);
    for (const each of [program, await minified(program)]) {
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

  test('gl_BaseVertex and gl_BaseInstance read as for a lone draw', async () => {
    const program = await compile(
      `uniform mat4 mvp; in vec4 position; out vec2 v;
       void main() { v = vec2(-gl_BaseVertex, gl_BaseInstance) / 5.0; gl_Position = mvp * position; }`,
      'in vec2 v; void main() { result = vec4(v, 1, 1); }',
    );
    const renderer = await open(backend);
    const material = new Material({ program });
    const scene = new Scene();
    for (const baseVertex of [0, -2]) {
      const indices = Uint16Array.from(square().commands[0].indices ?? [0, 1, 2, 3], (index) => index - baseVertex);
      const data = { ...square(), commands: [{ primitive: square().commands[0].primitive, indices, baseVertex }] };
      for (const x of [0, 1]) scene.add(new Mesh(data, material, onPixel(x - baseVertex)));
    }
    expect(cost(renderer, scene).draws).toBe(2);
    expect(await draw(renderer, scene)).toEqual([blue, blue, about(102, 0, 255, 255), about(102, 0, 255, 255)]);
  });

  test('meshes that select different subroutines share a draw', async () => {
    const program = await compile(
      'uniform mat4 mvp; in vec4 position; void main() { gl_Position = mvp * position; }',
      `subroutine vec4 Paint(); subroutine uniform Paint paint;
       subroutine(Paint) vec4 red() { return vec4(1, 0, 0, 1); }
       subroutine(Paint) vec4 green() { return vec4(0, 1, 0, 1); }
       subroutine(Paint) vec4 blue() { return vec4(0, 0, 1, 1); }
       void main() { result = paint(); }`,
    );
    const renderer = await open(backend);
    const [material, data, scene] = [new Material({ program }), square(), new Scene()];
    ['blue', 'red', 1, 'green'].forEach((paint, x) =>
      scene.add(new Mesh(data, material, { ...onPixel(x), uniforms: { paint } })),
    );
    expect(cost(renderer, scene).draws).toBe(1);
    expect(await draw(renderer, scene)).toEqual([blue, red, green, green]);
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

  test('transforms and values in blocks and structs are instanced, in either stage', async () => {
    const program = await compile(
      `struct Placing { mat4 toWorld; mat3x2 shift; }; uniform Placing placing; in vec4 position;
       vec4 place(Placing p) { return p.toWorld * position + vec4(p.shift[2], 0, 0); }
       void main() { gl_Position = place(placing); }`,
      `layout(std140, row_major) uniform Object { mat4 model; bool lit; } object;
       void main() { result = vec4(object.model[3].x * 0.4 + 0.5, object.lit, 0, 1); }`,
    );
    const renderer = await open(backend);
    const material = new Material({ program, autoUniforms: { 'placing.toWorld': 'model' } });
    const [scene, data] = [new Scene(), square()];
    // The first two change places.
    [0.5, -0.5, 0, 0].forEach((shift, x) => {
      const uniforms = { 'placing.shift': [0, 0, 0, 0, shift, 0], 'Object.lit': x === 2 };
      scene.add(new Mesh(data, material, { ...onPixel(x), uniforms }));
    });
    const expected = [about(102, 0, 0, 255), about(51, 0, 0, 255), about(153, 255, 0, 255), about(204, 0, 0, 255)];
    expect(await draw(renderer, scene)).toEqual(expected);
    expect(cost(renderer, scene).draws).toBe(1);
    renderer.optimizations.instancing = false;
    expect(await draw(renderer, scene)).toEqual(expected);
  });

  test('without instancing, and once its code is edited, a program runs as it is written', async () => {
    const program = await flatProgram();
    const edit = (stages) => ({ ...stages, fragment: `${stages.fragment}\n` });
    const renderer = await open(backend);
    const createPipeline = vi.spyOn(renderer.device, 'createPipeline');
    for (const each of [{ ...program, glsl: edit(program.glsl), wgsl: edit(program.wgsl) }, program]) {
      const [scene, data, material] = [new Scene(), square(), new Material({ program: each })];
      for (const x of [0, 3])
        scene.add(new Mesh(data, material, { ...onPixel(x), uniforms: { color: unit(x ? red : green) } }));
      expect(await draw(renderer, scene)).toEqual([green, black, black, red]);
      expect(createPipeline.mock.lastCall[0].program).toBe(each);
      renderer.optimizations.instancing = false;
    }
  });

  test.each([
    'gl_Position = projection * view * model * position;',
    'gl_Position = projection * (view * (model * position));',
    'gl_Position = viewProjection * model * position;',
    'gl_Position = projection * view * (model * position);',
    'vec4 world = model * position; vec4 other = model * vec4(9, 9, 9, 1); gl_Position = viewProjection * world; place = other.xyz;',
    'place = vec3(model * position); gl_Position = projection * view * vec4(place, 1.0);',
    'mat4 both = projection * view, joined = view * model; gl_Position = (both * model * position + projection * joined * position) / 2;',
    'vec4 p = position; p = model * p; p = view * p; gl_Position = projection * p;',
    'mat4 m = projection; m *= view; m *= model; gl_Position = m * position;',
    'mat4 posed = model * mat4(1); gl_Position = toClip(toWorld(posed, position));',
    'vec4 p; if (position.x > 0) p = model * position; else p = toWorld(model, position); gl_Position = toClip(p);',
    'gl_Position = projection * (view * model[3] + position * vec4(0.0005, 0.0005, 0, 0));',
    'gl_Position = camera.projection * camera.view * object.model * position;',
  ])('ten thousand kilometres out, a millimetre shows through %s', async (statements) => {
    const uniforms = statements.includes('camera')
      ? 'uniform Camera { mat4 projection, view; } camera; uniform Object { mat4 model; } object;'
      : `uniform mat4 projection, view, model, viewProjection;
         vec4 toWorld(mat4 m, vec4 p) { return m * p; } vec4 toClip(vec4 world) { return projection * view * world; }`;
    const program = await compile(
      `${uniforms} in vec4 position; out vec3 place; void main() { place = vec3(0); ${statements} }`,
      'in vec3 place; void main() { result = vec4(1, 1, place.z < 1e9, 1); }',
    );
    const renderer = await open(backend);
    for (const each of [program, await minified(program)]) {
      const scene = new Scene();
      scene.add(
        new Mesh(square(), new Material({ program: each }), { position: [1e7 + 0.3015, 0, -1], scale: 0.0005 }),
      );
      const camera = new OrthographicCamera({ height: 0.001, position: [1e7 + 0.3, 0, 0] });
      expect(await draw(renderer, scene, camera)).toEqual([black, black, black, white]);
    }
  });

  test('what a shader does between the model and the view still counts', async () => {
    const program = await compile(
      `uniform mat4 projection, view, model; uniform bool turned; in vec4 position; out float x;
       void main() {
         vec4 world = model * position;
         x = model[3].x;
         world.x = 21.0 - world.x;
         mat4 camera = view;
         if (turned) camera = mat4(0);
         gl_Position = projection * view * world + camera * model * position * 0.0;
       }`,
      'in float x; void main() { result = vec4(x / 45.0, 0, 0, 1); }',
    );
    const scene = new Scene();
    scene.add(
      new Mesh(square(), new Material({ program, boundsMargin: Infinity }), { position: [9, 0, -1], scale: 0.5 }),
    );
    const camera = new OrthographicCamera({ height: 1, position: [10.5, 0, 0] });
    expect(await draw(await open(backend), scene, camera)).toEqual([black, black, black, about(51, 0, 0, 255)]);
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
