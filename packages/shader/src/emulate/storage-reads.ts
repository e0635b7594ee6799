// Reads storage blocks from word textures.
import type { StorageInfo } from '@biprism/device';
import { offsetOf, strideOf } from '../link/std430.js';
import { openArrayOf, storageBlocksOf, structOf } from '../link/storage.js';
import { Helpers } from '../lower/helpers.js';
import { std430, WordLoader } from '../lower/word-loads.js';
import { quote } from '../parse/quote.js';
import { fail } from '../source/report.js';
import { literal } from '../tree/build.js';
import { numeric } from '../tree/data-types.js';
import type { Expression, Shader, Variable } from '../tree/tree.js';
import { mapExpressions, mapOperands, rootVariable, type Rewrite } from '../tree/walk.js';
import { deviceUniform, wordFunction, wordTexture } from './words.js';

export class StorageReader {
  private readonly helpers = new Helpers();
  private readonly uniforms: Variable[] = [];
  private readonly blocks = new Map<Variable, { range: Variable; loader: WordLoader }>();

  constructor(
    private readonly shader: Shader,
    infos: readonly StorageInfo[],
    unread: ReadonlySet<Variable> = new Set(),
  ) {
    const { at } = shader.main;
    const word = this.helpers.need(['word'], () => wordFunction(at));
    for (const block of storageBlocksOf(shader)) {
      if (unread.has(block)) continue;
      const { name } = structOf(block);
      const index = infos.findIndex((info) => info.name === name);
      const [words, range] = [
        wordTexture(at, `storage${index}`),
        deviceUniform(at, `range${index}`, numeric('uint', 2)),
      ];
      // A word that lies past the range reads as the last one, as on WebGPU.
      const read = this.helpers.need(['read', block], () => {
        return quote(at).function(`read${name}`)`
          uint f(uint at) { return ${word}(${words}, ${range}.x + min(at, ${range}.y - 1u)); }`;
      });
      this.uniforms.push(words, range);
      this.blocks.set(block, { range, loader: new WordLoader(this.helpers, read, std430) });
    }
  }

  loaderOf(block: Variable): WordLoader {
    return this.blocks.get(block)!.loader;
  }

  /**
   * The shader without its storage blocks. It holds what `loaderOf` has been asked for so far.
   *
   * @param special Takes over some accesses. It is given each node of a chain, outermost first.
   */
  lower(special: (node: Expression, rewrite: Rewrite) => Expression | undefined = () => undefined): Shader {
    const placeOf = (node: Expression, block: Variable): Expression | undefined => {
      const [base] = node.operands;
      if (node.kind === 'variable') return literal(node.at, 'uint', 0);
      if (special(node, rewrite) || (node.kind !== 'member' && base.type?.kind !== 'array')) return undefined;
      const outer = placeOf(base, block);
      return outer && this.loaderOf(block).step(outer, node, rewrite);
    };
    const rewrite: Rewrite = (node) => {
      const isLength = node.kind === 'builtin' && node.name === '.length';
      const block = rootVariable(isLength ? node.operands[0] : node);
      if (block?.storage !== 'buffer' || !node.type) return mapOperands(node, rewrite);
      if (isLength) return this.lengthOf(block, node);
      if (node.type.kind === 'array' && node.type.length === 0) {
        fail('glsl/array', 'an array without a size can only be indexed', node.at);
      }
      const place = placeOf(node, block);
      if (place) return this.loaderOf(block).load(node.type, place, node.at);
      return special(node, rewrite) ?? mapOperands(node, rewrite);
    };
    const { shader } = this;
    const body = shader.body
      .filter((item) => item.kind !== 'declaration' || item.variable.storage !== 'buffer')
      .map((item) => mapExpressions(item, rewrite));
    return { ...shader, body: [...body, ...this.helpers.functions], globals: [...shader.globals, ...this.uniforms] };
  }

  private lengthOf(block: Variable, { at }: Expression): Expression {
    const struct = structOf(block);
    const array = openArrayOf(struct)!;
    const { range } = this.blocks.get(block)!;
    return quote(at).expression`int((${range}.y - ${offsetOf(struct, array)}u) / ${strideOf(array.type.element)}u)`;
  }
}
