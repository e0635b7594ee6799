import { flattenModel, measureModel } from '@biprism/mesh';
import { readGltf } from '@biprism/mesh/gltf';
import { NodeIO, type GLTF } from '@gltf-transform/core';
import { EXTMeshGPUInstancing, EXTMeshoptCompression, KHRDracoMeshCompression } from '@gltf-transform/extensions';
import draco from 'draco3dgltf';
import { MeshoptEncoder } from 'meshoptimizer/encoder';
import { expect, test } from 'vitest';
import { expectNear, geometryOf, jsonOf, png, refusal } from './helpers.js';
import { accessor, rigDocument, rigExtensions, squareDocument } from './samples.js';

const io = new NodeIO().registerExtensions([...rigExtensions, EXTMeshGPUInstancing]);
const rig = await readGltf(await io.writeBinary(rigDocument()));

async function edited(edit: (json: Required<GLTF.IGLTF>) => unknown, document = squareDocument()) {
  const { json, resources } = await io.writeJSON(document, { basename: 'a' });
  edit(json as Required<GLTF.IGLTF>);
  return readGltf(JSON.stringify(json, undefined, 1), { name: 'a.gltf', readFile: (path) => resources[path] });
}

test('nodes come parents first, with what they carry', () => {
  expect(rig.nodes.map(({ name, parent }) => `${name}:${parent ?? ''}`).join(' ')).toBe(
    'arm: stand: lower:1 upper:2 flag: lamp:',
  );
  expect(rig.skins[0].joints).toEqual([2, 3]);
  expect(rig.nodes[5]).toMatchObject({ camera: { perspective: { yfov: 1 } }, light: { type: 'point', intensity: 3 } });
  expect(rig.meshes[1].targetNames).toEqual(['lift']);
  expect(rig.clips.map(({ channels }) => channels[0].interpolation)).toEqual(['linear', 'linear', 'step', 'cubic']);
});

test('materials keep their textures and extensions', () => {
  expect(rig.materials[0]).toMatchObject({
    baseColor: [1, 0.5, 0.25, 1],
    baseColorTexture: { image: 0, wrap: ['clamp', 'repeat'], minFilter: 'nearest', mipmapFilter: 'none' },
    extensions: { KHR_materials_clearcoat: { clearcoatFactor: 0.5, clearcoatTexture: { image: 0 } } },
  });
  expect(rig.images[0].data).toEqual(png);
});

test.each([
  [undefined, 0, 0, [12, 4, 0]],
  ['bend', 0.5, 0, [10, 2 + 2 * Math.SQRT2, 0]],
  ['bend', 9, 0, [8, 4, 0]],
  ['wave', 0.5, 1, [1, 1, 6.5]],
  ['jump', 0.99, 1, [1, 1, 5]],
  [2, 1, 1, [1, 5, 5]],
  ['glide', 0.5, 1, [4, 1, 5]],
])('the last vertex, posed by %s at %s s', (clip, time, part, expected) => {
  expectNear(flattenModel(rig, { clip, time })[part].geometry.attributes.position.data.slice(-3), expected, 1e-5);
});

test('an unknown clip lists those that there are', () => {
  expect(() => flattenModel(rig, { clip: 'run' })).toThrow('It has: 0 "bend", 1 "wave"');
});

test('Draco and meshopt are decoded', async () => {
  await MeshoptEncoder.ready;
  const dependencies = { 'draco3d.encoder': await draco.createEncoderModule(), 'meshopt.encoder': MeshoptEncoder };
  for (const Extension of [KHRDracoMeshCompression, EXTMeshoptCompression]) {
    const document = squareDocument();
    document.createExtension(Extension).setRequired(true);
    const glb = await new NodeIO()
      .registerExtensions([Extension])
      .registerDependencies(dependencies)
      .writeBinary(document);
    expect(jsonOf(glb).extensionsRequired).toEqual([Extension.EXTENSION_NAME]);
    expect(measureModel(await readGltf(glb))).toMatchObject({ triangles: 2, surfaceArea: expect.closeTo(2, 3) });
  }
});

test('GPU instances become nodes', async () => {
  const document = squareDocument();
  const instances = document.createExtension(EXTMeshGPUInstancing).createInstancedMesh();
  instances.setAttribute('TRANSLATION', accessor(document, 'VEC3', [0, 0, 0, 0, 0, 7]));
  document.getRoot().listNodes()[0].setExtension('EXT_mesh_gpu_instancing', instances);
  expect(measureModel(await readGltf(await io.writeBinary(document)))).toMatchObject({
    triangles: 4,
    bounds: { max: [2, 1, 7] },
  });
});

test('data URIs, and a missing image as a warning', async () => {
  const { json, resources } = await io.writeJSON(rigDocument());
  const [buffer] = json.buffers!;
  buffer.uri = `data:application/octet-stream;base64,${Buffer.from(resources[buffer.uri!]).toString('base64')}`;
  json.images![0].uri = 'my%20paint.png';
  const model = await readGltf(JSON.stringify(json), { readFile: () => undefined });
  expect(geometryOf(model)).toEqual(geometryOf(rig));
  expect(model.materials[0].baseColorTexture).toBeUndefined();
  expect(model.warnings).toEqual([expect.stringContaining('"my paint.png" was not found')]);
});

test('a skin with no inverse bind matrices gets identities', async () => {
  const model = await edited((json) => delete json.skins[0].inverseBindMatrices, rigDocument());
  expect(model.skins[0].inverseBindMatrices.slice(16).join('')).toBe('1000010000100001');
});

test.each<[(json: Required<GLTF.IGLTF>) => unknown, RegExp]>([
  [(json) => (json.asset.version = '1.0'), /line 4: asset.version is "1.0"/],
  [
    (json) => (json.accessors[0].count = 4e9),
    /line 7: accessors\[0\] needs \d+ bytes for 4000000000 values, but bufferView . has 48/,
  ],
  [(json) => Object.assign(json.accessors[0], { bufferView: undefined, count: 4e9 }), /expands to 48000000012 bytes/],
  [(json) => (json.accessors[0].count = 3), /indices names vertex 3, of 3/],
  [(json) => (json.bufferViews[0].byteLength = 999), /bufferViews\[0\] ends at byte \d+, but buffer 0 has 60/],
  [(json) => (json.buffers[0].uri = 'gone.bin'), /buffers\[0\] \("gone.bin"\) was not found/],
  [(json) => (json.nodes[0].mesh = 5), /nodes\[0\].mesh is 5, but there are 1 meshes/],
  [(json) => (json.nodes[0].children = [0]), /nodes\[0\] is in or under a loop/],
  [(json) => (json.extensionsRequired = ['ACME_magic']), /ACME_magic, which is not supported/],
])('refusal %#', async (edit, message) => {
  expect(await refusal(edited(edit))).toMatch(message);
});

test('bad JSON names its line', async () => {
  expect(await refusal(readGltf('{\n"asset": {},\n"nodes": [1,]\n}'))).toContain('line 3: this is not valid JSON');
});
