// Each texture function becomes one that GLSL ES 3.00 has and WGSL can match, on a 2D, array, 3D or cube texture.
// A 1D texture is a 2D one that is one texel high, and a rectangle is a 2D one that is addressed in texels.
import { evaluate } from '../evaluate/evaluate.js';
import { quote } from '../parse/quote.js';
import { fail } from '../source/report.js';
import { builtin, call as callOf, constant, converted, literal, swizzle } from '../tree/build.js';
import { axesOf, noOverload, textureFunction, type TextureFunction } from '../tree/builtin-functions.js';
import { builtinType, numeric, typeName, withScalar, type NumericType, type SamplerType } from '../tree/data-types.js';
import { converts } from '../tree/infer.js';
import type { Expression, ExpressionOf, Shader, Statement } from '../tree/tree.js';
import { everywhere, mapExpressions, type Rewrite } from '../tree/walk.js';
import { Helpers } from './helpers.js';
import { gather } from './texture-gather.js';

const holdsIntegers = ({ sample }: SamplerType): boolean => sample === 'int' || sample === 'uint';

/** The sampler that a target declares for one of the user's. */
export function targetSampler({ name }: SamplerType): SamplerType {
  return builtinType(name.replace(/1D|2DRect/, '2D')) as SamplerType;
}

/** A call's arguments, by their meaning. */
interface Call extends TextureFunction {
  readonly node: ExpressionOf<'builtin'>;
  /** As the user declared it. */
  readonly type: SamplerType;
  readonly texture: Expression;
  readonly place?: Expression;
  readonly lod?: Expression;
  readonly gradients: readonly Expression[];
  readonly shift?: Expression;
  readonly bias?: Expression;
}

export function lowerTextureCalls(body: readonly Statement[], shader: Shader): Statement[] {
  const helpers = new Helpers();
  const lowerCall: Rewrite = (node) => {
    const form = node.kind === 'builtin' && textureFunction(node.name);
    if (!form || node.operands.some(({ type }) => !type)) return node;
    if (form.action === 'gather') return gather(node, lowerCall, helpers);
    const call = readCall(node, form, shader);
    if (call.action === 'size') return size(call);
    if (call.action === 'fetch') return fetch(call);
    const result = sample(call, helpers);
    return call.samplerName && call.type.sample === 'shadow'
      ? quote(node.at).expression`vec4(vec3(${result}), 1.0)`
      : result;
  };
  const rewrite = everywhere(lowerCall);
  return [...body.map((item) => mapExpressions(item, rewrite)), ...helpers.functions];
}

/** Checks the arguments here, as glslang sees them only after they are reshaped. */
function readCall(node: ExpressionOf<'builtin'>, form: TextureFunction, { stage, dialect, drawsKernel }: Shader): Call {
  const refuse = (): never => fail('glsl/no-overload', noOverload(node.name, node.operands), node.at);
  const [first, ...rest] = node.operands;
  if (first?.kind !== 'variable' || first.type?.kind !== 'sampler') return refuse();
  const { type } = first;
  const take = (scalar: 'float' | 'int', ...sizes: number[]): Expression => {
    const given = rest.shift() ?? refuse();
    const fits = sizes
      .map((rows) => numeric(scalar, rows))
      .some((to) => (dialect.es ? given.type === to : converts(given.type!, to)));
    return fits ? converted(given, withScalar(given.type as NumericType, scalar)) : refuse();
  };
  const axes = axesOf(type);
  const shadow = type.sample === 'shadow';
  const [cube, rectangle] = [type.dimension === 'Cube', type.dimension === '2DRect'];
  const coordinates = shadow ? Math.max(3, axes + Number(type.arrayed) + 1) : axes + Number(type.arrayed);
  if (form.samplerName && form.samplerName !== type.name) refuse();
  if ((form.projective && (cube || type.arrayed)) || (form.offset && cube) || (form.level === 'Lod' && rectangle))
    refuse();
  if (form.action === 'fetch' && (cube || shadow)) refuse();

  let place;
  if (form.action === 'fetch') place = take('int', coordinates);
  else if (form.action === 'sample')
    place = form.projective ? take('float', 4, shadow ? 4 : axes + 1) : take('float', coordinates);
  const lod =
    form.level === 'Lod' ? take('float', 1) : form.action !== 'sample' && !rectangle ? take('int', 1) : undefined;
  const gradients = form.level === 'Grad' ? [take('float', axes), take('float', axes)] : [];
  const offset = form.offset ? take('int', axes) : undefined;
  const biased = rest.length > 0 && form.action === 'sample' && !form.level && !rectangle && stage === 'fragment';
  const bias = biased ? take('float', 1) : undefined;
  if (rest.length > 0) refuse();
  const steps = offset && evaluate(offset);
  if (offset && !steps)
    fail('glsl/not-constant', `the offset of '${node.name}' must be a constant expression`, offset.at);
  // glslang checks its range. A fetch adds it to the place, and so has as many components as that.
  const rows = form.action === 'fetch' ? coordinates : Math.max(2, axes);
  const shift = steps && constant(offset.at, numeric('int', rows), [...steps, 0, 0]);
  const call = {
    ...form,
    node,
    type,
    texture: { ...first, type: targetSampler(type) },
    place,
    lod,
    gradients,
    shift,
    bias,
  };
  return drawsKernel && form.action === 'sample' && !form.level
    ? { ...call, level: 'Lod', lod: literal(node.at, 'float', 0) }
    : call;
}

function extent({ node: { at }, texture }: Pick<Call, 'node' | 'texture'>, lod?: Expression): Expression {
  return quote(at).expression`textureSize(${texture}, ${lod ?? 0})`;
}

function size(call: Call): Expression {
  const whole = extent(call, call.lod);
  return call.type.dimension === '1D' ? swizzle(whole, call.type.arrayed ? 'xz' : 'x') : whole;
}

function fetch({ node, type, texture, place, lod, shift }: Call): Expression {
  const glsl = quote(node.at).expression;
  let texel = shift ? glsl`${place!} + ${shift}` : place!;
  if (type.dimension === '1D') texel = type.arrayed ? glsl`ivec3(${texel}, 0).xzy` : glsl`ivec2(${texel}, 0)`;
  return glsl`texelFetch(${texture}, ${texel}, ${lod ?? 0})`;
}

function sample(call: Call, helpers: Helpers): Expression {
  const { node, type, texture } = call;
  const { at } = node;
  const glsl = quote(at).expression;
  const shadow = type.sample === 'shadow';
  let place = coordinate(call, helpers);
  let { shift, bias, level: form } = call;
  if (type.arrayed) {
    // The APIs leave it to the GPU which way a half rounds.
    const vector = place.type!;
    const round = helpers.need(['roundLayer', vector], () => {
      return quote(at).function('roundLayer')`${vector} f(${vector} p) { p.z = floor(p.z + 0.5); return p; }`;
    });
    place = callOf(at, round, [place]);
  }
  if (shift && type.arrayed && shadow) {
    // GLSL ES has no `textureOffset` for these.
    place = glsl`${place} + vec4(vec2(${shift}) / vec2(${extent(call)}.xy), 0.0, 0.0)`;
    shift = undefined;
  }
  const widen = (gradient: Expression): Expression =>
    type.dimension === '1D' ? glsl`vec2(${gradient}, 0.0)` : gradient;
  let level = call.lod ? [call.lod] : call.gradients.map((gradient) => inUnits(call, widen(gradient)));
  const first = [literal(at, 'float', 0)];
  if (holdsIntegers(type)) {
    if (type.dimension === 'Cube' || form === 'Grad') {
      const notes = ['WebGPU cannot sample integer textures'];
      fail('unsupported/feature', `'${node.name}' of ${typeName(type)} is not supported`, at, notes);
    }
    [form, level, bias] = ['Lod', form ? level : first, undefined];
  } else if (shadow) {
    // WGSL compares only at the implicit level, or at level 0.
    const flat = form && type.dimension !== 'Cube' && !type.arrayed;
    [form, level, bias] = flat ? ['Lod', first, undefined] : [undefined, [], undefined];
  }
  const operands = [texture, place, ...level, shift, bias].filter((operand) => operand !== undefined);
  return builtin(at, `texture${form ?? ''}${shift ? 'Offset' : ''}`, shadow ? numeric('float') : node.type, operands);
}

/** The coordinate as the 2D, array, 3D or cube texture takes it, with any reference value last. */
function coordinate(call: Call, helpers: Helpers): Expression {
  const { node, type } = call;
  const { at } = node;
  const glsl = quote(at).expression;
  const shadow = type.sample === 'shadow';
  let place = call.place!;
  if (call.projective) {
    const vector = place.type as NumericType;
    const project = helpers.need(['project', vector], () => {
      return quote(at).function('project')`${vector} f(${vector} p) { return p / p.${'xyzw'[vector.rows - 1]}; }`;
    });
    place = swizzle(callOf(at, project, [place]), 'xyz'.slice(0, shadow ? 3 : axesOf(type)));
  }
  if (type.dimension === '2DRect' && shadow) return glsl`${place} / vec3(${extent(call)}, 1.0)`;
  if (type.dimension !== '1D') return inUnits(call, place);
  if (shadow) return glsl`vec4(${place}, 0.5).${type.arrayed ? 'xwyz' : 'xwz'}`;
  return type.arrayed ? glsl`vec3(${place}, 0.5).xzy` : glsl`vec2(${place}, 0.5)`;
}

function inUnits(call: Call, value: Expression): Expression {
  return call.type.dimension === '2DRect' ? quote(call.node.at).expression`${value} / vec2(${extent(call)})` : value;
}
