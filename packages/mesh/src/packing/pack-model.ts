import { MeshoptEncoder } from 'meshoptimizer/encoder';
import { detailsOf } from '../formats/gltf/annotations.js';
import type { MeshData } from '../mesh.js';
import type { Model, ModelMesh, ModelPart } from '../model.js';
import { asModel, sharedGeometries } from '../model/create.js';
import { hasSrgb } from '../process/colors.js';
import { reorder, type OrderOptions } from '../process/order.js';
import { equalVertices } from '../process/weld.js';
import { toFloats, vertexCount } from '../vertex/attribute.js';
import type { Compress } from '../write/buffers.js';
import { conform, type Warn } from '../write/conform.js';
import { draftOf, serialize } from '../write/write-glb.js';
import { enrich, enrichmentOf, type Enrichment } from './enrich.js';
import { largestError } from './filters.js';
import { widthsForGzip } from './gzip-widths.js';
import { chooseGrids, type Grid } from './grids.js';
import { withoutTga } from './images.js';
import { dropStillKeys, quantizeKeys, shortenNode } from './keys.js';
import { mergeGroups, mergeParts } from './merge.js';
import { pruneAttributes } from './prune.js';
import { quantize, spareUvBitsOf } from './quantize.js';
import { smallestOrder } from './smallest-order.js';

export interface PackOptions {
  /** With EXT_meshopt_compression. Default true. */
  readonly compress?: boolean;
  /** Default true. Without it every value stays a full float. */
  readonly quantize?: boolean;
  /** Bits across the longest side of the bounding box, 4 to 16, and more where a gap would close. Default 14. */
  readonly positionBits?: number;
  /** Bits across one repeat of a texture, 4 to 16. Default 12, and beyond the first repeat 10 to 12, by the images' size. */
  readonly uvBits?: number;
  /** Bits for normals and tangents, 4 to 16. Default 8. */
  readonly normalBits?: number;
  /** Adds levels of detail: `true`, or the most levels to add. Default false. */
  readonly lods?: boolean | number;
  /** Adds MikkTSpace tangents, and normals, to parts that have uvs and lack them. Default false. */
  readonly tangents?: boolean;
  /** Keeps an OBJ's groups and an STL's solids as named nodes. Default false: they merge, by material. */
  readonly keepGroups?: boolean;
  /** Drops the attributes that no material or skin uses, which a shader of your own might read. Default false. */
  readonly prune?: boolean;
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
 * Welds, reorders, quantises and compresses a model into a standard GLB. It keeps all that the model holds, or says
 * in `warnings` what it does not. The same model gives the same bytes.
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
  await MeshoptEncoder.ready;
  const warnings = new Set<string>();
  const warn: Warn = (warning) => void warnings.add(warning);
  const given = await withoutTga(asModel(source), warn);
  const fineColors = given.meshes.some(({ parts }) => parts.some(({ geometry }) => hasSrgb(geometry)));
  const conformed = conform(options.prune ? pruneAttributes(given, warn) : given, warn);
  const model = joinParts(options.keepGroups ? conformed : mergeGroups(conformed, warn));
  const grids = options.quantize === false ? undefined : chooseGrids(model, positionBits);
  const spareUvBits = options.uvBits === undefined ? spareUvBitsOf(model, uvBits) : 0;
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

  const goal = options.order ?? (compress ? 'size' : 'cache');
  const packPart = async (part: ModelPart, grid: Grid | undefined, wanted: Enrichment): Promise<MeshData> => {
    let geometry = part.extensions ? part.geometry : await enrich(part.geometry, wanted, warn);
    await advance(sizeOf(part) * 0.3);
    if (grid) {
      const exact = geometry;
      geometry = quantize(exact, grid, { fineColors, uvBits, spareUvBits, normalBits, filters: compress });
      for (const [name, attribute] of Object.entries(exact.attributes)) {
        const error = largestError(toFloats(attribute), attribute.size, geometry.attributes[name]);
        errors.set(name, Math.max(errors.get(name) ?? 0, error));
      }
    }
    // An extension may count the part's vertices or triangles.
    if (part.extensions) return geometry;
    // Points are left alone: to share their vertices would cost an index for each.
    const same = geometry.commands[0].primitive === 'points' ? undefined : equalVertices(geometry);
    return goal === 'size' && compress ? smallestOrder(geometry, same) : reorder(geometry, goal, same);
  };

  const ownLevels = new Set(
    model.nodes.flatMap(({ mesh, lods }) => (lods ? [mesh, ...lods.map((level) => model.nodes[level].mesh)] : [])),
  );
  const shared = sharedGeometries<string, MeshData>(model);
  const meshes: ModelMesh[] = [];
  for (const [index, mesh] of model.meshes.entries()) {
    const parts: ModelPart[] = [];
    for (const part of mesh.parts) {
      const wanted = enrichmentOf(part, mesh, model, ownLevels.has(index) ? { ...options, lods: false } : options);
      if (part.extensions && (wanted.lods || wanted.tangents)) {
        warn(
          `a part with ${Object.keys(part.extensions)} keeps its vertices, so it gets no tangents or levels of detail.`,
        );
      }
      const byKey = shared.get(part.geometry);
      const key = byKey ? JSON.stringify([grids?.[index], wanted, !part.extensions]) : '';
      const isNew = !byKey?.has(key);
      const geometry = byKey?.get(key) ?? (await packPart(part, grids?.[index], wanted));
      byKey?.set(key, geometry);
      parts.push({ ...part, geometry });
      await advance(sizeOf(part) * (isNew ? 0.7 : 1));
    }
    meshes.push({ ...mesh, parts });
  }
  const nodes = grids ? model.nodes.map(shortenNode) : model.nodes;
  const draft = draftOf(
    { ...model, meshes, nodes, clips: model.clips.map(dropStillKeys) },
    compress && grids ? quantizeKeys : undefined,
  );
  if (compress) await draft.buffers.compress(encodeStream);
  const glb = serialize(model, draft, compress ? undefined : 'Biprism');
  onProgress?.(1);
  return { glb, errors: Object.fromEntries(errors), warnings: [...warnings] };
}

const encodeStream: Compress = async (bytes, count, stride, mode) => {
  const stream = MeshoptEncoder.encodeGltfBuffer(bytes, count, stride, mode);
  return mode === 'ATTRIBUTES' ? widthsForGzip(stream, bytes, count, stride) : stream;
};

/** An unknown extension or a pointer may count a mesh's parts. */
function joinParts(model: Model): Model {
  const pointed = model.clips.some(({ pointers }) => pointers?.some(({ pointer }) => pointer.includes('/primitives/')));
  if (pointed || detailsOf(model).unknown) return model;
  return { ...model, meshes: model.meshes.map((mesh) => ({ ...mesh, parts: mergeParts(mesh.parts) })) };
}
