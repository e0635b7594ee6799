import { box, plane, sphere } from '@biprism/mesh';
import { InstancedMesh, Material, Mesh, PerspectiveCamera, SceneNode } from '@biprism/scene';
import { AnimatedNode, createAnimatedModel } from '@biprism/scene/animation';
import { Spheres } from '@biprism/scene/impostors';
import { Shadow, SpotLight } from '@biprism/scene/lighting';
import { DirectionalLight, LambertMaterial, PointLight } from '@biprism/scene/materials';
import { describe, expect, test } from 'vitest';
import { slider } from '../animated-models.js';
import { backends, compile, cost, flatProgram } from '../support.js';
import { flatCamera, near, sceneOf, studio, wall } from './support.js';

/** The camera's layer 1 holds the wall alone, so that it sees the whole shadow. */
const unseen = { layers: 2 };

describe.each(backends)('%s', (backend) => {
  /** Gives each pixel's share of the light that it gets without the shadow. */
  async function shadowOf(scene, shadow, camera, side = 64) {
    const { renderer } = await studio(backend, side);
    async function reds() {
      renderer.renderPasses([{ scene, camera, layers: 1 }]);
      const bytes = await renderer.device.read();
      await renderer.device.finish();
      return [...bytes].filter((_, at) => at % 4 === 0).map((byte) => (byte / 255) ** 2.2);
    }
    const shadowed = await reds();
    shadow.visible = false;
    const lit = await reds();
    shadow.visible = true;
    return shadowed.map((light, at) => (lit[at] > 0.02 ? light / lit[at] : NaN));
  }

  test.each([
    // The sun's one map spans the wall's 8 × 8, so its texel is about 0.1. The lamps' grow with distance.
    ['directional', DirectionalLight, {}, 0.11, (x, y) => [x + 1 / 3, y + 0.5 / 3]],
    ['spot', SpotLight, { intensity: 12, angle: 0.9 }, 0.09, (x, y) => [x + (1 - x) / 3, y + (0.5 - y) / 3]],
    ['point', PointLight, { intensity: 12 }, 0.07, (x, y) => [x + (1 - x) / 3, y + (0.5 - y) / 3]],
  ])(
    "the edge of a %s light's shadow lies within a texel of the true one",
    async (_, Light, options, texel, atCaster) => {
      const shadow = new Shadow({ size: 128, cascades: 1 });
      const caster = wall(1.5, undefined, { position: [0, 0, 1], ...unseen });
      const scene = sceneOf(wall(8), caster, new Light({ position: [1, 0.5, 3], shadow, ...options }));
      const shares = await shadowOf(scene, shadow, flatCamera(4), 128);
      const wrong = shares.filter((share, at) => {
        const [u, v] = atCaster(((at % 128) - 63.5) / 32, ((at >> 7) - 63.5) / 32);
        const outside =
          (Math.max(Math.abs(u), Math.abs(v)) - 0.75) / (Light === DirectionalLight ? texel : (2 / 3) * texel);
        return (
          (outside > 1 && share < 0.5) ||
          (outside < -1 && share > 0.5) ||
          (outside > 3.5 && share < 0.99) ||
          (outside < -3.5 && share > 0.01)
        );
      });
      expect(wrong).toEqual([]);
      expect(shares.filter((share) => share < 0.5).length).toBeGreaterThan(2000);
      expect(shares.filter((share) => share > 0.2 && share < 0.8).length, 'a soft edge').toBeGreaterThan(200);
    },
  );

  test.each([0.15, 0.5, 1.4])(
    'with the defaults and a light at %s radians, there is no acne, and no gap under a box',
    async (elevation) => {
      const position = [-6 * Math.cos(elevation), 0, 6 * Math.sin(elevation)];
      for (const [Light, intensity] of [
        [DirectionalLight, 1],
        [PointLight, 30],
      ]) {
        const shadow = new Shadow();
        const block = new Mesh(box(), new LambertMaterial(), { position: [0, 0, 0.5], ...unseen });
        const ball = new Mesh(sphere({ radius: 0.4 }), new LambertMaterial(), { position: [-1, 1.5, 0.4] });
        const shares = await shadowOf(
          sceneOf(wall(12), block, ball, new Light({ position, intensity, shadow })),
          shadow,
          flatCamera(4),
        );
        const at = (x, y) => shares[64 * y + x];
        expect(Math.min(...shares.filter((share, index) => index % 64 < 8 && share >= 0))).toBeGreaterThan(0.99);
        expect([at(40, 32), at(23, 32) > 0.99]).toEqual([0, true]);
        const onBall = shares.filter(
          (share, index) => Math.hypot((index % 64) - 15.5, (index >> 6) - 55.5) < 6 && share >= 0,
        );
        expect([onBall.length > 40, Math.min(...onBall) > 0.97]).toEqual([true, true]);
      }
    },
  );

  test.each([
    ['directional', DirectionalLight],
    ['point', PointLight],
  ])("a scaled camera sees a %s light's shadow in the same place", async (_, Light) => {
    const pictures = [];
    for (const scale of [1, 50]) {
      const shadow = new Shadow({ size: 256, cascades: 1, distance: 6 });
      const caster = wall(1.5, undefined, { position: [0, 0, 0.3], ...unseen });
      const light = new Light({ position: [1, 0.5, 3], intensity: Light === PointLight ? 9 : 1, shadow });
      const camera = new PerspectiveCamera({ position: [0, 0, 5] });
      const rig = new SceneNode({ scale });
      for (const node of [wall(40), caster, light, camera]) rig.add(node);
      pictures.push(await shadowOf(sceneOf(rig), shadow, camera));
    }
    const [plain, scaled] = pictures.map((shares) => shares.filter((share) => share < 0.5).length);
    expect(plain).toBeGreaterThan(400);
    expect(scaled / plain).toBeCloseTo(1, 1);
  });

  test('a shader that moves and discards, an impostor and bulk instances cast their true shapes', async () => {
    const program = await compile(
      'uniform mat4 mvp; uniform float shift; in vec4 position; out vec2 at; void main() { at = position.xz; gl_Position = mvp * (position + vec4(shift, 0, 0, 0)); }',
      'in vec2 at; void main() { if (length(at) < 0.25) discard; result = vec4(1); }',
    );
    const ring = wall(1, new Material({ program, uniforms: { shift: 2 }, boundsMargin: 2 }), {
      position: [-1, 1, 1],
      ...unseen,
    });
    const matrices = new Float32Array([-1, 1].flatMap((x) => [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, x, -1, 1, 1]));
    const blocks = new InstancedMesh(box({ width: 0.5, height: 0.5, depth: 0.5 }), new LambertMaterial(), {
      matrices,
      ...unseen,
    });
    const shadow = new Shadow({ size: 512 });
    const scene = sceneOf(
      wall(4),
      ring,
      blocks,
      new Spheres([{ position: [-1, 1, 1], radius: 0.5 }], unseen),
      new DirectionalLight({ shadow }),
    );
    const shares = await shadowOf(scene, shadow, flatCamera(4));
    const square = (x, y) => Math.max(Math.abs(x), Math.abs(y));
    const wrong = shares.filter((share, at) => {
      const [x, y] = [((at % 64) - 31.5) / 16, ((at >> 6) - 31.5) / 16];
      const frame = Math.max(square(x - 1, y - 1) - 0.5, 0.25 - Math.hypot(x - 1, y - 1));
      const outside = Math.min(frame, Math.hypot(x + 1, y - 1) - 0.5, square(Math.abs(x) - 1, y + 1) - 0.25);
      return Math.abs(outside) > 0.03 && Math.abs(share - Number(outside > 0)) > 0.02;
    });
    expect(wrong).toEqual([]);
  });

  test("a skinned mesh's shadow follows its pose", async () => {
    const entity = new AnimatedNode(
      await createAnimatedModel(slider(), { material: new Material({ program: await flatProgram() }) }),
    );
    entity.play('Slide').setPosition(0, 0, 1).meshes[0].layers = 2;
    const shadow = new Shadow({ size: 256 });
    const scene = sceneOf(wall(2), entity, new DirectionalLight({ shadow }));
    const { renderer } = await studio(backend, 4, 1);
    async function darkPixel() {
      renderer.renderPasses([{ scene, camera: flatCamera(0.5), layers: 1 }]);
      return [...(await renderer.device.read())].indexOf(0) / 4;
    }
    expect(await darkPixel()).toBe(0);
    entity.update(2);
    expect(await darkPixel()).toBe(2);
  });

  test('cascades are sharp near the camera, reach far, and hold still as it moves', async () => {
    const ground = new Mesh(plane({ width: 400, depth: 400 }), new LambertMaterial());
    const posts = [-3, -150].map(
      (z) => new Mesh(box({ width: -z / 5, depth: -z / 2 }), new LambertMaterial(), { position: [0, 9, z], ...unseen }),
    );
    const shadow = new Shadow({ size: 1024 });
    const scene = sceneOf(ground, ...posts, new DirectionalLight({ position: [0, 1, 0], shadow }));
    const camera = new PerspectiveCamera({ position: [0, 1, 0], fov: 1 });
    const shares = await shadowOf(scene, shadow, camera, 256);
    const focal = 128 / Math.tan(0.5);
    const across = (row) => shares.slice(256 * row, 256 * row + 256);
    for (const [row, width] of [
      [50, 0.6],
      [126, 30],
    ]) {
      // A texel there is about a pixel and a half, and there are two edges.
      const depth = focal / (127.5 - row);
      expect([across(row).reduce((sum, share) => sum + 1 - share, 0)]).toEqual(near([(width * focal) / depth], 3));
    }
    expect(across(50).filter((share) => share > 0.1 && share < 0.9).length).toBeLessThan(12);

    const above = Object.assign(flatCamera(2), { far: 100 })
      .setPosition(0, 5, -2.5)
      .setEuler(-Math.PI / 2, 0, 0);
    posts[0].rotateY(0.3);
    shadow.size = 64;
    const before = await shadowOf(scene, shadow, above);
    const after = await shadowOf(scene, shadow, above.translate([2 / 64, 0, 0]));
    expect(before.filter((share) => share > 0.1 && share < 0.9).length).toBeGreaterThan(100);
    expect(after.filter((share, at) => at % 64 < 63 && Math.abs(share - before[at + 1]) > 0.02)).toEqual([]);
  });

  test('a map is drawn again only when something in it has changed', async () => {
    const program = await compile(
      'uniform mat4 mvp; uniform float wind; in vec4 position; void main() { gl_Position = mvp * (position + vec4(wind, 0, 0, 0)); }',
      'uniform vec4 tint; void main() { result = tint; }',
    );
    const [inside, outside] = [0, 30].map((x) => wall(1, new Material({ program }), { position: [x, 0, 1] }));
    const blocks = new InstancedMesh(box(), new LambertMaterial(), {
      matrices: Float32Array.of(1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1),
    });
    const [shadow, camera] = [new Shadow({ size: 64 }), flatCamera(4)];
    const light = new SpotLight({ position: [0, 0, 5], range: 8, angle: 0.5, shadow });
    const scene = sceneOf(wall(4), inside, outside, blocks, light);
    const { renderer } = await studio(backend, 8, 8, { replaceCanvas: () => new OffscreenCanvas(8, 8) });
    await renderer.prepare(scene, camera);
    const redraws = (change) => (change(), cost(renderer, scene, camera).draws > 3);
    const changes = [
      () => {},
      () => inside.translate([0.1, 0, 0]),
      () => scene.uniforms.set('wind', 0.2),
      () => blocks.update(),
      () => light.translate([0, 0.1, 0]),
      () => shadow.update(),
      () => scene.dispose(),
    ];
    expect(changes.flatMap((change) => [redraws(change), redraws(() => {})])).toEqual(
      changes.flatMap(() => [true, false]),
    );
    const idle = [
      () => outside.translate([1, 0, 0]),
      () => camera.translate([0.1, 0, 0]),
      () => scene.uniforms.set('tint', [1, 0, 0, 1]),
    ];
    expect(idle.map(redraws)).toEqual([false, false, false]);
    await renderer.setBackend(backends.find((other) => other !== backend));
    expect(renderer.device.statistics.draws).toBe(6);
    inside.visible = false;
    expect(cost(renderer, scene, camera).draws).toBe(4);
  });

  test('mistakes are named', async () => {
    const { renderer } = await studio(backend, 1);
    expect(() => new DirectionalLight({ shadow: true })).toThrow('new Shadow(), from @biprism/scene/lighting');
    expect(() => new Shadow({ mapSize: 512 })).toThrow('"mapSize"');
    expect(() => renderer.render(sceneOf(new Shadow()))).toThrow('give it to a directional, point or spot light');
    expect(() => renderer.render(sceneOf(new SpotLight({ angle: 45 })))).toThrow('in radians');
  });
});
