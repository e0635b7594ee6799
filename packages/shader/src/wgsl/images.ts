// An image is stored to as a storage texture. It is loaded from as a sampled one, unless that is done in place.
import { builtin, construct, literal, swizzle, use, variableOf } from '../tree/build.js';
import { isImageFunction } from '../tree/builtin-functions.js';
import { numeric, type SamplerType } from '../tree/data-types.js';
import type { Expression, Statement, Variable } from '../tree/tree.js';
import { rewriteAll, rootVariable, visitExpressions } from '../tree/walk.js';

function sizeOf({ at, type }: Expression, image: Variable): Expression {
  const { arrayed, dimension } = image.type as SamplerType;
  const ask = (name: string, rows: number): Expression => builtin(at, name, numeric('uint', rows), [use(image)]);
  const layers = arrayed ? [ask('textureNumLayers', 1)] : [];
  return construct(type!, ask('textureDimensions', dimension === '3D' ? 3 : 2), ...layers);
}

/** It runs after emulate/images.ts, which leaves only calls whose place is a variable. */
export function lowerImages(body: readonly Statement[], inPlace: ReadonlySet<string> = new Set()): Statement[] {
  const stored = new Map<Variable, Variable>();
  for (const item of body)
    visitExpressions(item, (node) => {
      if (node.kind !== 'builtin' || !isImageFunction(node.name)) return;
      const image = rootVariable(node.operands[0])!;
      const { at, name, binding } = image;
      if (node.name !== 'imageStore' && !inPlace.has(name)) return;
      const type: SamplerType = { ...(image.type as SamplerType), part: inPlace.has(name) ? 'read_write' : 'write' };
      stored.set(image, variableOf(at, `${name}_storage`, type, { storage: 'uniform', binding }));
    });
  return rewriteAll(body, (node) => {
    if (node.kind !== 'builtin' || !isImageFunction(node.name)) return node;
    const [given, place, ...value] = node.operands;
    const image = rootVariable(given)!;
    const { at, name } = image;
    if (node.name === 'imageSize') return sizeOf(node, stored.get(image) ?? image);
    const where = (image.type as SamplerType).arrayed ? [swizzle(place, 'xy'), swizzle(place, 'z')] : [place];
    const loads = node.name === 'imageLoad';
    if (loads && !inPlace.has(name))
      return builtin(at, 'textureLoad', node.type, [given, ...where, literal(at, 'int', 0)]);
    return builtin(at, loads ? 'textureLoad' : 'textureStore', node.type, [
      use(stored.get(image)!),
      ...where,
      ...value,
    ]);
  });
}
