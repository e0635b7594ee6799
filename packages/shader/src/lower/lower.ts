// Lowering takes away what no target has: loose uniforms, samplers as values, and the many forms of texture function.
// It runs before glslang's verdict, so its passes let a faulty expression through for glslang to name.
import { storageBlocksOf, structOf } from '../link/storage.js';
import { declaration } from '../tree/build.js';
import type { Shader, Statement } from '../tree/tree.js';
import { replaceVariables } from '../tree/walk.js';
import { lowerGlobalInitializers } from './global-initializers.js';
import { instanceName, type Resources } from './resources.js';
import { lowerSamplerParameters } from './sampler-parameters.js';
import { lowerTextureCalls } from './texture-calls.js';
import { lowerUniformReads } from './uniform-reads.js';

export function lower(shader: Shader, resources: Resources): Statement[] {
  let body = lowerGlobalInitializers(shader);
  body = lowerSamplerParameters({ ...shader, body }, resources);
  body = lowerTextureCalls(body, shader);
  return withStorageBindings(lowerUniformReads(body, resources), shader, resources);
}

/** For our runtime, only a kernel still reads storage blocks. */
function withStorageBindings(body: Statement[], shader: Shader, { linked, target }: Resources): Statement[] {
  if (shader.stage !== 'compute' && target === 'biprism') return body;
  const bound = new Map(
    storageBlocksOf(shader).map((block) => {
      const { name } = structOf(block);
      const binding = linked.storage.findIndex((one) => one.name === name);
      return [block, { ...block, name: block.name || instanceName(name), binding }];
    }),
  );
  return replaceVariables(body, bound).map((item) =>
    item.kind === 'declaration' && bound.has(item.variable) ? declaration(bound.get(item.variable)!) : item,
  );
}
