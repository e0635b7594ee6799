import { MeshoptDecoder } from 'meshoptimizer/decoder';
import { MeshoptEncoder } from 'meshoptimizer/encoder';
import type { MeshData } from '../mesh.js';
import type { Model, ModelMesh, ModelPart } from '../model.js';
import { asModel } from '../model/create.js';
import { computeNormals } from '../process/normals.js';
import { optimizeOrder, type OrderOptions } from '../process/order.js';
import { weld } from '../process/weld.js';
import { toFloats, vertexCount } from '../vertex/attribute.js';
import { largestDistance } from '../vertex/pack-vertices.js';
import { conform, type Warn } from '../write/conform.js';
import { serialize } from '../write/write-glb.js';
import { decoded } from './filters.js';
import { chooseGrids } from './grids.js';
import { dropStillKeys, quantizeKeys, shortenNode } from './keys.js';
import { mergeGroups, mergeParts } from './merge.js';
import { quantize } from './quantize.js';

export interface PackOptions {
  /** With EXT_meshopt_compression. Default true. */
  readonly compress?: boolean;
  /** Default true. Without it every value stays a full float. */
  readonly quantize?: boolean;
  /** Bits across the longest side of the bounding box, 4 to 16. Default 14. */
  readonly positionBits?: number;
  /** Bits across one repeat of a texture, 4 to 16. Default 12. */
  readonly uvBits?: number;
  /** Bits for normals and tangents, 4 to 16. Default 8. */
  readonly normalBits?: number;
  /** Adds levels of detail: `true`, or the most levels to add. Default false. */
  readonly lods?: boolean | number;
  /** Adds MikkTSpace tangents, and normals, to parts that have uvs and lack them. Default false. */
  readonly tangents?: boolean;
  /** Keeps an OBJ's groups and an STL's solids as named nodes. Default false: they merge, by material. */
  readonly keepGroups?: boolean;
  /** What the triangles are sorted for. Default `size` when compressing, else `cache`. */
  readonly order?: OrderOptions['goal'];
  readonly signal?: AbortSignal;
  /** Hears the share of the work that is done, from 0 to 1. */
  readonly onProgress?: (share: number) => void;
}

export interface PackedModel {
  readonly glb: Uint8Array;
  /** By attribute name, the farthest that any value moved, in the attribute's own units. */
  readonly errors: Readonly<Record<string, number>>;
  /** What packing left out or could not do. The model's own warnings are not repeated. */
  readonly warnings: readonly string[];
}

/**
 * Welds, reorders, quantises and compresses a model into a standard GLB. It keeps glTF nodes, materials, images, skins,
 * clips and morph targets. The same model gives the same bytes.
 *
 * @example
 * const { glb, errors } = await packModel(await loadModelFile('ship.obj'), { lods: true });
 */
export async function packModel(source: Model | MeshData, options: PackOptions = {}): Promise<PackedModel> {
  const { compress = true, positionBits = 14, uvBits = 12, normalBits = 8, signal, onProgress } = options;
  for (const [name, bits] of Object.entries({ positionBits, uvBits, normalBits })) {
    if (Number.isInteger(bits) && bits >= 4 && bits <= 16) continue;
    throw new RangeError(`packModel: ${name} is ${bits}. Give a whole number from 4 to 16.`);
  }
  await Promise.all([MeshoptEncoder.ready, MeshoptDecoder.ready]);
  const warnings = new Set<string>();
  const warn: Warn = (warning) => void warnings.add(warning);
  const conformed = conform(asModel(source), warn);
  const grouped = options.keepGroups ? conformed : mergeGroups(conformed);
  const model = { ...grouped, meshes: grouped.meshes.map((mesh) => ({ ...mesh, parts: mergeParts(mesh.parts) })) };
  const grids = options.quantize === false ? undefined : chooseGrids(model, positionBits);
  const errors = new Map<string, number>();

  const sizeOf = ({ geometry }: ModelPart): number => vertexCount(geometry);
  const total = model.meshes.flatMap(({ parts }) => parts).reduce((sum, part) => sum + sizeOf(part), 0);
  let [done, lastPause] = [0, Date.now()];
  const advance = async (work: number): Promise<void> => {
    onProgress?.((0.9 * (done += work)) / total);
    if (signal && Date.now() - lastPause > 40) {
      await new Promise((resume) => setTimeout(resume));
      lastPause = Date.now();
    }
    signal?.throwIfAborted();
  };

  const meshes: ModelMesh[] = [];
  for (const [index, mesh] of model.meshes.entries()) {
    const parts: ModelPart[] = [];
    for (const part of mesh.parts) {
      let geometry = await enrich(part, mesh, model, options, warn);
      await advance(sizeOf(part) * 0.3);
      if (grids) {
        const exact = geometry;
        geometry = quantize(exact, grids[index], { positionBits, uvBits, normalBits, filters: compress });
        for (const [name, attribute] of Object.entries(exact.attributes)) {
          const error = largestDistance(toFloats(attribute), decoded(geometry.attributes[name]), attribute.size);
          errors.set(name, Math.max(errors.get(name) ?? 0, error));
        }
      }
      geometry = mergeVertices(geometry);
      await advance(sizeOf(part) * 0.3);
      geometry = await optimizeOrder(geometry, { goal: options.order ?? (compress ? 'size' : 'cache') });
      parts.push({ ...part, geometry });
      await advance(sizeOf(part) * 0.4);
    }
    meshes.push({ ...mesh, parts });
  }
  const glb = serialize(
    {
      ...model,
      meshes,
      nodes: grids ? model.nodes.map(shortenNode) : model.nodes,
      clips: model.clips.map(dropStillKeys),
    },
    {
      ...(compress && { compress: (...stream) => MeshoptEncoder.encodeGltfBuffer(...stream) }),
      ...(compress && grids && { storeKeys: quantizeKeys }),
    },
  );
  onProgress?.(1);
  return { glb, errors: Object.fromEntries(errors), warnings: [...warnings] };
}

/** Points are left alone: to share their vertices would cost an index for each. */
function mergeVertices(geometry: MeshData): MeshData {
  return geometry.commands[0].primitive === 'points' ? geometry : weld(geometry);
}

async function enrich(
  part: ModelPart,
  mesh: ModelMesh,
  model: Model,
  options: PackOptions,
  warn: Warn,
): Promise<MeshData> {
  let { geometry } = part;
  if (geometry.commands[0].primitive !== 'triangles') return geometry;
  const lods = options.lods ?? false;
  if (options.tangents && !geometry.attributes.tangent) {
    const map = model.materials[part.material ?? -1]?.normalTexture;
    const uv = `uv${map?.uvSet || ''}`;
    if (geometry.attributes[uv]) {
      const { computeTangents } = await import('../process/tangents.js');
      // glTF draws a mesh without normals flat.
      if (!geometry.attributes.normal)
        geometry = computeNormals(geometry, model.format === 'gltf' ? { creaseAngle: 0 } : {});
      const flipV = map ? (map.transform?.scale[1] ?? 1) > 0 : model.format === 'gltf';
      if (part.geometry.lods && !lods)
        warn('new tangents replace the vertices of its levels of detail. Generate those again.');
      geometry = await computeTangents(geometry, { uv, flipV });
    } else {
      warn('a mesh has no uvs, so it gets no tangents.');
    }
  }
  if (!lods) return geometry;
  const { generateLods } = await import('../process/lods.js');
  const lockBorder = mesh.parts.length > 1 || (model.format === 'obj' && model.meshes.length > 1);
  return generateLods(weld(geometry), { lockBorder, ...(lods !== true && { levels: lods }) });
}
