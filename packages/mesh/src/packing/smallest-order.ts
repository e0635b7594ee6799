// meshoptimizer's order for size is a heuristic, and the file's own is often better: a grid of quads that an exporter
// wrote row by row, say. So each is tried.
import { MeshoptEncoder } from 'meshoptimizer/encoder';
import { concat } from '../io/bytes.js';
import { deflate } from '../io/deflate.js';
import type { MeshData } from '../mesh.js';
import { cacheMisses } from '../model/measure.js';
import { optimizeOrder } from '../process/order.js';
import { listsOf } from '../process/primitives.js';
import { vertexCount } from '../vertex/attribute.js';
import { padded } from '../write/buffers.js';

/** Below this many triangles there are only a few bytes to win. */
const fewestTriangles = 500;
/** An order that runs the vertex shader more often than this for each triangle is not worth its size. */
const mostMisses = 1.25;

/** Takes welded geometry whose attributes are ready to be written. */
export async function smallestOrder(mesh: MeshData): Promise<MeshData> {
  const sorted = await optimizeOrder(mesh, { goal: 'size' });
  const { triangles } = listsOf(mesh);
  if (triangles.length < 3 * fewestTriangles || mesh.lods) return sorted;
  const misses = cacheMisses(triangles, vertexCount(mesh)).reduce((sum, count) => sum + count, 0);
  if (misses > (mostMisses * triangles.length) / 3) return sorted;
  const [own, other] = await Promise.all([mesh, sorted].map(compressedSize));
  return own < other ? mesh : sorted;
}

async function compressedSize(mesh: MeshData): Promise<number> {
  const count = vertexCount(mesh);
  const { triangles } = listsOf(mesh);
  const streams = [mesh.attributes, ...(mesh.targets ?? [])]
    .flatMap((attributes) => Object.values(attributes).map(padded))
    .map((bytes) => MeshoptEncoder.encodeGltfBuffer(bytes, count, bytes.length / count, 'ATTRIBUTES'));
  streams.push(MeshoptEncoder.encodeIndexBuffer(new Uint8Array(triangles.buffer), triangles.length, 4));
  return (await deflate(concat(streams))).length;
}
