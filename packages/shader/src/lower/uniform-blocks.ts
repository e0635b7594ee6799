// Loose uniforms join block 0, every block gets its binding, and each read goes to the stored form.
import { blockName, type Linked } from '../link/link.js';
import { endOf } from '../link/std140.js';
import { blockTypeOf } from '../link/uniforms.js';
import type { Span } from '../source/source-text.js';
import { code, codeStatement } from '../tree/build.js';
import { evaluateInteger } from '../evaluate/evaluate.js';
import type { Expression, Statement } from '../tree/tree.js';
import { mapExpressions, mapOperands, rootOf, type Rewrite } from '../tree/walk.js';
import { chooseByIndex, findDynamicIndex } from './dynamic-index.js';
import { Helpers } from './helpers.js';
import { StoredTypes, type Storage } from './stored-types.js';

export function lowerUniformBlocks(body: readonly Statement[], { blocks }: Linked, at: Span): Statement[] {
  const helpers = new Helpers('u');
  const stored = new StoredTypes(helpers);
  const looseFields = new Map(blocks[0].fields.map((field) => [field.name, field]));

  /** Follows an access chain for as long as it stays within the stored form. */
  function placeOf(node: Expression): (Storage & { place: Expression }) | undefined {
    const glsl = code(node.at);
    const [base, index] = node.operands;
    if (node.kind === 'variable') {
      const field = looseFields.get(node.variable.name);
      return field && { place: glsl`${blockName(0)}.${field.glsl}`, rowMajor: false, inArray: false };
    }
    if (node.kind === 'member' && blockTypeOf(base.type!)) {
      const block = blocks.findIndex(({ name }) => name === elementName(base));
      const rowMajor = node.member.qualifiers.layout.has('row_major');
      return { place: glsl`${blockName(block)}.${node.member.glsl}`, rowMajor, inArray: false };
    }
    const outer = node.kind === 'member' || base.type?.kind === 'array' ? placeOf(base) : undefined;
    if (!outer) return undefined;
    if (node.kind === 'member') return { ...outer, place: glsl`${outer.place}.${node.member.glsl}`, inArray: false };
    return { ...outer, place: glsl`${outer.place}[${rewrite(index)}]`, inArray: true };
  }

  const rewrite: Rewrite = (node) => {
    const root = rootOf(node);
    const readsUniform = root.kind === 'variable' && root.variable.storage === 'uniform' && node.kind !== 'swizzle';
    if (!readsUniform || !node.type) return mapOperands(node, rewrite);
    const dynamic = findDynamicIndex(node, (type) => blockTypeOf(type) !== undefined);
    if (dynamic) return rewrite(chooseByIndex(node, dynamic, helpers));
    const found = placeOf(node);
    return found ? stored.load(found.place, node.type, found) : mapOperands(node, rewrite);
  };

  const declarations = helpers.map([codeStatement(at, '')], () =>
    blocks.map(({ fields }, index) => {
      const start = `layout(std140, set = 0, binding = ${index}) uniform bp_Block${index}_type`;
      return codeStatement(at, `${start} { ${stored.members(fields, endOf(fields), at)} } ${blockName(index)};`);
    }),
  );
  const isUniform = (item: Statement): boolean => item.kind === 'declaration' && item.variable.storage === 'uniform';
  return [...declarations, ...helpers.map(body, (item) => (isUniform(item) ? [] : mapExpressions(item, rewrite)))];
}

/** `Lights`, or `Lights[1]` in an array of blocks. */
function elementName({ kind, type, operands }: Expression): string {
  return kind === 'index' ? `${elementName(operands[0])}[${evaluateInteger(operands[1])}]` : blockTypeOf(type!)!.name;
}
