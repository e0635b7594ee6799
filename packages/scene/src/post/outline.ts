import type { ReadonlyVec3 } from 'gl-matrix';
import { Material, type SceneNode, type UniformValues } from '../index.js';
import { onSelect } from '../techniques/on-select.js';
import { Effect, readyOptions, settingOf } from './effect.js';
import rows from './generated/outline-rows.js';
import program from './generated/outline.js';
import { asDepthPass, type PostFrame } from './post-frame.js';

/** What an `Outline` takes. `color` and `width` are uniforms. */
export interface OutlineOptions {
  readonly selection?: Iterable<SceneNode>;
  /** Linear red, green and blue. Default orange. */
  readonly color?: ReadonlyVec3;
  /** In the canvas's pixels. Default 3. */
  readonly width?: number;
}

const translucentToo = { depthWrite: true };

/**
 * Draws a line around some nodes and all that is below them, also where others hide them.
 *
 * @example
 * const outline = new Outline({ width: 2 });
 * outline.selection = [hit.mesh];
 */
export class Outline extends Effect {
  selection: Iterable<SceneNode>;
  readonly #rows = new Material({ program: rows, name: rows.name });

  constructor({ selection = [], ...options }: OutlineOptions = {}) {
    super(readyOptions(program, options));
    this.selection = selection;
  }

  /** @internal */
  override addPasses(frame: PostFrame): UniformValues {
    const selected = new Set<SceneNode>();
    for (const node of this.selection) node.traverse((each) => void selected.add(each));
    const mask = frame.pool.take({ color: [], depth: 'depth24plus-stencil8' });
    for (const [index, source] of frame.sources.entries()) {
      const own = {
        state: translucentToo,
        clear: index === 0 ? 'all' : 'none',
        reuseCulling: false,
        depthTest: true,
      } as const;
      const pass = { ...asDepthPass(source, mask, 'selection'), ...own };
      if (selected.size === 0) pass.layers = 0;
      frame.passes.push(
        onSelect(pass, (view) => {
          for (const { meshes } of view.batches) for (const mesh of meshes) if (!selected.has(mesh)) view.hide(mesh);
        }),
      );
    }
    const target = frame.pool.take({ color: 'r8unorm' });
    frame.draw(this.#rows, { depth: mask.depth, width: settingOf(this, 'width') }, target);
    return { rows: target.colors[0] };
  }
}
