import { depthOnlyProgram } from '@biprism/device';
import {
  fullScreenPass,
  Material,
  Mesh,
  OrthographicCamera,
  RenderTarget,
  Scene,
  type Renderer,
  type ScenePass,
} from '@biprism/scene';
import { describe, expect, test } from 'vitest';
import { commands } from 'vitest/browser';
import {
  about,
  backends,
  black,
  blue,
  compile,
  flatProgram,
  green,
  onPixel,
  open,
  placed,
  red,
  square,
} from './support.js';

async function frame(renderer: Renderer, ...passes: ScenePass[]): Promise<number[][]> {
  renderer.renderPasses(passes);
  const bytes = await renderer.device.read();
  await renderer.device.finish();
  return Array.from({ length: bytes.length / 4 }, (_, i) => [...bytes.subarray(4 * i, 4 * i + 4)]);
}

const tint = (color: number[]) => ({ uniforms: { color: color.map((value) => value / 255) } });

describe.each(backends)('%s', (backend) => {
  test("a target's colour and depth are textures, which follow the canvas and outlive disposal", async () => {
    const renderer = await open(backend);
    const world = new Scene({ background: [0, 0, 1] });
    world
      .add(new Mesh(square(), new Material({ program: await flatProgram(), ...tint(red) }), onPixel(1)))
      .translate(0, 0, -0.2);
    const program = await compile(
      placed,
      `uniform sampler2D picture, depth;
       void main() { ivec2 at = ivec2(gl_FragCoord.xy); result = texelFetch(picture, at, 0); result.g = texelFetch(depth, at, 0).r; }`,
    );
    const target = new RenderTarget();
    const screen = new Scene({ uniforms: { picture: target.colors[0], depth: target.depth } });
    screen.add(new Mesh(square(), new Material({ program })));
    const show = () => frame(renderer, { scene: world, target }, { scene: screen });
    const [sky, thing] = [[0, 255, 255, 255], about(255, 102, 0, 255)];
    expect(await show()).toEqual([sky, thing, sky, sky]);
    renderer.canvas.width = 8;
    expect(await show()).toEqual([sky, sky, thing, thing, sky, sky, sky, sky]);
    screen.dispose();
    expect((await show())[2]).toEqual(thing);

    for (const options of [{ antialias: true, mipmaps: true }, { depth: false as const }]) {
      const other = new RenderTarget({ width: 8, height: 1, ...options });
      screen.uniforms.set('picture', other.colors[0]);
      expect((await frame(renderer, { scene: world, target: other }, { scene: screen }))[2]).toEqual(thing);
      expect(() => other.depth).toThrow(/^Render target: /);
    }
    const shadow = new RenderTarget({ color: [], depth: 'depth32float' });
    screen.uniforms.set('depth', shadow.depth);
    expect((await frame(renderer, { scene: world, target: shadow }, { scene: screen }))[2]).toEqual(thing);
  });

  test("a pass draws with another material, without the meshes' own values, and the next is as before", async () => {
    const renderer = await open(backend);
    const program = await flatProgram();
    const scene = new Scene();
    const material = new Material({ program, ...tint(red) });
    scene.add(new Mesh(square(), material, onPixel(0)));
    scene.add(new Mesh(square(), material, { ...onPixel(1), ...tint(green) }));
    const mirror = await compile(
      'uniform mat4 model; in vec2 aPos; void main() { gl_Position = model * vec4(aPos, 0, 1); gl_Position.x *= -1.0; }',
      'uniform vec4 color; void main() { result = color; }',
    );
    const other = new Material({ program: mirror, ...tint(blue) });
    const passes = [{ scene }, { scene, material: other }];
    expect(await frame(renderer, ...passes)).toEqual([red, green, blue, blue]);
    other.uniforms.set('color', [1, 0, 0, 1]);
    renderer.optimizations.instancing = false;
    expect(await frame(renderer, ...passes)).toEqual([red, green, red, red]);
    expect(() => renderer.renderPasses([{ scene, material: program }])).toThrow('Pass 1: material takes a Material.');
  });

  test('a depth variant keeps moved vertices and discards, needs no colour texture, and takes the state of its pass', async () => {
    const renderer = await open(backend);
    const target = new RenderTarget({ color: [], depth: 'depth32float' });
    const program = await compile(
      'uniform mat4 mvp; uniform float lift; in vec4 position; void main() { gl_Position = mvp * position; gl_Position.z += lift; }',
      `uniform sampler2D shadow; uniform bool gone;
       void main() { if (gone) discard; result = texelFetch(shadow, ivec2(0), 0); }`,
    );
    const scene = new Scene({ uniforms: { shadow: target.depth } });
    const material = new Material({ program, cull: 'back' });
    for (const [x, lift] of [-0.6, 0.2, 0].entries())
      scene.add(new Mesh(square(), material, { ...onPixel(x), uniforms: { lift, gone: x === 2 } }));
    const show = await commands.compileGlsl({
      'show.frag': `#version 330
        uniform sampler2D depths; out vec4 result;
        void main() { result = vec4(texelFetch(depths, ivec2(gl_FragCoord.xy), 0).r, 0, 0, 1); }`,
    });
    const screen = fullScreenPass(new Material({ program: show, uniforms: { depths: target.depth } }));
    const depths = { scene, target, variant: depthOnlyProgram };
    expect(await frame(renderer, depths, screen)).toEqual([about(51, 0, 0, 255), about(153, 0, 0, 255), red, red]);
    expect(await frame(renderer, { ...depths, state: { cull: 'front' } }, screen)).toEqual([red, red, red, red]);
    expect(() => renderer.renderPasses([{ scene, target }])).toThrow('while the pass draws into it');
  });

  test('passes draw into cube faces, layers and mip levels', async () => {
    const renderer = await open(backend);
    const fill = (target, slice, value: number) => ({
      scene: new Scene({ background: [value / 255, 0, 0] }),
      target,
      slice,
    });
    const sampler = { filter: 'nearest' };
    const cube = new RenderTarget({ type: 'cube', width: 4, levels: 2, sampler });
    const array = new RenderTarget({ type: 'array', layers: 3, width: 2, height: 2, mipmaps: true, sampler });
    const program = await compile(
      'in vec2 position, uv; out vec2 at; void main() { at = uv; gl_Position = vec4(position, 0, 1); }',
      `uniform samplerCube cube; uniform sampler2DArray array, depths; in vec2 at;
       void main() {
         int x = int(at.x * 4.0);
         vec3 to[4] = vec3[](vec3(1, 0, 0), vec3(0, -1, 0), vec3(0, 0, -1), vec3(0, 0, -1));
         result = vec4(textureLod(cube, to[x], float(x / 3)).r, textureLod(array, vec3(0.5, 0.5, x % 3), float(x / 3)).r, texelFetch(depths, ivec3(0, 0, x % 3), 0).r, 1);
       }`,
    );
    const screen = fullScreenPass(
      new Material({ program, uniforms: { cube: cube.colors[0], array: array.colors[0], depths: array.depth } }),
    );
    const passes = [
      ...[0, 1, 2, 3, 4, 5].map((layer) => fill(cube, { layer }, 10 + layer)),
      fill(cube, { layer: 5, level: 1 }, 99),
      ...[0, 1, 2].map((layer) => ({ ...fill(array, { layer }, 50 + layer), clearDepth: layer / 5 })),
      screen,
    ];
    const expected = [
      [10, 50, 0, 255],
      [13, 51, 51, 255],
      [15, 52, 102, 255],
      [99, 50, 0, 255],
    ];
    expect(await frame(renderer, ...passes)).toEqual(expected);
    cube.colors[0].dispose();
    array.width = array.height = 4;
    expect(await frame(renderer, ...passes)).toEqual(expected);
    expect(() => renderer.renderPasses([fill(cube, { layer: 6 }, 0)])).toThrow(/layer must be .* 5, but is 6/);
    expect(() => renderer.renderPasses([fill(undefined, { layer: 1 }, 0)])).toThrow(
      'slice takes { layer, level } of its target.',
    );
  });

  test('viewports have their own cameras and layers, and overlays ignore depth', async () => {
    const renderer = await open(backend);
    const material = new Material({ program: await flatProgram() });
    const scene = new Scene();
    scene.add(new Mesh(square(), material, { position: [-1, 0, -2], ...tint(red) }));
    const [near, far] = [0, -2].map((x) => scene.add(new OrthographicCamera({ height: 1, position: [x, 0, 0] })));
    // In the camera's space, and behind the red square.
    near.add(new Mesh(square(), material, { position: [0, 0, -5], layers: 2, ...tint(green) }));
    const left: ScenePass = { scene, camera: near, viewport: [0, 0, 0.5, 1] };
    expect(await frame(renderer, left, { scene, camera: far, viewport: [0.5, 0, 0.5, 1], layers: 1 })).toEqual([
      red,
      green,
      black,
      red,
    ]);

    const world = { ...left, layers: 1 };
    const overlay = { ...left, layers: 2 };
    expect((await frame(renderer, world, { ...overlay, clear: 'none' }))[0]).toEqual(red);
    expect((await frame(renderer, world, overlay))[0]).toEqual(green);
    expect((await frame(renderer, world, { ...overlay, clear: 'none', depthTest: false }))[0]).toEqual(green);
    near.translate(1e7, 0, 0).rotateY(1);
    expect(await frame(renderer, left)).toEqual([green, green, black, black]);
  });

  test('depth is cleared to the value of each pass, on the canvas and in a target', async () => {
    const renderer = await open(backend);
    const material = new Material({ program: await flatProgram(), ...tint(red) });
    const scene = new Scene();
    // Their depths are 0.2, 0.4, 0.6 and 0.8.
    for (let x = 0; x < 4; x++) scene.add(new Mesh(square(), material, onPixel(x))).translate(0, 0, 0.4 * x - 0.6);
    expect(await frame(renderer, { scene, clearDepth: 0.5 })).toEqual([red, red, black, black]);
    expect(await frame(renderer, { scene: new Scene() }, { scene, clearDepth: 0.3 })).toEqual([
      red,
      black,
      black,
      black,
    ]);
    expect(await frame(renderer, { scene })).toEqual([red, red, red, red]);

    const target = new RenderTarget();
    const program = await compile(
      placed,
      'uniform sampler2D picture; void main() { result = vec4(texelFetch(picture, ivec2(gl_FragCoord.xy), 0).rgb, 1); }',
    );
    const screen = new Scene({ uniforms: { picture: target.colors[0] } });
    screen.add(new Mesh(square(), new Material({ program })));
    const through = (clearDepth: number) => frame(renderer, { scene, target, clearDepth }, { scene: screen });
    expect(await through(0.3)).toEqual([red, black, black, black]);
    expect(await through(0.7)).toEqual([red, red, red, black]);
  });

  test("a pass's own draws share its viewport and depth with the meshes", async () => {
    const renderer = await open(backend);
    const scene = new Scene();
    scene.add(
      new Mesh(square(), new Material({ program: await flatProgram(), ...tint(red) }), { scale: [1 / 3, 1, 1] }),
    );
    const program = await compile(
      'void main() { gl_Position = vec4(gl_VertexID == 1 ? 3 : -1, gl_VertexID == 2 ? 3 : -1, 0, 1); }',
      'void main() { result = vec4(0, 1, 0, 1); }',
    );
    // At equal depth the first wins, which is the mesh.
    const pipeline = renderer.device.createPipeline({ program, depthTest: 'less' });
    expect(
      await frame(renderer, { scene, viewport: [0, 0, 0.75, 1], draw: (pass) => pass.draw({ pipeline, count: 3 }) }),
    ).toEqual([green, red, green, black]);
  });

  test('a scene inside another draws only its own meshes', async () => {
    const renderer = await open(backend);
    const material = new Material({ program: await flatProgram() });
    const outer = new Scene(tint(red));
    const inner = outer.add(new Scene(tint(blue)));
    [outer, inner].forEach((scene, x) => scene.add(new Mesh(square(), material, onPixel(x))));
    expect(await frame(renderer, { scene: inner })).toEqual([black, blue, black, black]);
    expect(await frame(renderer, { scene: outer })).toEqual([red, red, black, black]);
  });
});

test('a wrong pass is refused by name', async () => {
  const renderer = await open('webgl2');
  const scene = new Scene();
  const render = (pass: object) => () => renderer.renderPasses([{ scene }, { scene, ...pass }]);
  expect(render({ viewport: [0, 0, 640, 480], name: 'map' })).toThrow(
    'Pass "map": viewport takes x, y, width and height as shares',
  );
  expect(render({ layer: 1 })).toThrow('Pass 2: no option "layer". Did you mean "layers"?');
  expect(render({ clear: true })).toThrow('clear is "all", "depth" or "none", not true.');
  expect(render({ scene: new Scene(), reuseCulling: true })).toThrow('must follow a pass of the same scene');
  expect(render({ clearDepth: 2 })).toThrow('clearDepth is from 0 to 1, not 2.');
  expect(render({ draw: true })).toThrow('draw takes a function.');
  expect(render({ target: {} })).toThrow('target takes a RenderTarget');
});
