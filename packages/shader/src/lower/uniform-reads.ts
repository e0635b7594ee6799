// Each read of a uniform goes to its stored form in a block. One that a variant could feed from elsewhere is a slot.
import { evaluateInteger } from '../evaluate/evaluate.js';
import { fieldsOf, type Field } from '../link/std140.js';
import { blockTypeOf } from '../link/uniforms.js';
import { quote } from '../parse/quote.js';
import {
  builtin,
  call,
  construct,
  converted,
  definition,
  element,
  field,
  jump,
  literal,
  parameterOf,
  returnArray,
  slot,
  use,
} from '../tree/build.js';
import { holdsNumbers, memberPath, numeric, sameType, type StructType, type Type } from '../tree/data-types.js';
import type { Expression, Statement } from '../tree/tree.js';
import { isAccess, mapExpressions, mapOperands, rootVariable, type Rewrite } from '../tree/walk.js';
import { chooseByIndex, findDynamicIndex } from './dynamic-index.js';
import { Helpers } from './helpers.js';
import type { Resources } from './resources.js';
import { isStoredAsWords } from './stored-types.js';
import { std140, WordLoader } from './word-loads.js';

interface Place {
  /** The stored value, or with `words`, the number of its first word. */
  readonly stored: Expression;
  readonly words?: WordLoader;
  readonly rowMajor: boolean;
  /** Its name in the reflection, as long as no index leads to it. */
  readonly name?: string;
}

export function lowerUniformReads(body: readonly Statement[], resources: Resources): Statement[] {
  const { blocks, header } = resources.linked;
  const helpers = new Helpers();
  // A page that drives WebGL2 itself sets loose uniforms by their names.
  const inBlock = resources.target === 'webgl2' ? [] : blocks[0].fields.slice(header.length);
  const looseFields = new Map(inBlock.map((one) => [one.name, one]));

  function fieldPlace(block: number, own: Field, name: string | undefined): Place {
    const stored = resources.place(block, own);
    const { rowMajor } = own;
    if (!isStoredAsWords(own.type)) return { stored, rowMajor, name };
    const read = helpers.need(['word', block, own], () => {
      return quote(stored.at).function('word')`uint f(uint at) { return ${stored}[at >> 2u][at & 3u]; }`;
    });
    const words = new WordLoader(helpers, read, std140(rowMajor));
    return { stored: literal(stored.at, 'uint', 0), words, rowMajor, name };
  }

  /** The place of `node`, which is a member or an element of what lies at `outer`. */
  function within(outer: Place, node: Expression): Place {
    const [base, index] = node.operands;
    const name = node.kind === 'member' && outer.name ? memberPath(outer.name, node.member) : undefined;
    if (outer.words) return { ...outer, name, stored: outer.words.step(outer.stored, node, rewrite) };
    if (node.kind !== 'member') return { ...outer, name, stored: element(outer.stored, rewrite(index)) };
    const own = fieldsOf(base.type as StructType, outer.rowMajor).find((one) => one.name === node.member.name)!;
    return { ...outer, name, stored: resources.stored.at(outer.stored, own) };
  }

  /** Follows an access chain for as long as it stays within the stored form. */
  function placeOf(node: Expression): Place | undefined {
    const [base] = node.operands;
    if (node.kind === 'variable') {
      const own = looseFields.get(node.variable.name);
      return own && fieldPlace(0, own, own.name);
    }
    if (node.kind === 'member' && blockTypeOf(base.type!)) {
      const index = blocks.findIndex(({ name }) => name === elementName(base));
      const { name, instance, fields } = blocks[index];
      const own = fields.find((one) => one.name === node.member.name)!;
      return fieldPlace(index, own, base.kind === 'index' ? undefined : instance ? `${name}.${own.name}` : own.name);
    }
    const outer = node.kind === 'member' || base.type?.kind === 'array' ? placeOf(base) : undefined;
    return outer && within(outer, node);
  }

  /** The value at a place, as the user's type. `node` is the user's way to it. */
  function load(place: Place, node: Expression): Expression {
    const { stored, words, rowMajor, name } = place;
    const type = node.type!;
    if (type.kind === 'struct' && name) return construct(type, ...membersOf(place, node));
    const value = { ...(words ? words.load(type, stored) : convert(stored, node, rowMajor)), at: node.at };
    return name && type.kind === 'numeric' ? slot(`uniform ${name}`, value) : value;
  }

  function membersOf(place: Place, node: Expression): Expression[] {
    const members = (node.type as StructType).members.filter(({ type }) => holdsNumbers(type));
    return members.map((member) => field(node, member)).map((inner) => load(within(place, inner), inner));
  }

  function convert(stored: Expression, node: Expression, rowMajor: boolean): Expression {
    const { at } = node;
    const type = node.type as Type;
    if (type.kind === 'numeric') {
      if (type.columns === 1 || !rowMajor) return converted(stored, type);
      return builtin(at, 'transpose', type, [converted(stored, numeric('float', type.columns, type.rows))]);
    }
    if (!rowMajor && sameType(stored.type!, type)) return stored;
    const signature = helpers.need(['load', type, stored.type, rowMajor], () => {
      const given = parameterOf(at, 'stored', stored.type!);
      const statements =
        type.kind === 'array'
          ? returnArray(at, type, (index) => convert(element(use(given), index), element(node, index), rowMajor))
          : [jump(at, 'return', construct(type, ...membersOf({ stored: use(given), rowMajor }, node)))];
      return definition(at, 'load', statements, { returns: type, parameters: [given] });
    });
    return call(at, signature, [stored]);
  }

  const rewrite: Rewrite = (node) => {
    const root = node.kind === 'variable' || isAccess(node) ? rootVariable(node) : undefined;
    const readsUniform = root?.storage === 'uniform' && root.binding === undefined && node.kind !== 'swizzle';
    if (!readsUniform || !node.type) return mapOperands(node, rewrite);
    const dynamic = findDynamicIndex(node, (type) => blockTypeOf(type) !== undefined);
    if (dynamic) return rewrite(chooseByIndex(node, dynamic));
    const found = placeOf(node);
    return found ? load(found, node) : mapOperands(node, rewrite);
  };

  const isUniform = (item: Statement): boolean => item.kind === 'declaration' && item.variable.storage === 'uniform';
  const lowered = body.filter((item) => !isUniform(item)).map((item) => mapExpressions(item, rewrite));
  return [...lowered, ...helpers.functions];
}

/** `Lights`, or `Lights[1]` in an array of blocks. */
function elementName({ kind, type, operands }: Expression): string {
  if (kind === 'member') return elementName(operands[0]);
  return kind === 'index' ? `${elementName(operands[0])}[${evaluateInteger(operands[1])}]` : blockTypeOf(type!)!.name;
}
