import { sphere } from '@biprism/mesh';
import { Material, Mesh, PerspectiveCamera, Texture } from '@biprism/scene';
import { Fog, lighting, SpotLight } from '@biprism/scene/lighting';
import * as ready from '@biprism/scene/materials';
import { describe, expect, test } from 'vitest';
import { commands } from 'vitest/browser';
import { backends } from '../support.js';
import { flatCamera, near, sceneOf, studio, wall } from './support.js';

const { AmbientLight, DirectionalLight, PointLight } = ready;
const spread = (at, step) => (at * step) % 1;

describe.each(backends)('%s', (backend) => {
  test('every ready material looks the same under the full lighting', async () => {
    const map = new Texture({ width: 2, height: 1, data: Uint8Array.of(255, 128, 0, 255, 0, 128, 255, 60) });
    const materials = [
      new ready.UnlitMaterial({ color: [0.2, 0.4, 0.6] }),
      new ready.LambertMaterial({ color: [0.8, 0.4, 0.2], emissive: [0, 0, 0.1] }),
      new ready.BlinnPhongMaterial({ color: [0.2, 0.4, 0.8], shininess: 10 }),
      new ready.MetallicRoughnessMaterial({ color: [0.9, 0.6, 0.2], metallic: 0.5, roughness: 0.4 }),
      new ready.TexturedUnlitMaterial({ map }),
      new ready.TexturedBlinnPhongMaterial({ map, alphaCutoff: 0.5 }),
      new ready.TexturedMetallicRoughnessMaterial({ map, normalMap: map, normalScale: 0.3, occlusionMap: map }),
    ];
    const scene = sceneOf(
      ...materials.map((material, at) => new Mesh(sphere({ radius: 0.5 }), material, { position: [at - 3, 0, 0] })),
      new DirectionalLight({ position: [1, 2, 3], intensity: 0.6 }),
      new PointLight({ position: [0, -1, 2], intensity: 2, range: 5, color: [1, 0.5, 0.2] }),
      new AmbientLight({ intensity: 0.1 }),
    );
    const { look } = await studio(backend, 112, 16);
    const basic = (await look(scene, flatCamera(1))).pixels.flat();
    scene.use(lighting);
    const full = (await look(scene, flatCamera(1))).pixels.flat();
    expect(new Set(basic).size).toBeGreaterThan(200);
    expect(full.filter((byte, at) => Math.abs(byte - basic[at]) > 1)).toEqual([]);
  });

  test.each([
    ['parallel', flatCamera(20)],
    ['perspective', new PerspectiveCamera({ position: [0, 0, 10], fov: Math.PI / 2 })],
  ])('1,000 lamps add up at every pixel, in %s view', async (_, camera) => {
    const lamps = Array.from({ length: 1000 }, (_, at) => ({
      position: [
        24 * spread(at, 0.7549) - 12,
        24 * spread(at, 0.5698) - 12,
        0.3 + (at % 50 ? 1 : 12) * spread(at, 0.618),
      ],
      range: at === 7 ? Infinity : at % 50 ? 1 + spread(at, 0.414) : 14,
      intensity: at % 50 ? 0.06 : 0.3,
      color: [1, spread(at, 0.3), 0],
    }));
    const scene = sceneOf(wall(30), ...lamps.map((options) => new PointLight(options)));
    const { look, renderer } = await studio(backend, 40);
    expect(() => renderer.render(scene, camera)).toThrow('scene.use(lighting)');
    scene.use(lighting);
    const at = await look(scene, camera);
    for (const [x, y] of at.all) {
      const sum = [0, 0, 0];
      for (const {
        position: [u, v, height],
        range,
        intensity,
        color,
      } of lamps) {
        const far = Math.hypot(u - (x - 19.5) / 2, v - (y - 19.5) / 2, height);
        for (const c of [0, 1])
          sum[c] += (color[c] * intensity * height * Math.max(1 - (far / range) ** 4, 0)) / far ** 3;
      }
      if (sum.some((wanted, c) => Math.abs(at(x, y)[c] - Math.min(wanted, 1)) > 0.001 + 0.02 * wanted))
        expect.fail(`${[x, y]}: ${at(x, y)}, not ${sum}`);
    }
    expect(Math.min(...at.pixels.map(([red]) => red))).toBeGreaterThan(20);
  });

  test("a spot light fades between its angles as glTF's does", async () => {
    const scene = sceneOf(wall(10), new SpotLight({ position: [0, 0, 2], intensity: 4, angle: 0.8, innerAngle: 0.4 }));
    const at = await (await studio(backend, 64, 1)).look(scene, flatCamera(0.1));
    const wanted = at.all.map(([x]) => {
      const cosine = Math.cos(Math.atan((x - 31.5) / 20));
      return cosine ** 3 * Math.min(Math.max((cosine - Math.cos(0.8)) / (Math.cos(0.4) - Math.cos(0.8)), 0), 1) ** 2;
    });
    expect(at.all.map(([x]) => at(x, 0)[0])).toEqual(near(wanted));
  });

  test('fog covers unlit and lit materials, and a shader that supplies only a surface', async () => {
    const program = await commands.compileGlsl({
      'a.vert': `#version 330
        uniform mat4 modelView, projection; in vec4 position; out vec3 place;
        void main() { place = (modelView * position).xyz; gl_Position = projection * vec4(place, 1); }`,
      'a.frag': `#version 330
        #include "@biprism/scene/glsl/lighting.glsl"
        uniform bool linearOutput; in vec3 place; out vec4 result;
        void main() { result = vec4(encodeLight(shade(surfaceOf(vec3(1, 0, 0), vec3(0, 0, 1), 1.0, place)), linearOutput), 1); }`,
    });
    const color = [1, 0, 0];
    const materials = [
      new ready.UnlitMaterial({ color }),
      new ready.LambertMaterial({ color }),
      new Material({ program }),
    ];
    const fog = new Fog({ color: [0, 0, 1], density: 0.1, start: 3 });
    const scene = sceneOf(
      fog,
      new DirectionalLight(),
      ...materials.map((one, at) => wall(1, one, { position: [at - 1, 0, 0] })),
    );
    const { look } = await studio(backend, 3, 1);
    const [at, left] = [await look(scene, flatCamera(1)), Math.exp(-0.7)];
    // Head on, a rough dielectric reflects 0.04 × 1/4, and leaves 0.96 to its colour.
    expect([0, 1, 2].map((x) => at(x, 0))).toEqual(
      [
        [left, 0, 1 - left],
        [left, 0, 1 - left],
        [0.97 * left, 0.01 * left, 1 - 0.99 * left],
      ].map((one) => near(one)),
    );
    fog.visible = false;
    expect((await look(scene, flatCamera(1)))(1, 0)).toEqual(near([1, 0, 0]));
  });
});
