import { flattenModel, measureModel, plane, toFloats, type MeshData, type Model } from '@biprism/mesh';
import { writeGlb } from '@biprism/mesh/glb';
import { readModel } from '@biprism/mesh/load';
import { packModel } from '@biprism/mesh/pack';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { comparable, dataUri, documents, fileOf, gltfData } from './documents.js';
import { corners, expectNear, geometryOf, jsonOf, png, refusal, violations } from './helpers.js';

test.each([[{}], [{ quantize: false, compress: false }]])('packing with %j keeps a whole document', async (options) => {
  const property = fc.asyncProperty(documents, async (json) => {
    const { glb, warnings } = await packModel(await readModel(fileOf(json)), options);
    expect(await comparable(glb)).toEqual(await comparable(json));
    expect(warnings).toEqual([]);
  });
  await fc.assert(property, { seed: 1, numRuns: 40, endOnFailure: true });
});

/** A glTF of one triangle, with changes. */
function triangle(change: (json, floats: ReturnType<typeof gltfData>['floats']) => unknown = () => {}) {
  const { data, floats } = gltfData();
  const POSITION = floats(3, [0, 0, 0, 2, 0, 0, 0, 1, 0], { min: [0, 0, 0], max: [2, 1, 0] });
  const json = {
    asset: { version: '2.0' },
    ...data,
    meshes: [{ primitives: [{ attributes: { POSITION } }] }],
    nodes: [{ mesh: 0 }],
    scenes: [{ nodes: [0] }],
  };
  change(json, floats);
  return readModel(fileOf(json), { name: 'a.gltf' });
}
const repacked = async (model: Model | MeshData, options = {}) => readModel((await packModel(model, options)).glb);

test('every ratified extension may be required, and an unknown one or a newer glTF may not', async () => {
  const materials =
    'anisotropy clearcoat dispersion emissive_strength ior iridescence sheen specular transmission unlit variants volume pbrSpecularGlossiness';
  const others =
    'animation_pointer draco_mesh_compression lights_punctual mesh_quantization node_visibility texture_basisu texture_transform xmp_json_ld';
  const names = [
    ...materials.split(' ').map((name) => `KHR_materials_${name}`),
    ...others.split(' ').map((name) => `KHR_${name}`),
    ...['EXT_mesh_gpu_instancing', 'EXT_meshopt_compression', 'EXT_texture_webp'],
  ];
  const requiring = (list: string[]) =>
    triangle((json) => Object.assign(json, { extensionsUsed: list, extensionsRequired: list }));
  expect((await requiring(names)).warnings).toEqual([]);
  expect(await refusal(requiring(['ACME_warp']))).toContain('extensionsRequired has ACME_warp');
  expect(await refusal(triangle((json) => (json.asset.minVersion = '2.1')))).toContain('asset.minVersion is "2.1"');
});

describe('an unknown extension', () => {
  test('keeps the data that it owns under the same index', async () => {
    const model = await triangle((json, floats) => {
      json.extensionsUsed = ['ACME_heat'];
      json.nodes[0].extensions = { ACME_heat: { accessor: floats(1, [4, 5, 6]) } };
    });
    const { glb } = await packModel(model);
    expect(await violations(glb)).toEqual([]);
    expect(jsonOf(glb).nodes[0].extensions).toEqual({ ACME_heat: { accessor: 1 } });
    expect((await readModel(glb)).details).toMatchObject({
      pinned: { accessors: [{ index: 1, values: { data: Float32Array.of(4, 5, 6) } }] },
    });
  });

  test('is named in a warning where it counts data that is laid out anew', async () => {
    const model = await triangle((json) => (json.nodes[0].extensions = { ACME_hull: { accessor: 0 } }));
    expect(model.warnings).toEqual([expect.stringContaining('ACME_hull is left out')]);
    expect(JSON.stringify(jsonOf((await packModel(model)).glb))).not.toContain('ACME');
  });
});

test('what packing has no place for is named', async () => {
  const model = await triangle((json) => {
    json.bufferViews[0].extras = { a: 1 };
    json.images = [{ name: 'spare', uri: dataUri(png) }];
  });
  expect((await packModel(model)).warnings).toEqual([
    expect.stringContaining('"spare"'),
    expect.stringContaining('bufferViews[0].extras'),
  ]);
});

test('scenes, visibility, instances, variants and pointers decide what is drawn, also after packing', async () => {
  const source = await triangle((json, floats) => {
    const attributes = { TRANSLATION: floats(3, [0, 0, 0, 10, 0, 0]), SCALE: floats(3, [1, 1, 1, 2, 2, 2]) };
    json.nodes = [
      { mesh: 0, extensions: { EXT_mesh_gpu_instancing: { attributes } } },
      { children: [2], extensions: { KHR_node_visibility: { visible: false } } },
      { mesh: 0, translation: [0, 50, 0] },
      { mesh: 0, translation: [0, 0, 7] },
    ];
    json.scenes = [{ name: 'other', nodes: [3] }, { nodes: [0, 1] }];
    json.scene = 1;
    json.materials = [{ name: 'blue' }];
    json.extensions = { KHR_materials_variants: { variants: [{ name: 'cold' }] } };
    json.meshes[0].primitives[0].extensions = {
      KHR_materials_variants: { mappings: [{ material: 0, variants: [0] }] },
    };
    const pointers = ['/nodes/1/extensions/KHR_node_visibility/visible', '/nodes/2/translation'];
    json.animations = [
      {
        samplers: [floats(1, [0, 1]), floats(3, [0, 0, 0, 0, 90, 0])].map((output) => ({
          input: floats(1, [0, 1]),
          output,
          interpolation: 'STEP',
        })),
        channels: pointers.map((pointer, sampler) => ({
          sampler,
          target: { path: 'pointer', extensions: { KHR_animation_pointer: { pointer } } },
        })),
      },
    ];
  });
  for (const model of [source, await repacked(source)]) {
    const { triangles, surfaceArea, bounds } = measureModel(model);
    expectNear([triangles, surfaceArea, ...bounds.max], [2, 5, 14, 2, 0], 1e-2);
    const tops = (options) => flattenModel(model, options).flatMap(({ geometry }) => measureModel(geometry).bounds.max);
    expectNear(tops({ scene: 'other' }), [2, 1, 7], 1e-2);
    expectNear(tops({ clip: 0, time: 1 }), [2, 1, 0, 14, 2, 0, 2, 91, 0], 1e-2);
    expect([undefined, 'cold'].map((variant) => flattenModel(model, { variant })[0].material)).toEqual([undefined, 0]);
  }
});

describe('quantising keeps a gap of 2 mm in 200 m', () => {
  const quad = (x0: number, x1: number, z: number, y = 1) =>
    `v ${x0} ${-y} ${z}\nv ${x1} ${-y} ${z}\nv ${x1} ${y} ${z}\nv ${x0} ${y} ${z}\nf -4 -3 -2 -1\n`;
  const ground = quad(-100, 100, -50, 100);
  /** The distinct values along an axis, within 5 of the origin. */
  const levels = (model: Model, axis: number) =>
    [...new Set(flattenModel(model).flatMap(({ geometry }) => corners(geometry).map((corner) => corner[axis])))]
      .filter((value) => Math.abs(value) < 5)
      .sort((a, b) => a - b);

  test.each([[{}], [{ compress: false }], [{ keepGroups: true }]])('under a decal, with %j', async (options) => {
    const model = await readModel(`${ground}g wall\n${quad(-9, 9, 0.1)}g decal\n${quad(0, 0.5, 0.102, 0.5)}`);
    const [wall, decal] = levels(await repacked(model, options), 2);
    expect(decal - wall).toBeCloseTo(0.002, 3);
  });

  test('between two tiles', async () => {
    const [left, right] = levels(await repacked(await readModel(ground + quad(-9, 0.1, 0) + quad(0.102, 9, 0))), 0);
    expect(right - left).toBeCloseTo(0.002, 3);
  });

  /** A band of a tube round the x axis, as quads. */
  const band = (from: number, to: number, steps: number, radius: (angle: number) => number, width: number) =>
    Array.from({ length: steps }, (_, step) => {
      const ends = [step, step + 1].map((at) => from + ((to - from) * at) / steps);
      const [a, b] = ends.map((angle) => `${radius(angle) * Math.sin(angle)} ${radius(angle) * Math.cos(angle)}`);
      return `v ${-width} ${a}\nv ${width} ${a}\nv ${width} ${b}\nv ${-width} ${b}\nf -4 -3 -2 -1\n`;
    }).join('');

  test('under a curved decal whose faces are not those of its wall', async () => {
    const model = await readModel(ground + band(0, 1, 50, () => 1, 1) + band(0.3, 0.7, 17, () => 1.002, 0.5));
    const radii = corners(geometryOf(await repacked(model)))
      .filter(([x]) => Math.abs(x) < 2)
      .map(([x, y, z]) => Math.hypot(y, z) - (Math.abs(x) < 0.7 ? 1.002 : 1));
    expectNear(
      radii,
      radii.map(() => 0),
      0.0005,
    );
  });

  test('but not where two curved surfaces cross', async () => {
    const crossing = band(0, 3, 300, () => 4, 1) + band(0, 3, 290, (angle) => 4 + 0.4 * (angle - 1.5), 1.5);
    expect((await packModel(await readModel(ground + crossing))).errors.position).toBeGreaterThan(0.003);
  });

  test('and spends no bits where there is none', async () => {
    const { errors } = await packModel(await readModel(ground + quad(-9, 0.1, 0.1) + quad(0.1, 9, 0.1)));
    expect(errors.position).toBeGreaterThan(0.001);
  });
});

test('every 8-bit sRGB vertex colour is packed as its linear light', async () => {
  const text = Array.from({ length: 256 }, (_, shade) => `v ${shade} 0 0 ${shade} ${shade} ${shade}\n`).join('');
  const { position, color } = geometryOf(await repacked(await readModel(text))).attributes;
  const encode = (light: number) => 255 * (light > 0.0031308 ? 1.055 * light ** (1 / 2.4) - 0.055 : 12.92 * light);
  expect(color.srgb).toBeUndefined();
  expect([...toFloats(color, 1)].map((light) => Math.round(encode(light)))).toEqual(
    [...toFloats(position, 1)].map(Math.round),
  );
});

test('prune drops the attributes that no material reads, and says which', async () => {
  const model = await triangle((json, floats) => {
    const uvs = () => floats(2, [0, 0, 1, 0, 0, 1]);
    Object.assign(json.meshes[0].primitives[0].attributes, {
      ...{ TEXCOORD_0: uvs(), TEXCOORD_1: uvs(), _HEAT: floats(1, [1, 2, 3]) },
      ...{ NORMAL: floats(3, [0, 0, 1, 0, 0, 1, 0, 0, 1]), TANGENT: floats(4, [1, 0, 0, 1, 1, 0, 0, 1, 1, 0, 0, 1]) },
    });
    json.meshes[0].primitives[0].material = 0;
    Object.assign(json, {
      images: [{ uri: dataUri(png) }],
      textures: [{ source: 0 }],
      materials: [{ emissiveTexture: { index: 0 } }],
    });
  });
  const { glb, warnings } = await packModel(model, { prune: true });
  expect(Object.keys(geometryOf(await readModel(glb)).attributes)).toEqual(['position', 'uv', 'normal']);
  expect(warnings).toEqual([expect.stringContaining('uv1, heat, tangent')]);
  expect(Object.keys(geometryOf(await repacked(model)).attributes)).toHaveLength(6);
});

test('uvs beyond the first repeat lose up to two bits, unless an image or an option needs them', async () => {
  const errorAt = async (shift: number, side: number, options = {}) => {
    const sheet = plane({ widthSegments: 11, depthSegments: 13 });
    const uv = { data: toFloats(sheet.attributes.uv).map((value) => value + shift), size: 2 };
    const model = await readModel(writeGlb({ ...sheet, attributes: { ...sheet.attributes, uv } }));
    const data = png.slice();
    new DataView(data.buffer).setUint32(16, side);
    const { glb } = await packModel({ ...model, images: [{ name: '', mimeType: 'image/png', data }] }, options);
    const back = geometryOf(await readModel(glb));
    const us = corners(back, 'uv').map(([u]) => (u - shift) * 11);
    // The power of two that no error exceeds.
    return Math.ceil(Math.log2(Math.max(...us.map((u) => Math.abs(u - Math.round(u)) / 11))));
  };
  expect([await errorAt(0, 1), await errorAt(1, 1), await errorAt(40, 1), await errorAt(-40, 512)]).toEqual([
    -13, -12, -11, -11,
  ]);
  expect([await errorAt(40, 1024), await errorAt(40, 2048), await errorAt(40, 1, { uvBits: 12 })]).toEqual([
    -12, -13, -13,
  ]);
});

test('compression loses nothing, whatever the length and the spread of the values', async () => {
  const property = fc.asyncProperty(
    fc.integer({ min: 300, max: 1100 }),
    fc.integer({ min: 1, max: 4 }),
    fc.nat(16),
    async (count, size, bits) => {
      let seed = count;
      const data = Int16Array.from(
        { length: count * size },
        (_, at) => (at >> 3) + ((seed = (seed * 16807) % 2147483647) % 2 ** bits),
      );
      const position = { data: Float32Array.from({ length: 3 * count }, (_, at) => (at % 3 ? 0 : at / 3)), size: 3 };
      const cloud: MeshData = { attributes: { position, heat: { data, size } }, commands: [{ primitive: 'points' }] };
      const back = geometryOf(await repacked(cloud, { quantize: false }));
      const heats = corners(back, 'heat');
      const inOrder = corners(back)
        .map(([x], at) => [x, heats[at]] as const)
        .sort(([a], [b]) => a - b);
      expect(inOrder.flatMap(([, heat]) => heat)).toEqual([...data]);
    },
  );
  await fc.assert(property, { seed: 1, numRuns: 30 });
});
