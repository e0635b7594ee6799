import { depthOnlyProgram } from '@biprism/device';
import {
  BlockBuffer,
  fullScreenPass,
  Geometry,
  Material,
  Mesh,
  OrthographicCamera,
  RenderTarget,
  Scene,
  SceneNode,
} from '@biprism/scene';
import { attachExtension, dither, Interleaving, ViewState } from '@biprism/scene/extension';
import { describe, expect, test } from 'vitest';
import { commands } from 'vitest/browser';
import page from '../../../docs/extensions.md?raw';
import { Haze } from './haze.js';
import source from './haze.ts?raw';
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

const tint = (color: number[]) => ({ uniforms: { color: color.map((value) => value / 255) } });

test('the manual shows the extension that runs here', () => {
  expect(page).toContain(source);
});

describe.each(backends)('%s', (backend) => {
  test("the manual's haze sets its uniform and hides what is past it, while its node is shown", async () => {
    const renderer = await open(backend);
    const program = await compile(
      placed,
      'uniform float hazeDistance; void main() { result = vec4(min(hazeDistance / 50.0, 1.0), 1, 0, 1); }',
    );
    const scene = new Scene();
    const material = new Material({ program });
    for (const [x, z] of [5, 10, 15, 40].entries())
      scene.add(new Mesh(square(), material, onPixel(x))).translate(0, 0, -z);
    const camera = new OrthographicCamera({ aspect: 1 });
    const haze = scene.add(new Haze(20));
    const hazy = about(102, 255, 0, 255);
    expect(await draw(renderer, scene, camera)).toEqual([hazy, hazy, hazy, black]);
    scene.add(new Haze(10)).visible = false;
    expect(cost(renderer, scene, camera).culled).toBe(1);
    haze.removeFromParent();
    expect(await draw(renderer, scene, camera)).toEqual(Array(4).fill([255, 255, 0, 255]));
  });

  test('hooks run in order, for each device, and not while they are switched off or replaced', async () => {
    const renderer = await open(backend, { replaceCanvas: () => new OffscreenCanvas(4, 1) });
    const scene = new Scene();
    const calls: string[] = [];
    const hooks = ['attach', 'passesBefore', 'passesAfter', 'beforeCulling', 'select', 'beforeDrawing', 'afterSolids'];
    const logger = (label: string, more = {}) => ({
      ...Object.fromEntries(hooks.map((hook) => [hook, () => void calls.push(`${label} ${hook}`)])),
      ...more,
    });
    scene.use(logger('gone', { name: 'log' }));
    const late = scene.use(logger('late', { name: 'log', order: 1 }));
    scene.use(logger('early'));
    renderer.render(scene);
    expect(calls.splice(0)).toEqual(hooks.flatMap((hook) => [`early ${hook}`, `late ${hook}`]));
    late.enabled = false;
    renderer.render(scene);
    expect(calls.splice(0)).toEqual(hooks.slice(1).map((hook) => `early ${hook}`));
    await renderer.setBackend(backends.find((other) => other !== backend));
    expect(calls).toEqual(hooks.map((hook) => `early ${hook}`));
    expect(() => scene.use({ selekt() {} })).toThrow('use takes a technique');
  });

  test('added passes draw around a pass, and leave its culling and its state to the next', async () => {
    const renderer = await open(backend);
    const scene = new Scene();
    const material = new Material({ program: await flatProgram(), ...tint(red) });
    const [first, second] = [0, 1].map((x) =>
      scene.add(new Mesh(square(), material, onPixel(x))).translate(0, 0, 0.2 * x),
    );
    const depths = new RenderTarget({ color: [] });
    const program = await compile(
      'in vec2 position; void main() { gl_Position = vec4(position, 0, 1); }',
      'uniform sampler2D depths; void main() { result = vec4(0, texelFetch(depths, ivec2(gl_FragCoord.xy), 0).r, 0, 0); }',
    );
    const overlay = new Material({ program, blend: { src: 'one', dst: 'one' }, uniforms: { depths: depths.depth } });
    const frames = new ViewState(() => ({ count: 0 }));
    let adding = true;
    const seen: number[] = [];
    scene.use({
      passesBefore: (pass) => (adding ? [{ scene: pass.scene, target: depths, variant: depthOnlyProgram }] : undefined),
      passesAfter: ({ reuseCulling }) => (reuseCulling ? [fullScreenPass(overlay)] : undefined),
      select(view) {
        if (view.pass.target) return;
        view.hide(second);
        seen.push(++frames.get(view).count);
      },
    });
    const passes = [{ scene }, { scene, reuseCulling: true }];
    renderer.renderPasses(passes);
    const bytes = [...(await renderer.device.read())];
    expect(bytes).toEqual([...about(255, 128, 0, 255, 0, 153, 0, 255), ...green, ...green]);
    adding = false;
    first.visible = false;
    renderer.renderPasses(passes);
    expect(seen).toEqual([1, 2]);
    scene.use({ passesAfter: () => [{ scene, targt: depths }] });
    expect(() => renderer.render(scene)).toThrow('no option "targt". Did you mean "target"?');
  });

  test('levels of your own are chosen and dithered', async () => {
    const renderer = await open(backend, { canvas: new OffscreenCanvas(32, 32) });
    const program = await flatProgram();
    const [fine, coarse] = [red, blue].map((color) => new Material({ program, ...tint(color) }));
    const scene = new Scene();
    const mesh = scene.add(new Mesh(square(), fine));
    let choice = [1];
    scene.use({
      levels: () => [fine, coarse].map((material) => ({ material, lod: 0, fade: dither })),
      select: (view) => void view.setLevel(mesh, ...choice),
    });
    const share = async (color: number[]) =>
      (await draw(renderer, scene)).filter((pixel) => `${pixel}` === `${color}`).length / 1024;
    expect(await share(blue)).toBe(1);
    choice = [1, 0, 0.25];
    expect(await share(red)).toBeCloseTo(0.25, 1);
    expect((await share(red)) + (await share(blue))).toBe(1);
    choice = [2];
    expect(() => renderer.render(scene)).toThrow('Mesh: it has 2 levels, so none is 2.');
  });

  test('a geometry uploads itself, brings its extension, and is bound again after an update', async () => {
    const renderer = await open(backend);
    const calls: string[] = [];
    class Half extends Geometry {
      first = 0;
      upload(gpu) {
        const sources = [];
        return {
          bind({ attributes, constants }, { data, first }) {
            const records = new Interleaving(data, attributes);
            const source = gpu.createVertexSource({
              streams: [{ layout: records.layout, data: records.pack(data) }],
              constants,
            });
            sources.push(source);
            return { source, levels: [[{ primitive: 'triangle-strip', first, count: 4 }]] };
          },
          refill: () => true,
          dispose: () => sources.forEach((source) => source.dispose()),
        };
      }
    }
    const position = { data: Float32Array.of(-1, -1, -1, 1, 0, -1, 0, 1, 1, -1, 1, 1), size: 2 };
    const half = new Half({ attributes: { position }, commands: [] });
    attachExtension(half, { beforeDrawing: () => void calls.push('drawing') });
    const scene = new Scene();
    scene.add(new SceneNode()).add(new Mesh(half, new Material({ program: await flatProgram(), ...tint(red) })));
    expect(await draw(renderer, scene)).toEqual([red, red, black, black]);
    half.first = 2;
    half.update();
    expect(await draw(renderer, scene)).toEqual([black, black, red, red]);
    expect(calls).toEqual(['drawing', 'drawing']);
  });

  test('a buffer feeds a block of every program, wins over what the renderer fills in, and follows updates', async () => {
    const renderer = await open(backend);
    const vertex = `layout(std140) uniform Shared { vec4 paint; mat4 projection; }; uniform mat4 modelView; in vec4 position;
      flat out vec4 color; void main() { color = paint; gl_Position = projection * modelView * position; }`;
    const [plain, swapped] = await Promise.all(
      ['color', 'color.gbra'].map((value) => compile(vertex, `flat in vec4 color; void main() { result = ${value}; }`)),
    );
    // The matrix mirrors x.
    const data = Float32Array.of(1, 0, 0, 1, -1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1);
    const shared = new BlockBuffer({ data });
    const scene = new Scene({ uniforms: { Shared: shared } });
    const own = new BlockBuffer({ data: data.map((value, i) => (i < 2 ? i : value)) });
    scene.add(new Mesh(square(), new Material({ program: plain }), onPixel(0)));
    scene.add(new Mesh(square(), new Material({ program: swapped }), onPixel(1)));
    const third = scene.add(
      new Mesh(square(), new Material({ program: plain }), { ...onPixel(2), uniforms: { Shared: own } }),
    );
    expect(await draw(renderer, scene)).toEqual([black, green, blue, red]);
    data.set([0, 0, 1]);
    shared.update();
    expect(await draw(renderer, scene)).toEqual([black, green, green, blue]);
    const before = renderer.device.statistics.bufferBytes;
    shared.dispose();
    expect(before - renderer.device.statistics.bufferBytes).toBe(80);
    expect(await draw(renderer, scene)).toEqual([black, green, green, blue]);
    expect(() => third.uniforms.set('paint', own)).toThrow('"paint" is no block, so it cannot take a BlockBuffer.');
    expect(() => new BlockBuffer({ name: 'sky', data: [1] })).toThrow('Block buffer "sky": it needs a typed array');
  });

  test('a kernel fills a buffer that a draw then reads', async () => {
    const renderer = await open(backend);
    const kernel = await commands.compileGlsl({
      'fill.comp': `#version 430
        layout(local_size_x = 1) in; layout(std430) buffer Out { vec4 values[]; };
        void main() { values[gl_GlobalInvocationID.x] = vec4(0, 1, 0, 1); }`,
    });
    const program = await compile(placed, 'layout(std140) uniform In { vec4 paint; }; void main() { result = paint; }');
    const buffer = new BlockBuffer({ size: 16 });
    const scene = new Scene({ uniforms: { In: buffer } });
    scene.add(new Mesh(square(), new Material({ program }), onPixel(1)));
    scene.use({
      attach(gpu) {
        const filler = gpu.device.createKernel({ program: kernel });
        filler.uniforms.set('Out', gpu.get(buffer));
        gpu.device.dispatch({ kernel: filler, groups: 1 });
      },
    });
    expect(await draw(renderer, scene)).toEqual([black, green, black, black]);
  });
});
