import type { StorageInfo } from '@biprism/device';
import { limits } from '../contract/limits.js';
import { describePlace, fail } from '../source/report.js';
import { elementOf, sameType, type Member, type StructType, type Type } from '../tree/data-types.js';
import type { Shader, Variable } from '../tree/tree.js';
import { fieldsOf, roundUp, sizeOf } from './std140.js';
import { endOfMembers, offsetOf, strideOf, wordsIn } from './std430.js';

export const structOf = (block: Variable): StructType => block.type as StructType;
export const storageBlocksOf = ({ globals }: Shader): Variable[] =>
  globals.filter(({ storage }) => storage === 'buffer');

/** The array without a size that may end a block. */
export function openArrayOf({ members }: StructType): (Member & { type: Type & { kind: 'array' } }) | undefined {
  const last = members.at(-1)!;
  return last.type.kind === 'array' && last.type.length === 0 ? (last as ReturnType<typeof openArrayOf>) : undefined;
}

/** The storage blocks of all stages. A block's place in the list is its binding. */
export function linkStorage(shaders: readonly Shader[]): StorageInfo[] {
  const blocks = new Map<string, Variable>();
  const infos = new Map<string, StorageInfo>();
  for (const shader of shaders) {
    for (const block of storageBlocksOf(shader)) {
      const struct = structOf(block);
      const { name, at } = struct;
      const earlier = blocks.get(name);
      if (earlier && !sameType(earlier.type, struct)) {
        const notes = [`also declared at ${describePlace(earlier.at)}`];
        fail('link/uniform-mismatch', `the block '${name}' has other members in the other stage`, at, notes);
      }
      if (block.qualifiers.layout.has('std140') && !sameInBothLayouts(struct)) {
        fail('unsupported/feature', `std140 would lay out the storage block '${name}' unlike std430`, at, [
          "write 'layout(std430)', or use vec4 for the elements of arrays",
        ]);
      }
      const used = shader.used.get(block);
      if (used && block.written && shader.stage !== 'compute') {
        fail('unsupported/feature', `only a compute stage can write the storage block '${name}'`, used);
      }
      const open = openArrayOf(struct);
      const access = used ? (block.written ? 'write' : 'read') : (infos.get(name)?.access ?? 'none');
      const size = 4 * (open ? endOfMembers(struct) : wordsIn(struct));
      blocks.set(name, block);
      infos.set(name, { name, size, stride: open ? 4 * strideOf(open.type.element) : 0, access });
      if ([...infos.values()].filter((info) => info.access !== 'none').length > limits.storageBlocks) {
        fail('limit/interface', `no room for the storage block '${name}': the limit is ${limits.storageBlocks}`, at);
      }
    }
  }
  return [...infos.values()];
}

function sameInBothLayouts(type: Type): boolean {
  if (type.kind === 'struct') {
    const placed = fieldsOf(type, false).every(
      ({ offset }, index) => offset === 4 * offsetOf(type, type.members[index]),
    );
    return placed && type.members.every((member) => sameInBothLayouts(member.type));
  }
  const element = type.kind === 'numeric' && type.columns === 1 ? undefined : elementOf(type)?.type;
  return !element || (roundUp(sizeOf(element, false), 16) === 4 * strideOf(element) && sameInBothLayouts(element));
}
