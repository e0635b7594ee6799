// Lowering takes the GLSL that people write to the Vulkan GLSL that glslang.js and naga accept, one pass at a time.
import type { Linked } from '../link/link.js';
import { codeStatement } from '../tree/build.js';
import type { Shader, Statement } from '../tree/tree.js';
import { lowerGlobalInitializers } from './global-initializers.js';
import { lowerMissingFunctions } from './missing-functions.js';
import { lowerRiskyConstants } from './risky-constants.js';
import { lowerSamplerParameters } from './sampler-parameters.js';
import { lowerStageInterface } from './stage-interface.js';
import { lowerStorageBlocks } from './storage-blocks.js';
import { lowerSwitchFallThrough } from './switch-fall-through.js';
import { lowerTextureCalls } from './texture-calls.js';
import { lowerUniformBlocks } from './uniform-blocks.js';

export function lower(shader: Shader, linked: Linked): Statement[] {
  const { at } = shader.main;
  const initializers = lowerGlobalInitializers(shader);
  let body = lowerSwitchFallThrough(initializers.body);
  body = lowerRiskyConstants(body);
  body = lowerMissingFunctions(body);
  body = lowerSamplerParameters(body, linked, at);
  body = lowerTextureCalls(body, shader);
  body = lowerUniformBlocks(body, linked, at);
  if (shader.stage === 'compute') body = lowerStorageBlocks(body, shader);
  // An ES source stays ES, so that glslang holds it to the rules that a browser would.
  const version = shader.dialect.es ? '#version 310 es\nprecision highp float; precision highp int;' : '#version 450';
  return [codeStatement(at, version), ...body, lowerStageInterface(shader, linked, initializers.calls)];
}
