import { MeshoptSimplifier, type SimplifierFlags } from 'meshoptimizer/simplifier';
import type { MeshData, MeshLod } from '../mesh.js';
import { need, toFloats } from '../vertex/attribute.js';
import { commandsOf, listsOf } from './primitives.js';
import { firstEqual } from './weld.js';

export interface LodOptions {
  /** The most levels to add. Default 6. */
  readonly levels?: number;
  /** The share of its triangles that each level aims to keep. Default 0.5. */
  readonly ratio?: number;
  /** The chain ends before it strays by more than this share of the mesh's size. Default 0.1. */
  readonly maxError?: number;
  /** Keeps open edges in place, so that no crack opens to a neighbouring mesh. Default false. */
  readonly lockBorder?: boolean;
}

/** How much a change in each attribute counts, against a move across the whole mesh. */
const attributeWeights = { normal: 0.25, color: 0.5 };
const protectSeam = 2;

/**
 * Adds `lods`: a chain of ever coarser index lists over the same vertices, each with its error. The chain ends early
 * where the mesh cannot shrink further. Weld first.
 *
 * @example
 * const { lods } = await generateLods(weld(mesh), { levels: 4 });
 */
export async function generateLods(mesh: MeshData, options: LodOptions = {}): Promise<MeshData> {
  const { levels = 6, ratio = 0.5, maxError = 0.1, lockBorder = false } = options;
  if (!(Number.isInteger(levels) && levels >= 0 && ratio > 0 && ratio < 1 && maxError >= 0)) {
    const given = `levels is ${levels}, ratio ${ratio} and maxError ${maxError}`;
    throw new RangeError(`generateLods: ${given}. Give whole levels, a ratio between 0 and 1, and no negative number.`);
  }
  await MeshoptSimplifier.ready;
  const positions = need(mesh, 'position', 3, 'generateLods');
  const vertices = positions.length / 3;
  const size = MeshoptSimplifier.getScale(positions, 3);
  const { values, weights } = weighedAttributes(mesh, vertices);
  const locks = uvSeams(mesh, positions);
  // Without Permissive a faceted mesh, all seams, would not shrink at all.
  const flags: SimplifierFlags[] = lockBorder ? ['Permissive', 'LockBorder'] : ['Permissive'];
  const lists = listsOf(mesh);
  const lods: MeshLod[] = [];
  for (let [triangles, error] = [lists.triangles, 0]; lods.length < levels && triangles.length > 0;) {
    const goal = Math.floor((triangles.length / 3) * ratio) * 3;
    const [fewer, added] = MeshoptSimplifier.simplifyWithAttributes(
      ...([triangles, positions, 3, values, weights.length, weights, locks] as const),
      ...([goal, Math.max(maxError - error, 0), flags] as const),
    );
    if (fewer.length === 0 || fewer.length > (triangles.length * (1 + ratio)) / 2) break;
    triangles = fewer;
    error += added;
    lods.push({ commands: commandsOf({ ...lists, triangles }, vertices), error: error * size });
  }
  return { ...mesh, lods };
}

function weighedAttributes(mesh: MeshData, vertices: number): { values: Float32Array; weights: number[] } {
  const present = Object.entries(attributeWeights).filter(([name]) => mesh.attributes[name]);
  const values = new Float32Array(vertices * present.length * 3);
  present.forEach(([name], slot) => {
    toFloats(mesh.attributes[name], 3).forEach((value, at) => {
      values[(Math.floor(at / 3) * present.length + slot) * 3 + (at % 3)] = value;
    });
  });
  return { values, weights: present.flatMap(([, weight]) => [weight, weight, weight]) };
}

function uvSeams({ attributes: { uv } }: MeshData, positions: Float32Array): Uint8Array | null {
  if (!uv) return null;
  const position = { data: positions, size: 3 };
  const [places, wedges] = [[position], [position, uv]].map((keys) => firstEqual(keys, positions.length / 3));
  return Uint8Array.from(places, (place, vertex) => (place === wedges[vertex] ? 0 : protectSeam));
}
