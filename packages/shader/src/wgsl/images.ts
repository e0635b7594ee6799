// An image is stored to as a storage texture. It is loaded from as a sampled one, unless that is done in place.
import { builtin, literal, swizzle, use, variableOf } from '../tree/build.js';
import { isImageFunction } from '../tree/builtin-functions.js';
import type { SamplerType } from '../tree/data-types.js';
import type { Statement, Variable } from '../tree/tree.js';
import { rewriteAll, rootVariable } from '../tree/walk.js';

/** It runs after emulate/images.ts, which leaves only calls whose place is a variable. */
export function lowerImages(body: readonly Statement[], inPlace: ReadonlySet<string> = new Set()): Statement[] {
  const stored = new Map<Variable, Variable>();
  return rewriteAll(body, (node) => {
    if (node.kind !== 'builtin' || !isImageFunction(node.name)) return node;
    const [given, place, ...value] = node.operands;
    const image = rootVariable(given)!;
    const { at, name, binding } = image;
    const type = image.type as SamplerType;
    const where = type.arrayed ? [swizzle(place, 'xy'), swizzle(place, 'z')] : [place];
    const loads = node.name === 'imageLoad';
    if (loads && !inPlace.has(name))
      return builtin(at, 'textureLoad', node.type, [given, ...where, literal(at, 'int', 0)]);
    const part = inPlace.has(name) ? 'read_write' : 'write';
    if (!stored.has(image))
      stored.set(image, variableOf(at, `${name}_storage`, { ...type, part }, { storage: 'uniform', binding }));
    return builtin(at, loads ? 'textureLoad' : 'textureStore', node.type, [
      use(stored.get(image)!),
      ...where,
      ...value,
    ]);
  });
}
