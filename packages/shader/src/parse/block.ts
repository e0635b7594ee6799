import { describePlace, fail } from '../source/report.js';
import { declaration } from '../tree/build.js';
import { allowQualifiers, checkInterface, checkValueType, interpolations, isVarying, requireSize } from './checks.js';
import { baseType, holdsSamplers, type Member, type StructType } from '../tree/data-types.js';
import { mergeQualifiers, storageOf } from './declaration.js';
import { parsePerVertex } from './per-vertex.js';
import { parseStageLayout, sizeGeometryInput } from './stage-layout.js';
import { checkStorageQualifiers, storageMember } from './storage-block.js';
import { parseMembers, parseSizes } from './type.js';
import type { Parser } from './parser-state.js';
import { disagree, mergeGlobal } from './shared-globals.js';
import { noQualifiers, type Qualifiers, type Statement, type Variable } from '../tree/tree.js';
import { declarePushConstants } from './vulkan.js';

// `shared` and `packed` leave the layout to the implementation, and ours is std140.
const blockLayouts = ['std140', 'shared', 'packed', 'row_major', 'column_major'];

/** `layout(std140, row_major) uniform;` */
export function parseDefaultLayout(parser: Parser, qualifiers: Qualifiers): Statement[] {
  const storage = storageOf(parser, qualifiers);
  if (storage === 'in' || storage === 'out') parseStageLayout(parser, qualifiers, storage);
  else if (storage === 'buffer') checkStorageQualifiers(qualifiers, 'a default layout');
  else {
    allowQualifiers(qualifiers, 'a default layout', ['uniform'], blockLayouts);
    if (statesOrder(qualifiers)) parser.blockLayout = qualifiers.layout;
  }
  return [];
}

const statesOrder = ({ layout }: Qualifiers): boolean => layout.has('row_major') || layout.has('column_major');

/** An interface block becomes a variable of a struct type, whose members carry the qualifiers that they inherit. */
export function parseBlock(parser: Parser, qualifiers: Qualifiers): Statement[] {
  const at = parser.expectName();
  const storage = storageOf(parser, qualifiers);
  if (at.text === 'gl_PerVertex') return (parsePerVertex(parser, at, storage), []);
  parser.checkName(at.text, at);
  if (storage !== 'uniform' && storage !== 'buffer' && !isVarying(parser, storage)) {
    fail('glsl/qualifier', `the block '${at.text}' must be a uniform, a buffer, or passed between stages`, at);
  }
  if (parser.blocks.has(`${storage} ${at.text}`))
    fail('glsl/redeclared', `the block '${at.text}' is already declared`, at);
  parser.blocks.add(`${storage} ${at.text}`);
  const rival = parser.lookUp(at.text);
  if (rival)
    fail('glsl/redeclared', `'${at.text}' is already declared`, at, [`first declared at ${describePlace(rival.at)}`]);
  const old = qualifiers.words.get('varying');
  if (old) fail('glsl/qualifier', "a block is 'in' or 'out', not 'varying'", old);
  if (qualifiers.layout.has('push_constant')) return declarePushConstants(parser, qualifiers, parseMembers(parser));
  if (storage === 'uniform') {
    allowQualifiers(qualifiers, 'a uniform block', ['uniform'], [...blockLayouts, 'binding', 'set', 'align']);
  }

  if (storage === 'buffer') checkStorageQualifiers(qualifiers, 'a storage block', ['binding', 'set']);

  const members = parseMembers(parser, storage === 'buffer' || (storage !== 'uniform' && !parser.dialect.es)).map(
    (member, index, all) => {
      parser.checkName(member.name, member.at);
      if (storage === 'buffer') return storageMember(member, index === all.length - 1);
      return storage === 'uniform'
        ? uniformMember(parser, member, qualifiers)
        : varyingMember(parser, member, qualifiers, storage);
    },
  );
  const struct: StructType = {
    kind: 'struct',
    name: at.text,
    at,
    members,
    block: true,
  };
  const instance = parser.peek().kind === 'name' && parser.peek(1).kind !== 'name' ? parser.next() : undefined;
  const type = instance ? parseSizes(parser, struct) : struct;
  requireSize(storage === 'in' && parser.stage === 'geometry' && type.kind === 'array' ? type.element : type, at);
  if (storage === 'buffer' && type !== struct)
    fail('unsupported/feature', 'an array of storage blocks is not supported', at);
  checkValueType(parser, type, noQualifiers, at);
  parser.expect(';');

  const own: Variable = {
    kind: 'variable',
    name: instance?.text ?? '',
    at: instance ?? at,
    type,
    storage,
    qualifiers,
  };
  sizeGeometryInput(parser, own);
  const variable = earlierBlock(parser, own) ?? own;
  if (instance) parser.declare(instance.text, variable);
  else {
    for (const member of (variable.type as StructType).members) {
      const rival = variable === own && parser.earlierFiles.get(member.name);
      if (rival && rival.kind !== 'struct')
        disagree(member.name, 'is declared outside this block', member.at, rival.at);
      parser.declare(member.name, { kind: 'member', at: member.at, variable, member });
    }
  }
  if (variable !== own) return [];
  parser.variables.push(variable);
  return [declaration(variable)];
}

/** The same block in an earlier file of the stage. */
function earlierBlock(parser: Parser, later: Variable): Variable | undefined {
  const block = baseType(later.type) as StructType;
  const earlier = parser.variables.find(({ storage, type }) => {
    const base = baseType(type);
    return storage === later.storage && base.kind === 'struct' && base.block && base.name === block.name;
  });
  if (!earlier) return undefined;
  mergeGlobal(earlier, later, block.name);
  const described = ({ type }: Variable): string =>
    (baseType(type) as StructType).members
      .map(({ qualifiers: { words, layout } }) =>
        [...interpolations, 'centroid'].map((word) => words.has(word)).concat(layout.has('row_major')),
      )
      .join();
  if (described(earlier) !== described(later)) disagree(block.name, 'has other qualifiers', later.at, earlier.at);
  if (later.storage === 'uniform' ? !earlier.name !== !later.name : earlier.name !== later.name)
    disagree(block.name, 'has another instance name', later.at, earlier.at);
  return earlier;
}

function uniformMember(parser: Parser, member: Member, block: Qualifiers): Member {
  allowQualifiers(
    member.qualifiers,
    "a uniform block's member",
    ['uniform'],
    ['row_major', 'column_major', 'offset', 'align'],
  );
  if (holdsSamplers(member.type)) fail('glsl/sampler', 'a block cannot hold a sampler', member.at);
  const order = [member.qualifiers, block].find(statesOrder)?.layout ?? parser.blockLayout;
  const layout = new Map([...block.layout].filter(([name]) => name === 'align'));
  if (order.has('row_major')) layout.set('row_major', order.get('row_major')!);
  return { ...member, qualifiers: mergeQualifiers({ ...noQualifiers, layout }, member.qualifiers) };
}

function varyingMember(parser: Parser, member: Member, block: Qualifiers, storage: 'in' | 'out'): Member {
  const own = interpolations.some((word) => member.qualifiers.words.has(word));
  const words = new Map([...block.words].filter(([word]) => !own || !interpolations.includes(word)));
  const result = { ...member, qualifiers: mergeQualifiers({ ...noQualifiers, words }, member.qualifiers) };
  checkInterface(parser, storage, result);
  return result;
}
