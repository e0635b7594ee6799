// Samplers leave structs, arrays and parameters. A function that takes some is copied for each set that it is given,
// so that every texture call names one global texture.
import { limits } from '../contract/limits.js';
import { evaluateInteger } from '../evaluate/evaluate.js';
import { samplersIn } from '../link/uniforms.js';
import { fail } from '../source/report.js';
import { reference } from '../tree/build.js';
import { holdsNumbers, holdsSamplers, memberPath } from '../tree/data-types.js';
import {
  type Expression,
  type Shader,
  type Signature,
  type Statement,
  type StatementOf,
  type Variable,
} from '../tree/tree.js';
import { mapExpressions, mapOperands, type Rewrite } from '../tree/walk.js';
import { chooseByIndex, findDynamicIndex } from './dynamic-index.js';
import { textureOf, type Resources } from './resources.js';

/** For each parameter that holds samplers, the uniform that it stands for, such as `materials[1]`. */
type Bindings = ReadonlyMap<Variable, string>;

interface Copy {
  readonly signature: Signature;
  readonly bindings: Bindings;
  body?: Statement[];
}

const takesSamplers = ({ parameters }: Signature): boolean => parameters.some(({ type }) => holdsSamplers(type));

export function lowerSamplerParameters({ body, globals }: Shader, resources: Resources): Statement[] {
  const pairs = pairsOf(globals);
  const textures = new Map(resources.linked.samplers.map(({ name }, index) => [name, resources.textures[index]]));
  const copies = new Map<Signature, Map<string, Copy>>();
  const definitions = new Map<Signature, StatementOf<'function'>>();
  for (const item of body) if (item.kind === 'function' && item.body.length > 0) definitions.set(item.signature, item);
  let copyCount = 0;

  function pathOf(chain: Expression, bindings: Bindings): string {
    const [base, index] = chain.operands;
    if (chain.kind === 'variable') return bindings.get(chain.variable) ?? chain.variable.name;
    const owner = pathOf(base, bindings);
    if (chain.kind === 'member') return memberPath(owner, chain.member);
    if (chain.type?.kind !== 'sampler' || chain.kind !== 'construct') return `${owner}[${evaluateInteger(index)}]`;
    const key = [chain.type.name, owner, index && pathOf(index, bindings)].join();
    // Only a function that nothing calls can make a pair that the program lacks.
    if (!pairs.has(key) && !textures.has(key))
      textures.set(key, textureOf({ name: 'pair', type: chain.type }, textures.size, chain.at));
    return pairs.get(key) ?? key;
  }

  function copyFor(original: Signature, paths: readonly string[]): Signature {
    if (!copies.has(original)) copies.set(original, new Map());
    const known = copies.get(original)!;
    if (!known.has(paths.join())) {
      if (++copyCount > limits.specialisations) {
        fail(
          'limit/program-size',
          `functions are called with more than ${limits.specialisations} sets of samplers`,
          original.at,
        );
      }
      const parameters = original.parameters.filter(({ type }) => holdsNumbers(type));
      const signature = { ...original, parameters, overloads: undefined };
      const copy: Copy = {
        signature,
        bindings: new Map(original.parameters.map((parameter, index) => [parameter, paths[index]])),
      };
      known.set(paths.join(), copy);
      copy.body = definitions.get(original)?.body.map((inner) => mapExpressions(inner, rewriteWith(copy.bindings)));
    }
    return known.get(paths.join())!.signature;
  }

  function rewriteWith(bindings: Bindings): Rewrite {
    const rewrite: Rewrite = (node) => {
      const isCall = node.kind === 'call' || node.kind === 'builtin';
      const opaque = isCall ? node.operands.filter(({ type }) => type && holdsSamplers(type)) : [];
      if (opaque.length === 0) return mapOperands(node, rewrite);
      const dynamic = opaque.map((operand) => findDynamicIndex(operand, holdsSamplers)).find(Boolean);
      if (dynamic) return rewrite(chooseByIndex(node, dynamic));

      const paths = node.operands.map((operand) => (opaque.includes(operand) ? pathOf(operand, bindings) : ''));
      if (node.kind === 'call') {
        const operands = node.operands.filter(({ type }) => !type || holdsNumbers(type)).map(rewrite);
        return { ...node, operands, signature: copyFor(node.signature, paths) };
      }
      const texture =
        textures.get(paths[0]) ??
        fail('glsl/sampler', 'a texture function takes one sampler, not an array or a struct', node.operands[0].at);
      return { ...node, operands: [reference(node.operands[0].at, texture), ...node.operands.slice(1).map(rewrite)] };
    };
    return rewrite;
  }

  const isTemplate = (item: Statement): item is StatementOf<'function'> =>
    item.kind === 'function' && takesSamplers(item.signature);
  const rewritten = body.map((item) => (isTemplate(item) ? item : mapExpressions(item, rewriteWith(new Map()))));

  // A function that nothing calls must still be checked, so it gets samplers of its own, which no target keeps.
  for (const signature of [...definitions.keys()].reverse()) {
    if (!takesSamplers(signature) || copies.has(signature)) continue;
    const paths = signature.parameters.map(({ type }, index) => {
      const path = `${copyCount}:${index}`;
      for (const slot of samplersIn(path, type)) textures.set(slot.name, textureOf(slot, textures.size, signature.at));
      return path;
    });
    copyFor(signature, paths);
  }

  return rewritten.flatMap((item): Statement | Statement[] => {
    if (!isTemplate(item)) return item;
    return [...(copies.get(item.signature)?.values() ?? [])].map(({ signature, body: copied = [] }) => ({
      ...item,
      signature,
      parameters: signature.parameters,
      body: item.body.length > 0 ? copied : [],
    }));
  });
}

/** The path of each combined sampler, by those of its halves and its type. */
function pairsOf(globals: readonly Variable[]): Map<string, string> {
  return new Map(
    globals.flatMap(({ name, type, halves }) => {
      if (!halves) return [];
      const [textures, states = ['']] = halves.map((half) => samplersIn(half.name, half.type).map((one) => one.name));
      return samplersIn(name, type).map((slot, index) => {
        const key = [slot.type.name, textures[Math.floor(index / states.length)], states[index % states.length]];
        return [key.join(), slot.name] as const;
      });
    }),
  );
}
