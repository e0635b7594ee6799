import type { MeshData } from '@biprism/mesh';
import { Material, Mesh, OrthographicCamera, PerspectiveCamera, Scene, SceneNode, Texture } from '@biprism/scene';
import {
  AmbientLight,
  BlinnPhongMaterial,
  DirectionalLight,
  LambertMaterial,
  MetallicRoughnessMaterial,
  PointLight,
  srgb,
  TexturedBlinnPhongMaterial,
  TexturedLambertMaterial,
  TexturedMetallicRoughnessMaterial,
  TexturedUnlitMaterial,
  UnlitMaterial,
} from '@biprism/scene/materials';
import { describe, expect, test } from 'vitest';
import { about, backends, black, compile, draw, open } from './support.js';

/** A unit square that faces +z, with v = 0 along its top. */
const tile: MeshData = {
  attributes: {
    position: { data: Float32Array.of(-0.5, -0.5, 0.5, -0.5, 0.5, 0.5, -0.5, 0.5), size: 2 },
    normal: { data: Float32Array.of(0, 0, 1, 0, 0, 1, 0, 0, 1, 0, 0, 1), size: 3 },
    uv: { data: Float32Array.of(0, 1, 1, 1, 1, 0, 0, 0), size: 2 },
    color: { data: new Uint8Array(16).map((_, i) => [255, 51, 0, 51][i % 4]), size: 4, normalized: true },
  },
  commands: [{ primitive: 'triangle-fan' }],
};

const camera = new OrthographicCamera({ height: 1, position: [0, 0, 5] });

/** One tile for each pixel of the 4 × 1 canvas, centred at x = −1.5, −0.5, 0.5 and 1.5. */
function row(materials: Material[], ...lights: SceneNode[]): Scene {
  const scene = new Scene();
  materials.forEach((material, x) => scene.add(new Mesh(tile, material, { name: `${x}`, position: [x - 1.5, 0, 0] })));
  for (const light of lights) scene.add(light);
  return scene;
}

const encode = (light: number) => 255 * (light > 0.0031308 ? 1.055 * light ** (1 / 2.4) - 0.055 : 12.92 * light);
/** The pixel that shows this linear light. */
const shown = (r: number, g = r, b = r) => about(...[r, g, b].map((light) => Math.round(encode(light))), 255);
const texel = (bytes: number[], format: 'rgba8unorm' | 'rgba8unorm-srgb' = 'rgba8unorm') =>
  new Texture({ width: 1, height: 1, format, data: Uint8Array.from(bytes) });
/** 60° from the normal, so the cosine is 0.5, and the halfway vector is 30° from both. */
const slanting = (intensity = 1) => new DirectionalLight({ position: [Math.sqrt(3), 0, 1], intensity });

describe.each(backends)('%s', (backend) => {
  test('output is sRGB, and colours, maps and vertex colours multiply as linear light', async () => {
    const scene = row([
      new UnlitMaterial({ color: [0.5, 0.002, 0.214] }),
      new UnlitMaterial({ color: srgb('#c86432') }),
      new UnlitMaterial({ color: [0.2, 0.4, 1], linearOutput: true }),
      new TexturedUnlitMaterial({ map: texel([188, 255, 255, 9], 'rgba8unorm-srgb'), vertexColors: true }),
    ]);
    expect(await draw(await open(backend), scene, camera)).toEqual([
      about(188, 7, 127, 255),
      about(200, 100, 50, 255),
      about(51, 102, 255, 255),
      about(188, 124, 0, 255),
    ]);
  });

  test('opacity blends, the cutoff discards, and uvTransform moves the map', async () => {
    const data = Uint8Array.of(255, 0, 0, 100, 0, 255, 0, 200);
    const map = new Texture({ width: 2, height: 1, data, mipmaps: false });
    const at = (u: number) => [0, 0, 0, 0, 0, 0, u, 0.5, 1];
    const scene = row([
      new UnlitMaterial({ opacity: 0.4 }),
      new UnlitMaterial({ vertexColors: true }).update({ blend: 'alpha' }),
      new TexturedUnlitMaterial({ map, alphaCutoff: 0.5, uvTransform: at(0.25) }),
      new TexturedUnlitMaterial({ map, alphaCutoff: 0.5, uvTransform: at(0.75) }),
    ]);
    expect(await draw(await open(backend), scene, camera)).toEqual([
      about(102, 102, 102, 255),
      about(51, 25, 0, 255),
      black,
      about(0, 255, 0, 255),
    ]);
  });

  test.each([
    TexturedUnlitMaterial,
    TexturedLambertMaterial,
    TexturedBlinnPhongMaterial,
    TexturedMetallicRoughnessMaterial,
  ])('a cutoff applies whenever and wherever it is set (%#)', async (Textured) => {
    const glow = Textured === TexturedUnlitMaterial ? { color: [0, 1, 0] } : { color: [0, 0, 0], emissive: [0, 1, 0] };
    const make = () => new Textured({ ...glow, map: texel([255, 255, 255, 100]) });
    const [own, shared] = [make(), make()];
    const scene = row([own, shared, shared, make()]);
    const renderer = await open(backend);
    const expectShown = async (...lit: number[]) =>
      expect(await draw(renderer, scene, camera)).toEqual(lit.map((light) => shown(0, light, 0)));
    await expectShown(1, 1, 1, 1);
    own.uniforms.set('alphaCutoff', 0.5);
    await expectShown(0, 1, 1, 1);
    const mesh = scene.find('1') as Mesh;
    mesh.uniforms.set('alphaCutoff', 0.5);
    await expectShown(0, 0, 1, 1);
    mesh.material = make();
    own.uniforms.set('alphaCutoff', 0.25);
    await expectShown(1, 0, 1, 1);
    scene.uniforms.set('alphaCutoff', 0.5);
    await expectShown(1, 0, 0, 0);
    for (const { uniforms } of [scene, mesh, own]) uniforms.delete('alphaCutoff');
    await expectShown(1, 1, 1, 1);
  });

  test('Lambert follows the cosine, on both sides and under any scale', async () => {
    const matt = new LambertMaterial({ color: [1, 0.5, 0.25], cull: 'none' });
    const glowing = new TexturedLambertMaterial({ map: texel([51, 51, 51, 255]), emissive: [0, 0, 0.5] });
    const scene = row([matt, matt, matt, glowing], slanting(), new AmbientLight({ intensity: 0.1 }));
    (scene.find('1')!.rotateY(Math.PI) as Mesh).uniforms.set('color', [0, 1, 0]);
    // Turned 45° and then squeezed along x by √3, its normal points straight at the light.
    const squeezed = scene.add(new SceneNode({ position: [0.5, 0, 0], scale: [1 / Math.sqrt(3), 1, 1] }));
    squeezed.add(scene.find('2')!.setPosition(0, 0, 0)).rotateY(Math.PI / 4);
    expect(await draw(await open(backend), scene, camera)).toEqual([
      shown(0.6, 0.3, 0.15),
      shown(0, 0.6, 0),
      shown(1, 0.55, 0.275),
      shown(0.12, 0.12, 0.62),
    ]);
  });

  test('a point light falls with the square of the distance, also far from the origin', async () => {
    const lamp = new PointLight({ position: [-1.5, 0, 2], intensity: 2 });
    const scene = row(Array(4).fill(new LambertMaterial()), lamp).setPosition(1e7, 0, 0);
    const far = new OrthographicCamera({ height: 1, position: [1e7, 0, 5] });
    const renderer = await open(backend);
    // intensity × (2 / d) / d², where d² is 4, 5, 8 and 13.
    expect(await draw(renderer, scene, far)).toEqual([0.5, 0.3578, 0.1768, 0.0853].map((light) => shown(light)));
    // Times 1 − (d / 3)⁴.
    lamp.range = 3;
    expect(await draw(renderer, scene, far)).toEqual([0.4012, 0.2474, 0.0371, 0].map((light) => shown(light)));
  });

  test('lights follow their parents, the camera, hiding and removal', async () => {
    const scene = row([new LambertMaterial()]);
    const rig = scene.add(new SceneNode({ scale: 3 }));
    const light = rig.add(new DirectionalLight({ color: [0.8, 0.4, 0] }));
    new Scene().add(new AmbientLight());
    const renderer = await open(backend);
    const first = async (from = camera) => (await draw(renderer, scene, from))[0];
    expect(await first()).toEqual(shown(0.8, 0.4, 0));
    rig.rotateX(Math.PI / 3);
    expect(await first()).toEqual(shown(0.4, 0.2, 0));
    const above = new OrthographicCamera({ height: 1, position: [0, 4, 4], target: [0, 0, 0] });
    expect(await first(above)).toEqual(shown(0.4, 0.2, 0));
    rig.visible = false;
    expect(await first()).toEqual(black);
    for (let i = 0; i < 8; i++) scene.add(new DirectionalLight({ name: `${i}`, intensity: 0.1 }));
    expect(await first()).toEqual(shown(0.8));
    rig.visible = true;
    expect(() => renderer.render(scene, camera)).toThrow('Light "7": only 8 directional and point lights');
    light.removeFromParent();
    expect(await first()).toEqual(shown(0.8));
  });

  test('highlights have the values of their formulas', async () => {
    const phong = { color: [0.2, 0, 0], specular: [0.5, 1, 0], shininess: 4 };
    const scene = row(
      [
        new BlinnPhongMaterial(phong),
        new TexturedBlinnPhongMaterial({ ...phong, map: texel([0, 0, 0, 255]) }),
        new MetallicRoughnessMaterial({ color: [1, 0.5, 0], metallic: 1, roughness: 1 }),
        new MetallicRoughnessMaterial({ color: [0.5, 0, 0], roughness: 0.5 }),
      ],
      slanting(),
    );
    expect(await draw(await open(backend), scene, camera)).toEqual([
      // 0.5 × (colour + specular × cos⁴30°), and cos⁴30° = 0.5625.
      shown(0.2406, 0.2813, 0),
      shown(0.1406, 0.2813, 0),
      // πD = 1 and V = 0.5 / (0.5 + 1).
      shown(0.1667, 0.0833, 0),
      // πD = 0.0625 / 0.296875² = 0.7091, V = 0.5 / (0.5 + 0.5449) = 0.4785 and F = 0.04.
      shown(0.2468, 0.0068, 0.0068),
    ]);
  });

  test('in perspective the highlight depends on where the eye is', async () => {
    const shiny = new BlinnPhongMaterial({ color: [0, 0, 0], specular: [1, 1, 1], shininess: 8 });
    const eye = new PerspectiveCamera({ position: [0, 0, 1], fov: 2 * Math.atan(0.5) });
    // cos⁸ of half of atan(1.5), and of half of atan(0.5).
    expect(await draw(await open(backend), row(Array(4).fill(shiny), new DirectionalLight()), eye)).toEqual(
      [0.3651, 0.805, 0.805, 0.3651].map((light) => shown(light)),
    );
  });

  test("glTF's maps use their channels, and a normal map its axes", async () => {
    const metal = { metallic: 1, roughness: 1 };
    const textured = (options: object) => new TexturedMetallicRoughnessMaterial({ ...metal, ...options });
    const renderer = await open(backend);
    const channels = row(
      [
        textured({ color: [1, 0.5, 0] }),
        textured({ color: [0.5, 0, 0], metallicRoughnessMap: texel([255, 128, 0, 255]) }),
        textured({ color: [0, 0, 0], emissive: [1, 0.5, 1], emissiveMap: texel([51, 255, 0, 255]) }),
        textured({ occlusionMap: texel([51, 0, 0, 255]), occlusionStrength: 0.5 }),
      ],
      slanting(),
      new AmbientLight({ intensity: 0.5 }),
    );
    expect(await draw(renderer, channels, camera)).toEqual([
      shown(0.6667, 0.3333, 0),
      shown(0.4968, 0.0068, 0.0068),
      shown(0.2, 0.5, 0),
      shown(0.4667),
    ]);

    // Tilted by atan(0.75) to the right, left, top and bottom. A rough metal gives n·l × 0.5 / (n·l + n·v).
    const tilts = [
      [204, 128],
      [51, 128],
      [128, 204],
      [128, 51],
    ];
    const bumps = tilts.map((tilt) => textured({ normalMap: texel([...tilt, 230, 255]) }));
    const lit = row(bumps, new DirectionalLight({ position: [1, 2, 2] }));
    expect(await draw(renderer, lit, camera)).toEqual([0.2394, 0.1484, 0.2692, 0.0727].map((light) => shown(light)));
  });

  test('a shader of your own includes the chunks and gets the lights', async () => {
    const program = await compile(
      'uniform mat4 mvp; in vec4 position; void main() { gl_Position = mvp * position; }',
      `#include "@biprism/scene/glsl/lambert.glsl"
      #include "@biprism/scene/glsl/srgb.glsl"
      void main() { result = vec4(linearToSrgb(lambert(srgbToLinear(vec3(1, 0.5, 0)), vec3(0), vec3(0, 0, 1))), 1); }`,
    );
    const [pixel] = await draw(await open(backend), row([new Material({ program })], slanting()), camera);
    expect(pixel).toEqual(shown(0.5, 0.107, 0));
  });
});

test('wrong options say what to do', async () => {
  expect(() => new LambertMaterial({ map: texel([0, 0, 0, 0]) } as object)).toThrow('Use a Textured material');
  expect(() => new LambertMaterial({ color: [1, 1] })).toThrow('color');
  expect(() => srgb('orange')).toThrow('"#rrggbb"');
  expect(srgb('#F00')).toEqual([1, 0, 0]);
  const renderer = await open('webgl2');
  expect(() => renderer.render(row([], new AmbientLight({ color: 0xffffff as never })))).toThrow('3 numbers');
  expect(() => renderer.render(row([new LambertMaterial({ colour: [1, 1, 1] } as object)]), camera)).toThrow(
    '"colour"',
  );
});
