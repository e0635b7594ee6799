// Reads storage blocks from word textures.
import type { StorageInfo } from '@biprism/device';
import { offsetOf, strideOf } from '../link/std430.js';
import { openArrayOf, storageBlocksOf, structOf } from '../link/storage.js';
import { Helpers } from '../lower/helpers.js';
import { fail } from '../source/report.js';
import type { Span } from '../source/source-text.js';
import { code, codeStatement } from '../tree/build.js';
import { elementOf, range, typeCode, type StructType, type Type } from '../tree/data-types.js';
import type { Expression, Shader, Variable } from '../tree/tree.js';
import { mapExpressions, mapOperands, rootOf, type Rewrite } from '../tree/walk.js';
import { isolate, nameIn, withoutRepeats, wordFunction, type Generate } from './combine.js';

/** A word that lies past the range reads as the last one, as on WebGPU. */
const reader = (index: number): string => `
uniform usampler2D bp_storage${index};
uniform uvec2 bp_range${index};
uint length${index}() { return bp_range${index}.y; }
uint read${index}(uint at) { return word(bp_storage${index}, bp_range${index}.x + min(at, bp_range${index}.y - 1u)); }`;

const fromWord = { float: 'uintBitsToFloat', int: 'int', uint: 'uint', bool: 'bool' };

/** The parts of a value that is no scalar, each with its place in words. */
export function partsOf(type: Type): { access: string; type: Type; offset: number }[] {
  if (type.kind === 'struct') {
    return type.members.map((member) => ({
      access: `.${member.glsl}`,
      type: member.type,
      offset: offsetOf(type, member),
    }));
  }
  const element = elementOf(type)!;
  return range(element.count).map((index) => ({
    access: `[${index}]`,
    type: element.type,
    offset: index * strideOf(element.type),
  }));
}

export class StorageReader {
  readonly library: Shader;
  private readonly helpers = new Helpers('w');

  constructor(
    private readonly shader: Shader,
    private readonly infos: readonly StorageInfo[],
    generate: Generate,
    unread: ReadonlySet<Variable> = new Set(),
  ) {
    const readers = storageBlocksOf(shader).map((block) => (unread.has(block) ? '' : reader(this.indexOf(block))));
    this.library = isolate(generate([wordFunction, ...readers, 'void main() {}'].join('\n'), 'vertex'), 'storage');
  }

  indexOf(block: Variable): number {
    return this.infos.findIndex(({ name }) => name === structOf(block).name);
  }

  /** The function that gives a value of this type, from its first word in the block. */
  loader(block: Variable, type: Type, at: Span): string {
    const read = nameIn(this.library, `read${this.indexOf(block)}`);
    return this.helpers.need(`load ${read} ${typeCode(type)}`, at, (name) => {
      const head = `${typeCode(type)} ${name}(uint at) {`;
      if (type.kind === 'numeric' && type.rows === 1) return `${head} return ${fromWord[type.scalar]}(${read}(at)); }`;
      if (type.kind === 'array') {
        const element = `${this.loader(block, type.element, at)}(at + uint(i) * ${strideOf(type.element)}u)`;
        return `${head} ${typeCode(type)} all; for (int i = 0; i < ${type.length}; i++) all[i] = ${element}; return all; }`;
      }
      const parts = partsOf(type).map((part) => `${this.loader(block, part.type, at)}(at + ${part.offset}u)`);
      return `${head} return ${typeCode(type)}(${parts.join(', ')}); }`;
    });
  }

  /**
   * The shader without its storage blocks.
   *
   * @param special Takes over some accesses. It is given each node of a chain, outermost first.
   * @param declare Gives what stands in for a block's declaration.
   */
  lower(
    special: (node: Expression, rewrite: Rewrite) => Expression | undefined = () => undefined,
    declare: (block: Variable) => string = () => '',
  ): Shader {
    const placeOf = (node: Expression): Expression | undefined => {
      const [base, index] = node.operands;
      if (node.kind === 'variable') return code(node.at)`0u`;
      if (special(node, rewrite) || (node.kind !== 'member' && base.type?.kind !== 'array')) return undefined;
      const outer = placeOf(base);
      if (!outer) return undefined;
      if (node.kind === 'member') return code(node.at)`${outer} + ${offsetOf(base.type as StructType, node.member)}u`;
      return code(node.at)`${outer} + uint(${rewrite(index)}) * ${strideOf(node.type!)}u`;
    };
    const rewrite: Rewrite = (node) => {
      const isLength = node.kind === 'builtin' && node.name === '.length';
      const root = rootOf(isLength ? node.operands[0] : node);
      if (root.kind !== 'variable' || root.variable.storage !== 'buffer' || !node.type)
        return mapOperands(node, rewrite);
      if (isLength) return this.lengthOf(root.variable, node);
      if (node.type.kind === 'array' && node.type.length === 0) {
        fail('glsl/array', 'an array without a size can only be indexed', node.at);
      }
      const place = placeOf(node);
      if (place) return code(node.at, node.type)`${this.loader(root.variable, node.type, node.at)}(${place})`;
      return special(node, rewrite) ?? mapOperands(node, rewrite);
    };
    const { shader, library } = this;
    const body = this.helpers.map(shader.body, (item) =>
      item.kind === 'declaration' && item.variable.storage === 'buffer'
        ? codeStatement(item.at, declare(item.variable))
        : mapExpressions(item, rewrite),
    );
    return {
      ...shader,
      body: withoutRepeats([...library.body, ...body]),
      globals: [...shader.globals, ...library.globals],
    };
  }

  private lengthOf(block: Variable, { at, type }: Expression): Expression {
    const struct = structOf(block);
    const array = openArrayOf(struct)!;
    const words = `${nameIn(this.library, `length${this.indexOf(block)}`)}()`;
    return code(at, type)`int((${words} - ${offsetOf(struct, array)}u) / ${strideOf(array.type.element)}u)`;
  }
}
