// What every target starts from: a valid stage, simplified, with its slots marked.
import type { ProductInfo } from '@biprism/device/backend';
import { markColorCode } from '../analyze/depth-slice.js';
import { markProducts } from '../analyze/products.js';
import { reachable, type Module } from '../analyze/reachable.js';
import type { Resources } from '../lower/resources.js';
import type { StageText } from '../print/text.js';
import { call, run, slotStatement } from '../tree/build.js';
import { isMatrix } from '../tree/data-types.js';
import type { Shader, Statement, Variable } from '../tree/tree.js';
import { visitExpressions } from '../tree/walk.js';
import { simplify } from './simplify.js';
import { stageInterface, type StageInterface } from './stage-interface.js';

export interface Prepared {
  readonly shader: Shader;
  readonly resources: Resources;
  readonly body: readonly Statement[];
  /** The globals that the body names. */
  readonly used: ReadonlySet<Variable>;
  /** Those that only a variant may name. */
  readonly kept: readonly Variable[];
  readonly io: StageInterface;
  /** Calls the user's `main`. */
  readonly run: Statement;
  readonly products: readonly ProductInfo[];
  /** The samplers that a fragment stage needs for its depth and its `discard`. */
  readonly depthSamplers: readonly number[];
}

export interface Printed extends StageText {
  readonly module: Module;
  /** The names that were free to choose. */
  readonly names: ReadonlySet<string>;
}

export function prepare(shader: Shader, lowered: readonly Statement[], resources: Resources): Prepared {
  const { stage, main } = shader;
  const simple = simplify(lowered, main);
  const used = new Set(reachable(simple, [main]).globals.map(({ variable }) => variable));
  const { body: marked, products } = stage === 'compute' ? { body: simple, products: [] } : markProducts(simple, main);
  const { body, needed } = stage === 'fragment' ? markColorCode(marked, main) : { body: marked, needed: used };

  // A variant works out a matrix from what it adds to the loose uniforms.
  let readsMatrix = false;
  for (const item of body)
    visitExpressions(item, (node) => (readsMatrix ||= node.kind === 'slot' && isMatrix(node.type)));
  const calling = run(call(main.at, main));
  return {
    ...{ shader, resources, body, used, products },
    kept: readsMatrix && resources.target === 'biprism' ? [resources.blocks[0]] : [],
    io:
      stage === 'compute'
        ? { inputs: [], outputs: [], before: [], after: [] }
        : stageInterface(shader, resources, used),
    run: needed ? calling : slotStatement(main.at, 'color', [calling]),
    depthSamplers: resources.textures.flatMap((texture, index) => (needed?.has(texture) ? index : [])),
  };
}
