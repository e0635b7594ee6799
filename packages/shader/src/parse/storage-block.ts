// What sets a `buffer` block apart from a uniform block.
import { fail } from '../source/report.js';
import { allowQualifiers, requireSize } from './checks.js';
import { holdsSamplers, type Member } from '../tree/data-types.js';
import type { Qualifiers } from '../tree/tree.js';

const words = ['buffer', 'readonly', 'writeonly', 'coherent', 'volatile', 'restrict'];
const layouts = ['std430', 'std140', 'shared', 'packed', 'column_major'];

export function checkStorageQualifiers(qualifiers: Qualifiers, place: string, more: readonly string[] = []): void {
  for (const name of ['row_major', 'offset', 'align']) {
    const given = qualifiers.layout.get(name);
    if (given) fail('unsupported/feature', `'${name}' is not supported in a storage block`, given.at);
  }
  allowQualifiers(qualifiers, place, words, [...layouts, ...more]);
}

export function storageMember(member: Member, isLast: boolean): Member {
  const { type, at } = member;
  checkStorageQualifiers(member.qualifiers, "a storage block's member");
  if (holdsSamplers(type)) fail('glsl/sampler', 'a block cannot hold a sampler', at);
  requireSize(isLast && type.kind === 'array' ? type.element : type, at);
  return member;
}
