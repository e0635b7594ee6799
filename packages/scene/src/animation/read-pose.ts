import { fail } from '@biprism/device/backend';
import type { MeshData } from '@biprism/mesh';
import { Mesh, type Renderer } from '../index.js';
import { posedFields } from './bind-pose.js';
import { PosedGeometry } from './posed-geometry.js';
import { skinnerOf } from './skinner.js';

/**
 * A mesh's data as a renderer draws it now, in the mesh's own space. Its positions, normals and tangents are read
 * back from the GPU, after skinning if they need it. Data that nothing deforms is returned as it is.
 *
 * @example
 * const { attributes } = await readPose(renderer, fox.meshes[0]);
 * const [x, y, z] = attributes.position.data;
 */
export async function readPose(renderer: Renderer, mesh: Mesh): Promise<MeshData> {
  if (!renderer?.device || !(mesh instanceof Mesh)) {
    fail('animation/arguments', 'readPose', "it takes a renderer, then a mesh, such as one of an entity's meshes.");
  }
  const { geometry } = mesh;
  if (!(geometry instanceof PosedGeometry)) return geometry.data;
  const { model, part, playback, data } = geometry;
  const { posedLength, ranges } = model.bindPose;
  const { first, count } = ranges.get(part)!;
  const skinner = skinnerOf(renderer.device);
  const pool = skinner.poolOf(model);
  const claim = pool.join(playback);
  let posed: Float32Array;
  try {
    pool.see(playback, claim);
    skinner.run();
    const start = claim.slot * pool.slotSize + 4 * first * posedLength;
    posed = new Float32Array(await pool.posed!.read(start, 4 * count * posedLength));
  } finally {
    pool.leave(claim);
  }

  const attributes = { ...data.attributes };
  for (const [name, [offset, size]] of Object.entries(posedFields)) {
    if (!attributes[name]) continue;
    const values = new Float32Array(count * size);
    for (let i = 0; i < values.length; i++) values[i] = posed[Math.floor(i / size) * posedLength + offset + (i % size)];
    const { location } = attributes[name];
    attributes[name] = { data: values, size, ...(location !== undefined && { location }) };
  }
  const result = { ...data, attributes };
  delete result.targets;
  return result;
}
