import { Mesh, Texture } from '@biprism/scene';
import { Environment, PhysicalMaterial } from '@biprism/scene/lighting';
import { AmbientLight, DirectionalLight, UnlitMaterial } from '@biprism/scene/materials';
import { describe, expect, test } from 'vitest';
import { backends } from '../support.js';
import { flatCamera, near, sceneOf, studio, wall } from './support.js';

const texels = (...colors) =>
  new Texture({
    width: colors.length,
    height: 1,
    data: Uint8Array.from(colors.flat()),
    sampler: { filter: 'nearest' },
    mipmaps: false,
  });
const constant = (size, ...values) => ({ data: Float32Array.from([0, 1, 2, 3].flatMap(() => values)), size });

/** It fills one pixel. Its two sets of uvs point at different texels, and its tangent is +y. */
const patch = (material, x) =>
  new Mesh(
    {
      attributes: {
        position: { data: Float32Array.of(-0.5, -0.5, 0, 0.5, -0.5, 0, 0.5, 0.5, 0, -0.5, 0.5, 0), size: 3 },
        ...{
          normal: constant(3, 0, 0, 1),
          tangent: constant(4, 0, 1, 0, 1),
          uv: constant(2, 0.25, 0.5),
          uv1: constant(2, 0.75, 0.5),
        },
      },
      commands: [{ primitive: 'triangle-fan' }],
    },
    material,
    { position: [x, 0, 0] },
  );

describe.each(backends)('%s', (backend) => {
  /** Each material's light, seen head on. */
  async function lit(lights, ...list) {
    const patches = list.map((options, at) => patch(new PhysicalMaterial(options), at - (list.length - 1) / 2));
    const at = await (await studio(backend, list.length, 1)).look(sceneOf(...lights, ...patches), flatCamera(1));
    return list.map((_, x) => at(x, 0));
  }
  const black = { color: [0, 0, 0] };

  test('each map has its own uv set and transform', async () => {
    const texture = texels([255, 0, 0, 255], [0, 128, 0, 255]);
    const transform = [1, 0, 0, 0, 1, 0, 0.5, 0, 1];
    const options = { color: [0.5, 0.5, 0.5], emissive: [0.25, 0.25, 0.25], map: texture };
    expect(
      await lit(
        [new AmbientLight()],
        { ...options, emissiveMap: { texture, uvSet: 1 } },
        { ...options, map: { texture, transform }, emissiveMap: texture },
      ),
    ).toEqual([near([0.5, 0.125, 0]), near([0.25, 0.25, 0])]);
  });

  test("head on, the highlight is the reflectance over 4α², by glTF's rules for each extension", async () => {
    const roughness = 0.5;
    const got = await lit(
      [new DirectionalLight()],
      { ...black, roughness, ior: 2 },
      { ...black, roughness, specularColor: [2, 1, 0], specularStrength: 0.5 },
      { color: [0.5, 0, 0], roughness, specularGlossiness: true, specularColor: [0.1, 0.2, 0] },
      { color: [0, 0.5, 0], specularStrength: 0, clearcoat: 0.5, clearcoatRoughness: roughness },
      // Its widths are 0.25 and 0.4375.
      { color: [0.2, 0.2, 0.2], metallic: 1, roughness, anisotropy: 0.5, tangents: true },
    );
    const grey = (value) => [value, value, value];
    expect(got).toEqual(
      [grey(4 / 9), [0.16, 0.08, 0], [0.8, 0.8, 0], [0.08, 0.57, 0.08], grey(0.2 / (4 * 0.25 * 0.4375))].map((one) =>
        near(one),
      ),
    );
  });

  test("a normal map and anisotropy follow the mesh's tangents, and sheen shows at a slant", async () => {
    const tilt = { specularStrength: 0, tangents: true, normalMap: texels([204, 128, 230, 255]) };
    const brushed = { metallic: 1, roughness: 0.3, anisotropy: 0.9, tangents: true };
    const [tilted, along, across, sheen] = await lit(
      [new DirectionalLight({ position: [0, 0.8, 0.6] })],
      tilt,
      brushed,
      { ...brushed, anisotropyRotation: Math.PI / 2 },
      { ...black, specularStrength: 0, sheenColor: [1, 0, 0], sheenRoughness: 0.7 },
    );
    expect([tilted[0]]).toEqual(near([0.6 * 0.8 + 0.8 * 0.6]));
    expect(along[0]).toBeGreaterThan(50 * across[0]);
    // The halfway vector's sine is √0.2, the lobe's power 1 / 0.49, and the masking's sum 1.
    expect(sheen).toEqual(near([(0.6 * (2 + 1 / 0.49) * 0.2 ** (0.5 / 0.49)) / 8, 0, 0], 0.003));
  });

  test('a film of a quarter wave reflects most, and one of half a wave as if it were not there', async () => {
    const film = (thickness) => ({
      ...black,
      roughness: 0.7,
      iridescence: 1,
      iridescenceIor: 2,
      iridescenceThickness: [0, thickness],
    });
    const [quarter, half] = await lit([new DirectionalLight()], film(545 / 8), film(545 / 4));
    const quarterWave = ((1.5 - 4) / (1.5 + 4)) ** 2;
    expect([quarter[1], half[1]]).toEqual(
      near(
        [quarterWave, 0.04].map((share) => share / (4 * 0.7 ** 4)),
        0.01,
      ),
    );
  });

  test('glass shows what is behind it, bent, tinted and absorbed', async () => {
    const glass = { transmission: 1, roughness: 0, specularStrength: 0 };
    const behind = [
      [1, 1, 1],
      [0, 0, 1],
    ].map((color, at) => wall(8, new UnlitMaterial({ color }), { position: [0, 4 - 8 * at - 0.25, -3] }));
    const thick = { ...glass, thickness: 2, attenuationColor: [0.5, 1, 0.8], attenuationDistance: 1 };
    expect(await lit(behind, { ...glass, color: [1, 0.5, 0.25] }, thick)).toEqual([
      near([1, 0.5, 0.25]),
      near([0.25, 1, 0.64]),
    ]);

    // At 0.6 radians a ray turns by 0.214, so after a depth of 2 it has moved 0.425 aside.
    const slab = wall(4, new PhysicalMaterial({ ...glass, thickness: 2 })).rotateX(-0.6);
    const at = await (await studio(backend, 1, 40)).look(sceneOf(...behind, slab), flatCamera(2));
    expect([at.all.reduce((sum, [, y]) => sum + 1 - at(0, y)[0], 0) / 20 - 1]).toEqual(near([-0.25 + 0.425], 0.03));
    expect(await lit([new Environment({ source: 'white', color: [0.2, 0.4, 0.6], size: 32 })], glass)).toEqual([
      near([0.2, 0.4, 0.6]),
    ]);
  });
});

test('mistakes are named', () => {
  expect(() => new PhysicalMaterial({ clearCoatMap: texels([0, 0, 0, 0]) })).toThrow('Did you mean "clearcoatMap"?');
  expect(() => new PhysicalMaterial({ map: { texture: 'a.png' } })).toThrow('map takes a Texture');
});
