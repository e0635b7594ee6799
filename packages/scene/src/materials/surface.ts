import type { CompiledProgram, RenderState } from '@biprism/device';
import { fail } from '@biprism/device/backend';
import type { ReadonlyVec3 } from 'gl-matrix';
import { Material, type MaterialOptions, type UniformValue } from '../index.js';

/** What every ready material takes. Here `cull` is `back` by default. Colours are linear light. */
export interface SurfaceOptions extends RenderState, Pick<MaterialOptions, 'name' | 'attributes'> {
  /** Default white. */
  readonly color?: ReadonlyVec3;
  /** Default 1. Below 1, `blend` is `alpha` by default. */
  readonly opacity?: number;
  /** Multiplies colour and opacity by the geometry's `color` attribute. Default `false`. */
  readonly vertexColors?: boolean;
  /** Writes linear light rather than sRGB. Default: into a float or `-srgb` render target. */
  readonly linearOutput?: boolean;
}

/** What every lit material takes. */
export interface LitOptions extends SurfaceOptions {
  /** Light of its own. Default black. */
  readonly emissive?: ReadonlyVec3;
}

type IsGiven = (name: string) => boolean;

/** `@biprism/scene/lighting` puts its programs here, so that a page without it ships none of them. */
export const fullLighting: { programFor?(basic: CompiledProgram, isGiven: IsGiven): CompiledProgram | undefined } = {};

/** Sorts flat options into the program's uniforms and the material's settings. */
export abstract class SurfaceMaterial extends Material {
  /** @internal */
  constructor(program: CompiledProgram, { vertexColors, attributes, ...options }: SurfaceOptions) {
    const { blocks, samplers } = program.reflection;
    const declared = [...blocks[0].members, ...samplers].map(({ name }) => name);
    const uniforms: Record<string, UniformValue> = {};
    const settings: Record<string, unknown> = { cull: 'back', blend: (options.opacity ?? 1) < 1 && 'alpha' };
    for (const [name, value] of Object.entries(options)) {
      if (value === undefined) continue;
      if (declared.includes(name)) uniforms[name] = value as UniformValue;
      else if (/map$/i.test(name))
        fail('option/unknown', 'Material', `${program.name} has no "${name}". Use a Textured material that has.`);
      else settings[name] = value;
    }
    if (settings.blend) uniforms.blended = true;
    const vertexColor = vertexColors ? 'color' : [1, 1, 1, 1];
    const tinted = program.reflection.attributes.some(({ name }) => name === 'vertexColor');
    super({ ...settings, program, uniforms, attributes: { ...(tinted && { vertexColor }), ...attributes } });
  }

  override programFor(isGiven: IsGiven, basic = this.program): CompiledProgram {
    return (isGiven('lightTable') && fullLighting.programFor?.(this.program, isGiven)) || basic;
  }

  override update(changes: Parameters<Material['update']>[0]): this {
    super.update(changes);
    if ('blend' in changes) this.uniforms.set('blended', !!changes.blend);
    return this;
  }
}
