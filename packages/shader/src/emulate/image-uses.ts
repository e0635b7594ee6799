// Finds what a kernel does with each of its images, and whether each invocation stores only to its own texel.
import type { SamplerInfo } from '@biprism/device';
import { definitionsIn, reachable } from '../analyze/reachable.js';
import { limits } from '../contract/limits.js';
import { link } from '../link/link.js';
import { Resources } from '../lower/resources.js';
import { lowerSamplerParameters } from '../lower/sampler-parameters.js';
import { checkImageAccess } from '../parse/images.js';
import { fail, Report } from '../source/report.js';
import { isImageFunction } from '../tree/builtin-functions.js';
import { contains, isImage, type SamplerType } from '../tree/data-types.js';
import { isStorable, textureFormatOf } from '../tree/image-formats.js';
import {
  workgroupSizeOf,
  type Expression,
  type Shader,
  type Signature,
  type Statement,
  type Variable,
} from '../tree/tree.js';
import { rootVariable } from '../tree/walk.js';
import { linearForms, type Obstacle } from './own-records.js';

export interface ImageUse {
  readonly type: SamplerType;
  readonly loads: Set<Expression>;
  readonly stores: Set<Expression>;
  /** The loads that may run after a store of the same invocation. */
  readonly reloads: Set<Expression>;
}

export interface Images {
  /** The kernel, with each call naming one image. That image's `binding` is its place among the samplers. */
  readonly shader: Shader;
  readonly uses: ReadonlyMap<Variable, ImageUse>;
  readonly stored: readonly Variable[];
  /** Whether a load or a store is at `gl_GlobalInvocationID.xy` of a flat image. */
  isOwn(call: Expression): boolean;
  readonly obstacle: Obstacle | undefined;
}

function usesIn({ body, main }: Shader): Map<Variable, ImageUse> {
  const definitions = definitionsIn(body);
  const uses = new Map<Variable, ImageUse>();
  const stored = new Set<Variable>();
  // Code is walked again only if more images have been stored to since.
  const walked = new Map<Signature, number>();
  function visit(node: Expression): void {
    node.operands.forEach(visit);
    if (node.kind === 'call' && walked.get(node.signature) !== stored.size) {
      walked.set(node.signature, stored.size);
      definitions.get(node.signature)?.body.forEach(walk);
    }
    if (node.kind !== 'builtin' || !isImageFunction(node.name)) return;
    const image = rootVariable(node.operands[0])!;
    const type = image.type as SamplerType;
    checkImageAccess(node.name, type, node.at);
    const use = uses.get(image) ?? { type, loads: new Set(), stores: new Set(), reloads: new Set() };
    uses.set(image, use);
    if (node.name === 'imageLoad') use.loads.add(node);
    if (node.name === 'imageLoad' && stored.has(image)) use.reloads.add(node);
    if (node.name !== 'imageStore') return;
    use.stores.add(node);
    const format = type.image!.format!;
    if (!isStorable(format))
      fail('unsupported/feature', `WebGPU cannot store to the format '${format}'`, node.at, [
        'use one with four channels, or with 32 bits',
      ]);
    if (stored.add(image).size > limits.storedImages)
      fail(
        'limit/interface',
        `no room to store to '${image.name}': the limit is ${limits.storedImages} images`,
        node.at,
      );
  }
  function walk(item: Statement): void {
    const before = stored.size;
    item.expressions.forEach(visit);
    item.body.forEach(walk);
    if ((item.kind === 'loop' || item.kind === 'do') && stored.size > before) walk(item);
  }
  [...body.filter(({ kind }) => kind === 'declaration'), definitions.get(main)!].forEach(walk);
  return uses;
}

/** Nothing, for a kernel that declares no image. */
export function findImages(kernel: Shader): Images | undefined {
  if (!kernel.globals.some(({ type }) => contains(type, isImage))) return undefined;
  // The program is linked later, once it is known which stages stand for it. That reports any fault.
  const resources = new Resources(link([kernel], [], new Report()), kernel.main.at);
  const resolved = lowerSamplerParameters(kernel, resources);
  const declared = resolved.filter((item) => item.kind === 'declaration');
  const { functions } = reachable(resolved, [...kernel.globals, kernel.main]);
  const shader = { ...kernel, body: [...declared, ...functions] };
  const uses = usesIn(shader);

  const size = workgroupSizeOf(kernel.layout)!;
  const forms = [0, 1].map((axis) => linearForms(shader, axis));
  function isOwn({ operands: [image, place] }: Expression): boolean {
    const { dimension, arrayed } = image.type as SamplerType;
    if (arrayed || dimension === '3D' || (dimension === '1D' && size[1] > 1)) return false;
    return forms.slice(0, dimension === '1D' ? 1 : 2).every((formOf, axis) => {
      const [group, local, constant] = formOf(place, axis) ?? [];
      return group === size[axis] && (local === 1 || group === 1) && constant === 0;
    });
  }
  const stray = [...uses.values()].flatMap(({ stores }) => [...stores]).find((store) => !isOwn(store));
  const obstacle = stray && {
    reason: `a store to '${rootVariable(stray.operands[0])!.name}' that may not be the invocation's own texel`,
    at: stray.at,
    notes: ['store to a 2D image at ivec2(gl_GlobalInvocationID.xy)'],
  };
  return {
    shader,
    uses,
    stored: [...uses].flatMap(([image, { stores }]) => (stores.size > 0 ? image : [])),
    isOwn,
    obstacle,
  };
}

export function describeImage(
  name: string,
  type: SamplerType,
  { uses, stored }: Images,
  inPlace?: ReadonlySet<string>,
): SamplerInfo['image'] {
  const isAmong = (images: Iterable<Variable>): boolean => [...images].some((image) => image.name === name);
  const access = inPlace?.has(name)
    ? 'read-write'
    : isAmong(stored)
      ? 'write-only'
      : isAmong(uses.keys())
        ? 'read-only'
        : 'none';
  return { format: textureFormatOf(type.image!.format!)!, access };
}
