// Vulkan's GLSL keeps textures apart from samplers. Each pair of them that meets, in any function, becomes a combined
// uniform of its own. The linker settles that uniform's name, and the lowering of sampler parameters finds it.
import { definitionsIn } from '../analyze/reachable.js';
import { limits } from '../contract/limits.js';
import { fail } from '../source/report.js';
import type { Span } from '../source/source-text.js';
import { construct, variableOf } from '../tree/build.js';
import { arrayOf, baseType, builtinType, scalarCount, typeName, type SamplerType } from '../tree/data-types.js';
import type { Expression, Signature, Statement, Variable } from '../tree/tree.js';
import { rootVariable, visitExpressions } from '../tree/walk.js';

/** `sampler2D(image, linear)` */
export function combineSampler(at: Span, type: SamplerType, operands: readonly Expression[]): Expression {
  const [image, state] = operands.map((operand) => (operand.type?.kind === 'sampler' ? operand.type : undefined));
  const fits =
    image?.part === 'texture' &&
    state?.part === 'sampler' &&
    image.name.replace('texture', 'sampler') === type.name.replace('Shadow', '');
  if (!fits) fail('glsl/sampler', `${typeName(type)} can be made only from a texture of its kind and a sampler`, at);
  operands.forEach(checkHalf);
  return { kind: 'construct', at, type, operands };
}

/** A texture that is fetched or measured needs no sampler. */
export function withoutSampler(texture: Expression): Expression {
  const { type } = texture;
  if (type?.kind !== 'sampler' || type.part !== 'texture') return texture;
  checkHalf(texture);
  return construct(builtinType(type.name.replace('texture', 'sampler'))!, texture);
}

function checkHalf(half: Expression): void {
  const type = rootVariable(half)?.type;
  if (type?.kind === 'array' && type.length === 0)
    fail('unsupported/feature', 'an array of textures or samplers needs a size', half.at);
  if (!type || baseType(type).kind !== 'sampler')
    fail('unsupported/feature', 'a separate texture or sampler cannot be in a struct or an array of arrays', half.at);
}

function isHalf({ type }: Variable): boolean {
  const base = baseType(type);
  return base.kind === 'sampler' && base.part !== undefined;
}

/** The combined uniforms. Two arrays give one, with the samplers of each texture side by side. */
export function findPairs(body: readonly Statement[]): Variable[] {
  const definitions = definitionsIn(body);
  const pairs = new Map<string, Variable>();
  const entered = new Map<Signature, Set<string>>();

  /** @param given The uniform that each parameter stands for. */
  function scan(item: Statement, given: ReadonlyMap<Variable, Variable | undefined>): void {
    const uniformOf = (chain: Expression): Variable | undefined => {
      const root = rootVariable(chain);
      return root?.storage === 'uniform' ? root : root && given.get(root);
    };
    visitExpressions(item, (node) => {
      if (node.kind === 'construct' && node.type.kind === 'sampler') {
        const halves = node.operands.map(uniformOf);
        if (!halves.every((half) => half !== undefined)) return;
        const names = halves.map(({ name }) => name);
        const count = halves.reduce((product, { type }) => product * scalarCount(type), 1);
        const type = halves.some((half) => half.type.kind === 'array') ? arrayOf(node.type, count) : node.type;
        const key = [...names, node.type.name].join();
        if (!pairs.has(key)) pairs.set(key, variableOf(node.at, names.join('_'), type, { storage: 'uniform', halves }));
      }
      const called = node.kind === 'call' && definitions.get(node.signature);
      if (!called || !called.parameters.some(isHalf)) return;
      const passed = called.parameters.map((one, index) => {
        if (isHalf(one) && node.operands[index].type) checkHalf(node.operands[index]);
        return [one, isHalf(one) ? uniformOf(node.operands[index]) : undefined] as const;
      });
      const known = entered.get(called.signature) ?? new Set();
      const key = passed.map(([, uniform]) => uniform?.name).join();
      // Past the limit, the lowering refuses the program.
      if (known.has(key) || known.size > limits.specialisations) return;
      entered.set(called.signature, known.add(key));
      scan(called, new Map(passed));
    });
  }
  for (const item of body) scan(item, new Map());
  return [...pairs.values()];
}
