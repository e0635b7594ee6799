import type { CompiledProgram, RenderState } from '@biprism/device';
import { describe } from '@biprism/device/backend';
import { Mesh, type Geometry, type MeshOptions } from '../index.js';
import { SurfaceMaterial } from '../materials/surface.js';
import { checkNames } from './checks.js';

/** What every set of impostors takes: a mesh's place and order, and some of a material's render state. */
export interface ImpostorOptions
  extends
    Omit<MeshOptions, 'uniforms' | 'attributeSet'>,
    Pick<RenderState, 'blend' | 'depthTest' | 'depthWrite' | 'depthRange' | 'stencil' | 'colorMask'> {
  /** Writes linear light rather than sRGB, for a float or `-srgb` render target. Default `false`. */
  readonly linearOutput?: boolean;
}

/** @internal How one kind of set is drawn. */
export interface CardLook {
  readonly program: CompiledProgram;
  /** The options that the kind has beside the common ones. */
  readonly ownOptions: readonly string[];
  /** Uniforms, and defaults for the material's settings. */
  readonly values?: object;
}

const nodeOptions = ['name', 'position', 'rotation', 'scale', 'visible', 'drawOrder', 'layers'];
const materialOptions = ['blend', 'depthTest', 'depthWrite', 'depthRange', 'stencil', 'colorMask', 'linearOutput'];

class CardMaterial extends SurfaceMaterial {}

/** A mesh whose geometry brings its own instances: a card for each of its records. Any material may draw them. */
export abstract class CardMesh extends Mesh {
  /** @internal */
  declare readonly title: string;

  /** @internal */
  constructor(title: string, geometry: Geometry, look: CardLook, options: ImpostorOptions) {
    checkNames(describe(title, options.name), 'option', options, [
      ...nodeOptions,
      ...materialOptions,
      ...look.ownOptions,
    ]);
    const given = Object.entries(options).filter(
      ([key, value]) => materialOptions.includes(key) && value !== undefined,
    );
    const settings = { name: options.name, cull: 'none' as const, ...look.values, ...Object.fromEntries(given) };
    super(geometry, new CardMaterial(look.program, settings), options);
    this.title = title;
  }

  /** @internal */
  override get [Symbol.toStringTag](): string {
    return this.title ?? 'Impostors';
  }
}
