// The WGSL target. Each thing that WGSL lacks is a pass over the tree, so that the printer has only to spell it.
import { reachable, type Module } from '../analyze/reachable.js';
import { Helpers } from '../lower/helpers.js';
import { Names } from '../print/names.js';
import { flatten } from '../print/text.js';
import { writeOutFunctions } from '../simplify/missing-functions.js';
import type { Prepared, Printed } from '../simplify/prepare.js';
import { sequence } from '../simplify/sequence.js';
import { prefix, prepend, slotStatement } from '../tree/build.js';
import { workgroupSizeOf, type Signature, type Statement, type Variable } from '../tree/tree.js';
import { everywhere, isDefinition, visitExpressions } from '../tree/walk.js';
import { lowerBarriers } from './barriers.js';
import { lowerConstructor } from './constructors.js';
import { entriesOf } from './entry.js';
import { definitions, lowerFunction, nativeFunctions } from './functions.js';
import { lowerImages } from './images.js';
import { clampIndices } from './indices.js';
import { checkLimits } from './limits.js';
import { placeTables, spillLocals } from './memory.js';
import { lowerOperator } from './operators.js';
import { lowerParameters, rulesFor } from './parameters.js';
import { WgslPrinter } from './print.js';
import { shareUniformLoads } from './repeated-loads.js';
import { lowerStorageTypes } from './storage-types.js';
import { lowerSwitchFallThrough } from './switch-fall-through.js';
import { lowerSwizzleWrites } from './swizzle-writes.js';
import { TextureCalls } from './textures.js';

function lowerExpressions(body: readonly Statement[], { shader, resources, depthSamplers }: Prepared): Statement[] {
  const helpers = new Helpers();
  const isOurs = ({ binding }: Variable): boolean => resources.linked.samplers[binding!].name.startsWith('bp_');
  const textures = new TextureCalls(helpers, shader.stage === 'fragment', isOurs);
  const rewrite = everywhere((node) => {
    if (node.kind === 'construct') return lowerConstructor(node, helpers);
    if (node.kind !== 'builtin') return lowerOperator(node, helpers);
    // Without our runtime, a target's rows run from the top.
    if (node.name === 'dFdy' && resources.target === 'webgpu') return prefix('-', lowerFunction(node, helpers));
    const call = textures.lower(node);
    return call?.kind === 'construct' ? lowerConstructor(call, helpers) : (call ?? lowerFunction(node, helpers));
  });
  const lowered = helpers.rewrite(lowerImages(body, shader.inPlace), rewrite);
  if (textures.sizes.size === 0) return lowered;
  const first = [...textures.sizes].map(([{ at, binding }, ask]) =>
    shader.stage === 'fragment' && !depthSamplers.includes(binding!) ? slotStatement(at, 'color', [ask]) : ask,
  );
  const starts = ({ spelling, attributes }: Signature): boolean =>
    shader.stage === 'vertex' ? spelling === 'bp_vertex' || spelling === 'vertexMain' : !!attributes;
  return lowered.map((item) => (isDefinition(item) && starts(item.signature) ? prepend(item, first) : item));
}

export function lowerToWgsl(stage: Prepared): Module {
  const { shader, resources } = stage;
  const guarded = writeOutFunctions(
    shareUniformLoads(placeTables(clampIndices(stage.body))),
    definitions,
    nativeFunctions,
  );
  const { body: whole, entries } = entriesOf({ ...stage, body: guarded });
  const roots = entries.map(({ signature }) => signature);
  const plain = spillLocals(lowerParameters(lowerSwitchFallThrough(lowerExpressions(whole, stage))));
  let body = lowerSwizzleWrites(sequence(plain, (effects) => rulesFor(plain, effects)));
  if (shader.stage === 'compute')
    body = lowerBarriers(body, roots[0], workgroupSizeOf(shader.layout)!, !!shader.inPlace?.size);
  if (shader.stage === 'compute' || resources.target === 'webgpu') body = lowerStorageTypes(body);
  const module = reachable(body, [...stage.kept, ...roots]);
  checkLimits(module);
  return module;
}

/** GLSL lets a fragment stage take derivatives under any condition, with undefined values at worst. */
export function directivesFor({ functions }: Module): string {
  let derives = false;
  for (const item of functions)
    visitExpressions(
      item,
      (node) => (derives ||= node.kind === 'builtin' && /^(textureSample|dpd|fwidth)/.test(node.name)),
    );
  return derives ? 'diagnostic(off, derivative_uniformity);\n\n' : '';
}

export function printWgsl(stage: Prepared): Printed {
  const module = lowerToWgsl(stage);
  const head = stage.shader.stage === 'fragment' && directivesFor(module);
  const names = new Names();
  return {
    ...flatten([head, new WgslPrinter(names, stage.resources.linked.storage).module(module)]),
    module,
    names: names.chosen,
  };
}
