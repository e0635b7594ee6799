// WGSL keeps a texture apart from its sampler, and takes a layer and a reference depth as arguments of their own.
import type { Helpers } from '../lower/helpers.js';
import { quote } from '../parse/quote.js';
import {
  assignment,
  builtin,
  call,
  construct,
  converted,
  declaration,
  definition,
  jump,
  literal,
  once,
  parameterOf,
  swizzle,
  use,
  variableOf,
} from '../tree/build.js';
import { axesOf, textureFunction } from '../tree/builtin-functions.js';
import { numeric, range, type SamplerType } from '../tree/data-types.js';
import type { Expression, ExpressionOf, Statement, Variable } from '../tree/tree.js';
import { rootVariable } from '../tree/walk.js';

const [int, uint] = [numeric('int'), numeric('uint')];

/** A call's texture, with what can be asked of it. */
class Texture {
  readonly type: SamplerType;
  readonly variable: Variable;
  readonly axes: string;

  constructor(
    readonly node: Expression,
    private readonly sizes: Map<Variable, Statement>,
  ) {
    this.type = node.type as SamplerType;
    this.variable = rootVariable(node)!;
    this.axes = 'xyz'.slice(0, axesOf(this.type));
  }

  ask(name: string, type: Expression['type'], ...operands: readonly Expression[]): Expression {
    return builtin(this.node.at, name, type, [this.node, ...operands]);
  }

  size(level: Expression): Expression {
    const type = numeric('uint', this.type.dimension === '3D' ? 3 : 2);
    if (level.kind !== 'literal' || level.value !== 0) return this.ask('textureDimensions', type, level);
    const { variable, sizes } = this;
    if (!sizes.has(variable))
      sizes.set(
        variable,
        assignment(variableOf(variable.at, `${variable.name}_size`, type), this.ask('textureDimensions', type)),
      );
    return sizes.get(variable)!.expressions[0].operands[0];
  }

  /** The coordinate, then the layer if there is one. */
  split(place: Expression): Expression[] {
    return [swizzle(place, this.axes), ...(this.type.arrayed ? [converted(swizzle(place, 'z'), int)] : [])];
  }
}

export class TextureCalls {
  /** Each asks once, before `main`, for the size of a texture's first level. A fetch in a loop would ask each time. */
  readonly sizes = new Map<Variable, Statement>();
  private readonly samplers = new Map<Variable, Variable>();

  /** @param derivatives Whether the stage has them. Without, the implicit level is 0. */
  constructor(
    private readonly helpers: Helpers,
    private readonly derivatives: boolean,
    /** Says which textures the device fills and addresses itself. */
    private readonly isOurs: (texture: Variable) => boolean,
  ) {}

  lower(node: ExpressionOf<'builtin'>): Expression | undefined {
    const form = node.operands[0]?.type?.kind === 'sampler' && textureFunction(node.name);
    if (!form) return undefined;
    const [first, place, ...rest] = node.operands;
    const texture = new Texture(first, this.sizes);
    const { type } = texture;
    if (form.action === 'size') {
      const layers = type.arrayed ? [texture.ask('textureNumLayers', uint)] : [];
      return construct(node.type!, texture.size(place), ...layers);
    }
    if (form.action === 'fetch') return this.fetch(node, texture);
    if (type.sample === 'int' || type.sample === 'uint') return this.nearest(node, texture);

    const shift = form.offset ? rest.splice(form.level === 'Grad' ? 2 : form.level ? 1 : 0, 1) : [];
    const atFirstLevel = !form.level && !this.derivatives;
    const sampler = this.samplerOf(texture);
    const sample = (whole: Expression): Expression => {
      const where = [sampler, ...texture.split(whole)];
      if (type.sample === 'shadow') {
        const depth = swizzle(whole, type.arrayed || type.dimension === 'Cube' ? 'w' : 'z');
        return texture.ask(
          `textureSampleCompare${form.level || atFirstLevel ? 'Level' : ''}`,
          node.type,
          ...where,
          depth,
          ...shift,
        );
      }
      const level = atFirstLevel ? [literal(node.at, 'float', 0)] : rest;
      const suffix =
        form.level === 'Grad' ? 'Grad' : form.level || atFirstLevel ? 'Level' : rest.length > 0 ? 'Bias' : '';
      return texture.ask(`textureSample${suffix}`, node.type, ...where, ...level, ...shift);
    };
    return type.arrayed || type.sample === 'shadow' ? once('place', place, sample) : sample(place);
  }

  private samplerOf({ variable, type }: Texture): Expression {
    const { at, name, binding } = variable;
    if (!this.samplers.has(variable))
      this.samplers.set(
        variable,
        variableOf(at, `${name}_sampler`, { ...type, part: 'sampler' }, { storage: 'uniform', binding }),
      );
    return use(this.samplers.get(variable)!);
  }

  /** WebGL2 gives zero outside the texture, and WGSL any texel. */
  private fetch({ at, type, operands: [, given, lod] }: Expression, texture: Texture): Expression {
    if (this.isOurs(texture.variable)) return texture.ask('textureLoad', type, given, lod);
    const atFirstLevel = lod.kind === 'literal' && lod.value === 0;
    const signature = this.helpers.need(['fetch', texture.variable, atFirstLevel], () => {
      const glsl = quote(at).expression;
      const parameters = [
        parameterOf(at, 'place', given.type!),
        ...(atFirstLevel ? [] : [parameterOf(at, 'level', int)]),
      ];
      const [place, level = lod] = parameters.map(use);
      const size = texture.size(level);
      let inside = glsl`all(lessThan(${size.type!}(${swizzle(place, texture.axes)}), ${size}))`;
      if (texture.type.arrayed) inside = glsl`${inside} && uint(${place}.z) < ${texture.ask('textureNumLayers', uint)}`;
      if (!atFirstLevel) inside = glsl`${inside} && uint(${level}) < ${texture.ask('textureNumLevels', uint)}`;
      const texel = texture.ask('textureLoad', type, ...texture.split(place), level);
      const result = builtin(at, 'select', type, [glsl`${type!}(0)`, texel, inside]);
      return definition(at, `fetch_${texture.variable.name}`, [jump(at, 'return', result)], {
        returns: type,
        parameters,
      });
    });
    return call(at, signature, atFirstLevel ? [given] : [given, lod]);
  }

  /** WGSL cannot sample integers, but it can gather them, which keeps the sampler's wrapping. */
  private nearest({ at, type, operands: [, given, lod, offset] }: Expression, texture: Texture): Expression {
    const rows = texture.axes.length;
    const signature = this.helpers.need(['nearest', texture.variable], () => {
      const glsl = quote(at);
      const vector = numeric('float', rows);
      const parameters = [
        parameterOf(at, 'place', given.type!),
        parameterOf(at, 'level', numeric('float')),
        parameterOf(at, 'shift', numeric('int', rows)),
      ];
      const [place, level, shift] = parameters.map(use);
      const [mip, size, texel] = [
        variableOf(at, 'mip', int),
        variableOf(at, 'size', vector),
        variableOf(at, 'texel', vector),
      ];
      const layer = texture.type.arrayed
        ? [glsl.expression`clamp(int(${place}.z), 0, int(${texture.ask('textureNumLayers', uint)}) - 1)`]
        : [];
      // A gather at a texel's far corner has that texel last. It reads only level 0 of a flat texture.
      const corner = glsl.expression`(${texel} + 1.0) / ${size}`;
      const gathered = range(4).map((component) =>
        swizzle(
          builtin(at, 'textureGather', type, [
            literal(at, 'int', component),
            texture.node,
            this.samplerOf(texture),
            corner,
            ...layer,
          ]),
          'w',
        ),
      );
      const clamped = glsl.expression`ivec${rows}(clamp(${texel}, ${vector}(0.0), ${size} - 1.0))`;
      const body = [
        declaration(
          mip,
          glsl.expression`clamp(int(${level} + 0.5), 0, int(${texture.ask('textureNumLevels', uint)}) - 1)`,
        ),
        declaration(size, converted(texture.size(use(mip)), vector)),
        declaration(texel, glsl.expression`floor(${swizzle(place, texture.axes)} * ${size}) + ${vector}(${shift})`),
        ...(rows === 3 ? [] : glsl.statements`if (${mip} == 0) return ${construct(type!, ...gathered)};`),
        jump(at, 'return', texture.ask('textureLoad', type, clamped, ...layer, use(mip))),
      ];
      return definition(at, `nearest_${texture.variable.name}`, body, { returns: type, parameters });
    });
    return call(at, signature, [given, lod, offset ?? construct(numeric('int', rows), literal(at, 'int', 0))]);
  }
}
