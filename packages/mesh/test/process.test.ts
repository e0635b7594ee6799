import {
  box,
  computeBounds,
  computeNormals,
  cylinder,
  flattenModel,
  measureModel,
  plane,
  sphere,
  toFloats,
  torus,
  vertexCount,
  weld,
  type MeshData,
} from '@biprism/mesh';
import { writeGlb } from '@biprism/mesh/glb';
import { readGltf } from '@biprism/mesh/gltf';
import { computeTangents, generateLods, optimizeOrder } from '@biprism/mesh/optimize';
import { generateTangents } from 'mikktspace';
import { expect, test } from 'vitest';
import { corners, cross, dot, expectNear, triangles, triangleSet } from './helpers.js';

const bare = ({ attributes: { position }, commands }: MeshData): MeshData => ({ attributes: { position }, commands });

function shuffled(mesh: MeshData): MeshData {
  const indices = mesh.commands[0].indices!;
  const mixed = indices.map((_, at) => indices[((Math.floor(at / 3) * 7919) % (indices.length / 3)) * 3 + (at % 3)]);
  return { ...mesh, commands: [{ primitive: 'triangles', indices: mixed }] };
}

test('weld merges only what is equal in every attribute and target', () => {
  expect(vertexCount(weld(box()))).toBe(24);
  expect(vertexCount(weld(bare(box())))).toBe(8);
  expect(triangles(weld(bare(box())))).toEqual(triangles(box()));
  expect(vertexCount(weld({ ...bare(box()), targets: [{ position: box().attributes.normal }] }))).toBe(24);
  const rough = bare(box());
  rough.attributes.position.data[0] += 1e-4;
  expect([0, 0.01].map((tolerance) => vertexCount(weld(rough, { tolerance })))).toEqual([9, 8]);
});

test('weld unrolls strips and fans with their winding, range and base vertex', () => {
  const position = { data: Float32Array.of(0, 1, 2, 3, 4, 5), size: 1 };
  const unrolled = (command: MeshData['commands'][0]) =>
    corners(weld({ attributes: { position }, commands: [command] })).join('');
  expect(unrolled({ primitive: 'triangle-strip', first: 1, count: 4 })).toBe('123324');
  expect(unrolled({ primitive: 'triangle-fan', indices: Uint8Array.of(0, 1, 2, 3), baseVertex: 2 })).toBe('234245');
  expect(unrolled({ primitive: 'line-loop', count: 3 })).toBe('011220');
});

test('normals are hard beyond the crease angle and smooth within it', () => {
  expect(corners(computeNormals(bare(box())), 'normal')).toEqual(corners(box(), 'normal'));
  const round = computeNormals(box(), { creaseAngle: Math.PI });
  expectNear(
    corners(round, 'normal').flat(),
    corners(round)
      .flat()
      .map((value) => (value * 2) / Math.sqrt(3)),
  );
  expectNear(corners(computeNormals(bare(cylinder())), 'normal').flat(), corners(cylinder(), 'normal').flat(), 1e-5);
  expect(corners(computeNormals({ ...bare(plane()), clockwise: true }), 'normal')[0]).toEqual([0, -1, 0]);
});

test('tangents are those of the reference MikkTSpace, mirrored uvs too', async () => {
  const ring = torus({ segments: 12, tubeSegments: 8 });
  const uv = {
    size: 2,
    data: toFloats(ring.attributes.uv).map((value, at) => (at % 2 ? value : Math.abs(value - 0.5))),
  };
  const mesh = { ...ring, attributes: { ...ring.attributes, uv } };
  const [positions, normals, uvs] = ['position', 'normal', 'uv'].map((name) =>
    Float32Array.from(corners(mesh, name).flat()),
  );
  const tangents = corners(await computeTangents(mesh), 'tangent');
  expectNear(tangents.flat(), generateTangents(positions, normals, uvs), 1e-4);
  expect(new Set(tangents.map((tangent) => tangent[3]))).toEqual(new Set([1, -1]));
  expect(corners(await computeTangents(plane(), { flipV: true }), 'tangent')[0]).toEqual([1, 0, 0, -1]);
  await expect(computeTangents(bare(box()))).rejects.toThrow('needs the attribute "normal"');
});

test('the bitangent follows v, whichever way the front faces wind', async () => {
  const sheet = plane();
  const turned = {
    ...sheet,
    clockwise: true,
    commands: [{ ...sheet.commands[0], indices: sheet.commands[0].indices!.toReversed() }],
  };
  for (const mesh of [sheet, turned]) expect(corners(await computeTangents(mesh), 'tangent')[0]).toEqual([1, 0, 0, 1]);
});

test('bounds', () => {
  expect(computeBounds(box({ width: 2, height: 4, depth: 4 }))).toEqual({
    min: [-1, -2, -2],
    max: [1, 2, 2],
    center: [0, 0, 0],
    radius: 3,
  });
});

test.each(['cache', 'overdraw', 'size'] as const)(
  'ordering for %s keeps the triangles, and fetches in order',
  async (goal) => {
    const mesh = shuffled(torus());
    const sorted = await optimizeOrder(mesh, { goal });
    expect(triangleSet(sorted)).toEqual(triangleSet(mesh));
    expect(measureModel(mesh).cacheMissesPerTriangle).toBeGreaterThan(2.5);
    expect(measureModel(sorted).cacheMissesPerTriangle).toBeLessThan(goal === 'size' ? 1.05 : 0.8);
    expect([...new Set(sorted.commands[0].indices)]).toEqual([...Array(vertexCount(sorted)).keys()]);
  },
);

test('ordering for overdraw draws an outer shell before an inner one', async () => {
  const data = Float32Array.from([1, 2].flatMap((radius) => corners(sphere({ radius })).flat()));
  const shells = weld({ attributes: { position: { data, size: 3 } }, commands: [{ primitive: 'triangles' }] });
  const radii = corners(await optimizeOrder(shells, { goal: 'overdraw' })).map((point) =>
    Math.round(Math.hypot(...point)),
  );
  expect(radii.join('')).toMatch(/^2+1+$/);
});

test.each([
  ['smooth', sphere({ radius: 10, segments: 64 })],
  ['faceted', computeNormals(bare(sphere({ radius: 10, segments: 64 })), { creaseAngle: 0 })],
])('levels of a %s sphere shrink, and state about how far they stray', async (_, mesh) => {
  const { lods = [] } = await generateLods(mesh, { levels: 4 });
  expect(lods).toHaveLength(4);
  let [count, error] = [triangles(mesh).length, 0];
  for (const lod of lods) {
    const faces = triangles({ ...mesh, commands: lod.commands });
    const sag = Math.max(
      ...faces.map(([a, b, c]) => 10 - Math.hypot(...a.map((value, axis) => (value + b[axis] + c[axis]) / 3))),
    );
    expect(faces.length).toBeLessThan(count * 0.75);
    expect(lod.error).toBeGreaterThan(Math.max(error, sag / 2));
    expect(lod.error).toBeLessThan(sag * 5);
    [count, error] = [faces.length, lod.error];
  }
});

test('a mirrored, stretched node keeps its normals upright on faces that still wind outwards', async () => {
  const model = await readGltf(writeGlb(box()));
  const nodes = [{ ...model.nodes[0], scale: [-1, 2, 5] as const, rotation: [0.5, 0.1, 0.7, 0.5] as const }];
  const [{ geometry }] = flattenModel({ ...model, nodes });
  triangles(geometry).forEach((face, index) => {
    expect(dot(cross(face), face[0])).toBeGreaterThan(0);
    expect(dot(cross(face), triangles(geometry, 'normal')[index][0]) / Math.hypot(...cross(face))).toBeCloseTo(1, 5);
  });
});
