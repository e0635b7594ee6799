// A kernel keeps its storage blocks and shared memory on WebGPU. Only their declarations need writing out.
import { storageBlocksOf, structOf } from '../link/storage.js';
import { code, codeStatement } from '../tree/build.js';
import { typeCode } from '../tree/data-types.js';
import type { Shader, Statement } from '../tree/tree.js';
import { everywhere, mapExpressions } from '../tree/walk.js';

export function lowerStorageBlocks(body: readonly Statement[], shader: Shader): Statement[] {
  const blocks = storageBlocksOf(shader);
  const lengths = everywhere((node) =>
    node.kind === 'builtin' && node.name === '.length' ? code(node.at, node.type)`${node.operands}.length()` : node,
  );
  return body.map((item) => {
    if (item.kind !== 'declaration') return mapExpressions(item, lengths);
    const { storage, type, glsl } = item.variable;
    if (storage === 'shared') return codeStatement(item.at, `shared ${typeCode(type)} ${glsl};`);
    if (storage !== 'buffer') return item;
    const binding = blocks.indexOf(item.variable);
    // In ES, glslang takes an open size only after the name.
    const { members: declared } = structOf(item.variable);
    const members = declared.map((member) => `${typeCode(member.type).replace(/\[|$/, ` ${member.glsl}$&`)};`);
    const start = `layout(std430, set = 2, binding = ${binding}) buffer bp_Storage${binding}_type`;
    return codeStatement(item.at, `${start} { ${members.join(' ')} } ${glsl};`);
  });
}
