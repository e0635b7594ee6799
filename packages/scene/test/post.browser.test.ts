import { sphere } from '@biprism/mesh';
import { Material, Mesh, OrthographicCamera, PerspectiveCamera, RenderTarget, Scene, SceneNode } from '@biprism/scene';
import { UnlitMaterial } from '@biprism/scene/materials';
import { AmbientOcclusion, Bloom, Effect, Fxaa, Outline, PostChain } from '@biprism/scene/post';
import { describe, expect, test } from 'vitest';
import { commands } from 'vitest/browser';
import { about, backends, compile, onPixel, open, square } from './support.js';

const encode = (light) => 255 * (light <= 0.0031308 ? 12.92 * light : 1.055 * light ** (1 / 2.4) - 0.055);
const decode = (byte) => (byte <= 10 ? byte / 255 / 12.92 : ((byte / 255 + 0.055) / 1.055) ** 2.4);
const shown = (...light) => about(...light.map(encode), 255);
const flat = (color, options, geometry = square()) => new Mesh(geometry, new UnlitMaterial({ color }), options);
const sceneOf = (...meshes) => meshes.reduce((scene, mesh) => (scene.add(mesh), scene), new Scene());
const row = (...colors) => sceneOf(...colors.map((color, x) => flat(color, onPixel(x))));

const effectOf = async (code, options) =>
  new Effect({
    program: await commands.compileGlsl({ 'a.frag': `#version 330\nin vec2 uv; out vec4 result; ${code}` }),
    ...options,
  });

describe.each(backends)('%s', (backend) => {
  async function chain(options, [width, height] = [4, 1], rendererOptions = {}) {
    const renderer = await open(backend, { canvas: new OffscreenCanvas(width, height), ...rendererOptions });
    const post = new PostChain(renderer, { toneMapping: 'none', ...options });
    async function read() {
      const bytes = await renderer.device.read();
      await renderer.device.finish();
      return Array.from({ length: bytes.length / 4 }, (_, at) => [...bytes.subarray(4 * at, 4 * at + 4)]);
    }
    return { renderer, post, read, draw: (scene, camera) => (post.render(scene, camera), read()) };
  }

  test('a material encodes for the canvas, and not for a float or sRGB target, unless it is told to', async () => {
    const { renderer, read } = await chain();
    const scene = row([0.2, 0.2, 0.2]);
    scene.add(new Mesh(square(), new UnlitMaterial({ color: [0.2, 0.2, 0.2], linearOutput: false }), onPixel(1)));
    const program = await compile(
      'in vec4 position; void main() { gl_Position = position; }',
      'uniform sampler2D map; void main() { result = texelFetch(map, ivec2(gl_FragCoord.xy), 0); }',
    );
    for (const [color, first] of [
      ['rgba8unorm', 124],
      ['rgba16float', 51],
      ['rgba8unorm-srgb', 51],
    ]) {
      const target = new RenderTarget({ color });
      const viewer = sceneOf(new Mesh(square(), new Material({ program, uniforms: { map: target.colors[0] } })));
      renderer.renderPasses([{ scene, target }, { scene: viewer }]);
      expect(
        (await read()).slice(0, 2).map(([red]) => red),
        color,
      ).toEqual(about(first, 124));
    }
  });

  test('exposure and Khronos Neutral follow its specification, and the background shows as given', async () => {
    const { draw } = await chain({ toneMapping: 'neutral', exposure: 2 });
    const scene = Object.assign(row([0.25, 0.15, 0.1], [0.02, 0.1, 0.2], [1.02, 0.52, 0.27]), {
      background: [1, 0.2, 0.01],
    });
    // A peak of 2 comes down to 1 − 0.24² / 1.48, and keeps 1 / (1 + 0.15 × the drop) of its saturation.
    expect(await draw(scene)).toEqual([
      shown(0.46, 0.26, 0.16),
      shown(0.01, 0.17, 0.37),
      shown(0.9611, 0.5453, 0.3374),
      about(255, 51, 3, 255),
    ]);
  });

  test.each([
    ['neutral', 'NeutralToneMapping', 1],
    ['aces', 'ACESFilmicToneMapping', 0.6],
    ['agx', 'AgXToneMapping', 1],
  ])("%s agrees with three.js's curve over 16 stops", async (toneMapping, name, toneMappingExposure) => {
    const ramp = 'exp2(gl_FragCoord.x / 4.0 - 10.0) * (0.51 + 0.5 * cos(gl_FragCoord.y * vec3(0.3, 0.7, 1.3)))';
    const through = async (code, uniforms) => {
      const program = await commands.compileGlsl(
        { 'a.vert': 'void main() { gl_Position = vec4(position, 1.0); }', 'a.frag': code },
        { dialect: 'three' },
      );
      return sceneOf(new Mesh(square(), new Material({ program, uniforms })));
    };
    const { renderer, read, draw } = await chain({ toneMapping, antialias: false }, [64, 16]);
    const theirs = `#include <tonemapping_pars_fragment>\nvoid main() { gl_FragColor = sRGBTransferOETF(vec4(${name}(${ramp}), 1.0)); }`;
    renderer.render(await through(theirs, { toneMappingExposure }));
    const wanted = (await read()).flat();
    const got = (await draw(await through(`void main() { gl_FragColor = vec4(${ramp}, 1.0); }`))).flat();
    expect(new Set(wanted).size).toBeGreaterThan(200);
    expect(got.filter((byte, at) => Math.abs(byte - wanted[at]) > 2)).toEqual([]);
  });

  test('blending and multisampling mix light, and a transparent canvas gets its alpha', async () => {
    const scene = sceneOf(flat([1, 1, 1], { position: [-0.625, 0, 0], scale: [0.375, 1, 1] }));
    scene.add(new Mesh(square(), new UnlitMaterial({ color: [1, 0, 0], opacity: 0.5 }), onPixel(2)));
    expect(await (await chain()).draw(scene)).toEqual([
      shown(1, 1, 1),
      shown(0.5, 0.5, 0.5),
      shown(0.5, 0, 0),
      shown(0, 0, 0),
    ]);
    const { draw } = await chain({}, [4, 1], { transparent: true });
    expect((await draw(scene)).slice(1)).toEqual([about(128, 128, 128, 128), about(128, 0, 0, 128), [0, 0, 0, 0]]);
  });

  test('effects run in order on either side of tone mapping, on a few targets', async () => {
    const scaling =
      'uniform sampler2D tDiffuse; uniform vec2 line; void main() { result = texture(tDiffuse, uv); result.r = result.r * line.x + line.y; }';
    const { program } = await effectOf(scaling);
    const step = (line, linear) => new Effect({ program, uniforms: { line }, linear });
    const effects = [step([0.5, 0]), step([0.1, 0], true), step([1, 0.2]), step([1, 0.1], true)];
    const { renderer, post, draw } = await chain({ effects });
    const scene = row([4, 0, 0]);
    expect((await draw(scene))[0]).toEqual(about(encode(0.5) / 2 + 51, 0, 0, 255));
    const { textures } = renderer.resources;
    post.effects.push(...Array.from({ length: 6 }, (_, at) => step([1, 0], at < 3)));
    effects[0].enabled = false;
    expect((await draw(scene))[0]).toEqual(about(encode(0.5) + 51, 0, 0, 255));
    expect(renderer.resources.textures).toBe(textures);
    post.dispose();
    expect(renderer.resources.textures).toBe(0);
  });

  test.each([true, false])('an effect reads depth and its last result (antialias: %s)', async (antialias) => {
    const code = `uniform sampler2D depth, previous;
      void main() { result = vec4(texture(depth, uv).r, texture(previous, uv).g + 0.2, 0, 1); }`;
    const { draw } = await chain({ antialias, effects: [await effectOf(code)] });
    const scene = sceneOf(flat([1, 1, 1], { position: [-1, 0, -0.2] }));
    expect((await draw(scene)).slice(1, 3)).toEqual([about(102, 51, 0, 255), about(255, 51, 0, 255)]);
    await draw(scene);
    expect((await draw(scene))[0]).toEqual(about(102, 153, 0, 255));
  });

  test('bloom adds its share of the light above the threshold, evenly around it', async () => {
    const { draw } = await chain({ effects: [new Bloom({ strength: 0.01, spread: 0.5 })] }, [128, 128]);
    const at = (pixels, x, y) => decode(pixels[128 * y + x][0]);
    const lit = await draw(
      sceneOf(flat([0, 0, 0]), flat([21, 0, 0], { scale: [0.125, 0.125, 1], position: [0, 0, -0.5] })),
    );
    const around = [at(lit, 75, 64), at(lit, 52, 64), at(lit, 64, 75), at(lit, 64, 52)];
    expect(new Set(around).size).toBe(1);
    expect(around[0]).toBeGreaterThan(2 * at(lit, 85, 64));
    expect(at(lit, 85, 64)).toBeGreaterThan(0);
    expect(
      new Set((await draw(sceneOf(flat([0.9, 0, 0], { scale: [0.125, 0.125, 1] })))).map(([red]) => red)).size,
    ).toBe(2);
    const dim = await chain(
      { exposure: 0.1, effects: [new Bloom({ strength: 0.5, threshold: 2, spread: 0.5 })] },
      [128, 128],
    );
    const sum = (await dim.draw(sceneOf(flat([6, 0, 0], { scale: [0.25, 0.25, 1] })))).reduce(
      (total, [red]) => total + decode(red),
      0,
    );
    expect(sum / 32 ** 2).toBeCloseTo(0.1 * (6 + 0.5 * 4), 1.7);
  });

  test.each([0.15, 1.2, 2.9])('FXAA brings an edge at %s radians nearer to its true coverage', async (angle) => {
    const scene = sceneOf(new SceneNode().rotateZ(angle));
    scene.children[0].add(flat([1, 1, 1], { position: [0, 3, 0], scale: [3, 3, 1] }));
    const isInside = (x, y) => Math.cos(angle) * (y - 32) > Math.sin(angle) * (x - 32);
    const coverage = (at) =>
      Array.from({ length: 256 }).filter((_, sub) =>
        isInside((at % 64) + ((sub % 16) + 0.5) / 16, (at >> 6) + ((sub >> 4) + 0.5) / 16),
      ).length / 256;
    const { post, draw } = await chain({ antialias: false }, [64, 64]);
    const error = async () => (await draw(scene)).reduce((sum, [red], at) => sum + (red / 255 - coverage(at)) ** 2, 0);
    const jagged = await error();
    post.effects.push(new Fxaa());
    expect((await error()) / jagged).toBeLessThan(0.25);
  });

  test.each([PerspectiveCamera, OrthographicCamera])(
    'in a crease half of the sky is blocked, and on open ground none (%#)',
    async (Camera) => {
      const scene = sceneOf(
        flat([1, 1, 1], { scale: [20, 20, 1] }),
        flat([1, 1, 1], { scale: [20, 20, 1] }).rotateX(-Math.PI / 2),
      );
      const camera = new Camera({ position: [0, 4, 4], target: [0, 0, 0], height: 4.7, far: 20 });
      const { draw } = await chain({ effects: [new AmbientOcclusion({ radius: 1.5 })] }, [128, 128]);
      const pixels = await draw(scene, camera);
      const at = (y) => decode(pixels[128 * y + 64][0]);
      // These lie 0.18 from the other wall. Rays that reach it within 0.9, where the radius starts to fade, make up a half, less a strip of the disc.
      for (const y of [60, 67]) expect(Math.abs(at(y) - (0.5 + (2 * 0.18) / 0.9 / Math.PI))).toBeLessThan(0.09);
      expect([at(4), at(123)]).toEqual([1, 1]);
      const alone = await draw(sceneOf(flat([1, 1, 1], {}, sphere())), camera);
      expect(
        Math.min(
          ...alone
            .map(([red]) => red)
            .filter(
              (red, at) =>
                red > 0 && alone[at + 129]?.[0] && alone[at - 129]?.[0] && alone[at + 127][0] && alone[at - 127][0],
            ),
        ),
      ).toBeGreaterThan(245);
    },
  );

  test('an outline lies within its width of the selection, also behind other things', async () => {
    const group = new SceneNode();
    group.add(flat([0, 1, 0], { scale: [0.25, 0.25, 1] }));
    const outline = new Outline({ selection: [group], color: [1, 0, 0], width: 4 });
    const { draw } = await chain({ effects: [outline] }, [32, 32]);
    const scene = sceneOf(group, flat([0, 0, 1], { position: [1, 0, -0.5] }));
    const reds = (await draw(scene)).map(([red]) => red);
    const gap = (x) => Math.max(12 - x, x - 19, 0);
    const wanted = reds
      .map((_, at) => Math.hypot(gap(at % 32), gap(at >> 5)))
      .map((far) => (far ? 255 * Math.min(Math.max(5 - far, 0), 1) : 0));
    expect(reds).toEqual(about(...wanted));
    outline.selection = [];
    expect((await draw(scene)).some(([red]) => red > 0)).toBe(false);
  });

  test('the picture comes back on the other backend, and follows a resize', async () => {
    const replaceCanvas = () => new OffscreenCanvas(4, 1);
    const effects = [new AmbientOcclusion(), new Bloom({ threshold: 9 }), new Outline()];
    const { renderer, read, draw } = await chain({ exposure: 0.1, effects }, [4, 1], { replaceCanvas });
    const scene = Object.assign(row([5, 2, 1]), { background: [0, 0.4, 0] });
    const wanted = [shown(0.5, 0.2, 0.1), about(0, 102, 0, 255)];
    expect((await draw(scene)).slice(0, 2)).toEqual(wanted);
    await renderer.setBackend(backends.find((other) => other !== backend));
    expect((await read()).slice(0, 2)).toEqual(wanted);
    renderer.canvas.width = 8;
    expect((await draw(scene)).slice(1, 3)).toEqual(wanted);
  });

  test('mistakes are named', async () => {
    const { renderer } = await chain();
    expect(() => new PostChain({ exposure: 1 })).toThrow('it takes the renderer');
    expect(() => new PostChain(renderer, { exposur: 1 })).toThrow('Did you mean "exposure"?');
    expect(() => new PostChain(renderer, { toneMapping: 'filmic' })).toThrow(
      'one of none, neutral, aces, agx, not "filmic"',
    );
    expect(() => new PostChain(renderer, { effects: [Bloom] })).toThrow('such as new Bloom()');
    expect(() => new Bloom({ strenght: 1 })).toThrow('Did you mean "strength"?');
  });
});
