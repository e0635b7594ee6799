import { box, flattenModel, measureModel, packVertices, plane, sphere, torus, type Model } from '@biprism/mesh';
import { writeGlb } from '@biprism/mesh/glb';
import { readModel } from '@biprism/mesh/load';
import { packModel, type PackOptions } from '@biprism/mesh/pack';
import { NodeIO } from '@gltf-transform/core';
import { MeshoptDecoder } from 'meshoptimizer/decoder';
import { AnimationMixer, Box3, Texture } from 'three';
import { GLTFLoader } from 'three/addons/loaders/GLTFLoader.js';
import { describe, expect, test } from 'vitest';
import { bytesOf, corners, cross, expectNear, geometryOf, jsonOf, png, triangles, violations } from './helpers.js';
import { objOf, rigDocument, rigExtensions, square } from './samples.js';

const rig = await readModel(await new NodeIO().registerExtensions(rigExtensions).writeBinary(rigDocument()));
const packed = async (model: Parameters<typeof packModel>[0], options?: PackOptions) =>
  (await packModel(model, options)).glb;

/** Node has no image decoder. */
const blankTextures = () => ({ name: 'blank', loadTexture: async () => new Texture() });
const openInThree = (glb: Uint8Array) =>
  new GLTFLoader().setMeshoptDecoder(MeshoptDecoder).register(blankTextures).parseAsync(glb.slice().buffer, '');

const sideFiles: Record<string, Uint8Array> = {
  'a.mtl': bytesOf('newmtl m\nmap_Kd a.png\nmap_Ke b.bmp'),
  'a.png': png,
  'b.bmp': bytesOf('BM'),
};
const mixedObj = await readModel(
  `mtllib a.mtl\n${objOf(square)}vn 0 0 9\nv 5 5 5 1.5 0 0\ng b\nusemtl m\nf 1//1 2//1 5//1\nl 1 2 3\np 4\n`,
  { readFile: (path) => sideFiles[path] },
);
const gltut =
  await readModel(`<mesh><attribute index="0" type="float" size="4">0 0 0 1 0 2 0 2 1 1 0 1 1 0 0 1</attribute>
<attribute index="3" type="short" size="1" integral="true">1 2 3 4</attribute><vao name="flat"><source attrib="0"/></vao>
<arrays cmd="tri-fan" start="0" count="4"/></mesh>`);

describe.each<[string, (model: Model) => Uint8Array | Promise<Uint8Array>]>([
  ['writeGlb', (model) => writeGlb(model)],
  ['packModel', (model) => packed(model)],
  ['packModel without compression', (model) => packed(model, { compress: false, lods: true, tangents: true })],
  ['packModel without quantisation', (model) => packed(model, { quantize: false })],
])('%s', (_, write) => {
  test('passes the Khronos validator, reads back, and repeats exactly', async () => {
    for (const model of [rig, mixedObj, gltut, await readModel(writeGlb(packVertices(torus()).mesh))]) {
      const glb = await write(model);
      expect(await violations(glb)).toEqual([]);
      expect(await write(model)).toEqual(glb);
      const { triangles, lines, points, bounds } = measureModel(await readModel(glb));
      expect(measureModel(model)).toMatchObject({ triangles, lines, points });
      const { min, max } = new Box3().setFromObject((await openInThree(glb)).scene, true);
      expectNear([...min, ...max], [...bounds.min, ...bounds.max], 1e-3);
    }
  });

  test('keeps the nodes, materials, images, skins and names', async () => {
    const back = await readModel(await write(rig));
    for (const key of ['nodes', 'materials', 'images', 'skins', 'copyright'] as const)
      expect(back[key]).toEqual(rig[key]);
    expect(back.meshes[1].targetNames).toEqual(['lift']);
  });

  test.each(['bend', 'wave', 'jump', 'glide'])('three.js plays "%s" as the source does', async (clip) => {
    const glb = await write(rig);
    const { scene, animations } = await openInThree(glb);
    const mixer = new AnimationMixer(scene);
    mixer.clipAction(animations.find(({ name }: { name: string }) => name === clip)).play();
    mixer.setTime(0.7);
    scene.updateMatrixWorld(true);
    const ours = flattenModel(await readModel(glb), { clip, time: 0.7 });
    flattenModel(rig, { clip, time: 0.7 }).forEach(({ geometry }, part) => {
      const [source, back] = [geometry, ours[part].geometry].map((each) =>
        Object.values(measureModel(each).bounds).flat(),
      );
      const { min, max } = new Box3().setFromObject(scene.getObjectByName(['arm', 'flag'][part]), true);
      expectNear([...min, ...max], source, 3e-3);
      expectNear(back, source, 3e-3);
    });
  });

  test('a gltut mesh keeps its bindings, and faces the same way', async () => {
    const mesh = geometryOf(await readModel(await write(gltut)));
    expect(mesh).toMatchObject({
      attributes: { attribute3: { location: 3, integral: true } },
      attributeSets: { flat: ['position'] },
    });
    expectNear(triangles(mesh).flatMap(cross), [0, 0, 1, 0, 0, 1], 1e-3);
  });
});

test('a shader sees the positions and uvs of the source, not those of the grid', async () => {
  const sheet = plane({ width: 8, depth: 8 });
  const uv = { data: Float32Array.of(-3, -3, 5, -3, -3, 5, 5, 5), size: 2 };
  const model = await readModel(await packed({ ...sheet, attributes: { ...sheet.attributes, uv } }));
  expect(model.nodes).toEqual([
    { name: '', translation: [0, 0, 0], rotation: [0, 0, 0, 1], scale: [1, 1, 1], mesh: 0 },
  ]);
  const mesh = geometryOf(model);
  expectNear(
    corners(mesh, 'uv').flat(),
    corners(mesh).flatMap(([x, , z]) => [x + 1, 1 - z]),
    1e-5,
  );
});

test('more bits give less error in a larger file', async () => {
  const [coarse, fine] = await Promise.all(
    [8, 16].map((bits) => packModel(sphere(), { positionBits: bits, normalBits: bits, uvBits: bits })),
  );
  expect(coarse.errors.position).toBeLessThan(1 / 255);
  expect(fine.errors.position).toBeLessThan(1 / 65535);
  expect(fine.errors.normal).toBeLessThan(coarse.errors.normal / 100);
  expect(coarse.glb.length).toBeLessThan(fine.glb.length);
  expect(fine.glb.length).toBeLessThan(writeGlb(sphere()).length / 2);
  await expect(packModel(box(), { uvBits: 20 })).rejects.toThrow('uvBits is 20');
});

test('levels of detail share the vertices, and are no part of the scene', async () => {
  const glb = await packed(sphere(), { lods: 2 });
  const model = await readModel(glb);
  expect(jsonOf(glb).extensionsUsed).toContain('MSFT_lod');
  expect(measureModel(model).triangles).toBe(960);
  expect(geometryOf(model).lods?.map(({ commands }) => commands[0].indices!.length / 3)).toEqual([480, 240]);
  expect(geometryOf(await readModel(await packed(model))).lods).toHaveLength(2);
});

test('what GLB cannot hold is a warning', async () => {
  expect((await packModel(mixedObj, { tangents: true })).warnings).toEqual([
    expect.stringContaining('"b.bmp" is left out'),
    expect.stringContaining('"color" is clamped'),
    expect.stringContaining('no uvs'),
  ]);
});

test('packing reports rising progress, and stops at a signal', async () => {
  const shares: number[] = [];
  await packModel(rig, { onProgress: (share) => shares.push(share) });
  expect(shares.length).toBeGreaterThan(2);
  expect(shares).toEqual([...shares.slice(0, -1).sort((a, b) => a - b), 1]);
  await expect(packModel(rig, { signal: AbortSignal.abort('enough') })).rejects.toBe('enough');
});

test('neighbours share a grid, and a mesh that they dwarf keeps its shape', async () => {
  const text =
    'v 0 0 0\nv 1000 0 0\nv 333.3 777.7 0\nv 0 900 0\nv 1 1 1\nv 1.01 1 1\nv 1 1.02 1\ng a\nf 1 2 3\ng b\nf 1 3 4\ng c\nf 5 6 7';
  const model = await readModel(await packed(await readModel(text), { keepGroups: true }));
  const [a, b] = [0, 1].map((mesh) => corners(geometryOf(model, mesh)).map(String));
  expect(a.filter((corner) => b.includes(corner))).toHaveLength(2);
  expect(measureModel(geometryOf(model, 2)).surfaceArea / 1e-4).toBeCloseTo(1, 1);
});

test('groups merge into a part for each material', async () => {
  const source = await readModel(
    `${objOf({ ...square, faces: [] })}g a\nusemtl x\nf 1 2 3\ng b\nf 1 3 4\nusemtl y\nf 1 2 4\n`,
  );
  const { meshes } = await readModel(await packed(source));
  expect(meshes.map(({ parts }) => parts.map(({ geometry }) => measureModel(geometry)))).toMatchObject([
    [
      { triangles: 2, vertices: 4, surfaceArea: expect.closeTo(2, 3) },
      { triangles: 1, vertices: 3 },
    ],
  ]);
});
