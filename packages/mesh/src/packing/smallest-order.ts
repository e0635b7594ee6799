// meshoptimizer's order for size is a heuristic whose result depends on where it starts, and the file's own may be
// better still: a grid of quads that an exporter wrote row by row, say. So a few are tried.
import { MeshoptEncoder } from 'meshoptimizer/encoder';
import { concat } from '../io/bytes.js';
import { deflate } from '../io/deflate.js';
import type { MeshData } from '../mesh.js';
import { cacheMisses } from '../model/measure.js';
import { reorder } from '../process/order.js';
import { commandsOf, join, listsOf } from '../process/primitives.js';
import { compact } from '../process/weld.js';
import { vertexCount } from '../vertex/attribute.js';
import { padded } from '../write/buffers.js';

/** Below this many triangles there are only a few bytes to win. */
const fewestTriangles = 500;
/** Above this many, the trials take seconds. */
const mostTriangles = 300_000;
/** Where else to start, as shares of the list of triangles. */
const starts = [1 / 3, 2 / 3];
/** An order that runs the vertex shader more than this many times as often as the sorted one is not worth its size. */
const mostMisses = 1.02;

/** Takes conformed geometry whose attributes are ready to be written, and welds it by `same`. */
export async function smallestOrder(mesh: MeshData, same: Uint32Array | undefined): Promise<MeshData> {
  const sorted = reorder(mesh, 'size', same);
  const [{ primitive, indices }] = mesh.commands;
  const count = primitive === 'triangles' && indices ? indices.length / 3 : 0;
  if (count < fewestTriangles || count > mostTriangles || mesh.lods) return sorted;
  const lists = listsOf(mesh);
  const { triangles } = lists;
  const others = [compact(mesh, lists, same)];
  for (const share of starts) {
    const at = 3 * Math.floor(share * count);
    const commands = commandsOf(
      { triangles: join([triangles.subarray(at), triangles.subarray(0, at)]) },
      vertexCount(mesh),
    );
    others.push(reorder({ ...mesh, commands }, 'size', same));
  }
  const limit = mostMisses * missesOf(sorted);
  const candidates = [sorted, ...others.filter((other) => missesOf(other) <= limit)];
  const sizes = await Promise.all(candidates.map(compressedSize));
  return candidates[sizes.indexOf(Math.min(...sizes))];
}

function missesOf(mesh: MeshData): number {
  return cacheMisses(listsOf(mesh).triangles, vertexCount(mesh));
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
