// Each texture function becomes one of the few that both targets have, on a separate texture and sampler.
// A 1D texture is a 2D one that is one texel high, and a rectangle is a 2D one that is addressed in texels.
import { fail } from '../source/report.js';
import { code } from '../tree/build.js';
import { axesOf, textureFunction, type TextureFunction } from '../tree/builtin-functions.js';
import { numeric, typeName, type NumericType, type SamplerType } from '../tree/data-types.js';
import { evaluate } from '../evaluate/evaluate.js';
import { converts } from '../tree/infer.js';
import { noOverload } from '../parse/call.js';
import type { Expression, ExpressionOf, Shader, Statement } from '../tree/tree.js';
import { everywhere, mapExpressions, type Rewrite } from '../tree/walk.js';
import { Helpers } from './helpers.js';
import { gather } from './texture-gather.js';

export const textureName = (index: number): string => `bp_t${index}`;

const prefixOf = ({ sample }: SamplerType): string => (sample === 'int' ? 'i' : sample === 'uint' ? 'u' : '');
const shapeOf = ({ dimension, arrayed }: SamplerType): string =>
  (dimension === '3D' || dimension === 'Cube' ? dimension : '2D') + (arrayed ? 'Array' : '');
const shadowOf = ({ sample }: SamplerType): string => (sample === 'shadow' ? 'Shadow' : '');

export function declareTexture(index: number, type: SamplerType): string {
  const binding = (offset: number): string => `layout(set = 1, binding = ${2 * index + offset}) uniform highp`;
  const name = textureName(index);
  return `${binding(0)} ${prefixOf(type)}texture${shapeOf(type)} ${name}_image; ${binding(1)} sampler${shadowOf(type)} ${name}_sampler;`;
}

/** A call's arguments, by their meaning. */
interface Call extends TextureFunction {
  readonly node: ExpressionOf<'builtin'>;
  readonly type: SamplerType;
  readonly texture: string;
  /** The texture and the sampler, combined. */
  readonly pair: string;
  readonly place?: Expression;
  readonly lod?: Expression;
  readonly gradients: readonly Expression[];
  readonly shift?: Expression;
  readonly bias?: Expression;
}

export function lowerTextureCalls(body: readonly Statement[], shader: Shader): Statement[] {
  const helpers = new Helpers('i');
  const lowerCall: Rewrite = (node) => {
    const form = node.kind === 'builtin' && textureFunction(node.name);
    if (!form || node.operands.some(({ type }) => !type)) return node;
    if (form.action === 'gather') return gather(node, lowerCall, helpers);
    const call = readCall(node, form, shader);
    if (call.action === 'size') return size(call, helpers);
    if (call.action === 'fetch') return fetch(call);
    const result = sample(call, helpers);
    return call.samplerName && call.type.sample === 'shadow'
      ? code(node.at, node.type)`vec4(vec3(${result}), 1.0)`
      : result;
  };
  const rewrite = everywhere(lowerCall);
  return helpers.map(body, (item) => mapExpressions(item, rewrite));
}

/** Checks the arguments here, as glslang sees them only after they are reshaped. */
function readCall(node: ExpressionOf<'builtin'>, form: TextureFunction, { stage, dialect }: Shader): Call {
  const refuse = (): never => fail('glsl/no-overload', noOverload(node.name, node.operands), node.at);
  const [first, ...rest] = node.operands;
  if (first?.kind !== 'variable' || first.type?.kind !== 'sampler') return refuse();
  const { type } = first;
  const take = (scalar: 'float' | 'int', ...sizes: number[]): Expression => {
    const given = rest.shift() ?? refuse();
    const fits = sizes
      .map((rows) => numeric(scalar, rows))
      .some((to) => (dialect.es ? given.type === to : converts(given.type!, to)));
    return fits ? given : refuse();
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
  const shift = form.offset ? take('int', axes) : undefined;
  const biased = rest.length > 0 && form.action === 'sample' && !form.level && !rectangle && stage === 'fragment';
  const bias = biased ? take('float', 1) : undefined;
  if (rest.length > 0) refuse();
  if (shift && form.action === 'fetch' && !evaluate(shift))
    fail('glsl/not-constant', `the offset of '${node.name}' must be a constant expression`, shift.at);
  const texture = first.variable.glsl;
  const pair = `${prefixOf(type)}sampler${shapeOf(type)}${shadowOf(type)}(${texture}_image, ${texture}_sampler)`;
  return { ...form, node, type, texture, pair, place, lod, gradients, shift, bias };
}

// The helpers named `layers` and `nearest` have stand-in bodies. translate/intrinsics.ts writes the real ones.

function size({ node, type, texture, pair, lod }: Call, helpers: Helpers): Expression {
  const glsl = code(node.at, node.type);
  const extent = glsl`textureSize(${pair}, ${lod ?? 0})`;
  if (!type.arrayed) return type.dimension === '1D' ? glsl`${extent}.x` : extent;
  const layers = helpers.need(
    `layers ${texture}`,
    node.at,
    (name) => `int ${name}() { return textureSize(${pair}, 0).x; }`,
  );
  return type.dimension === '1D'
    ? glsl`ivec2(${extent}.x, ${layers}())`
    : glsl`ivec3(${extent}.x, ${extent}.y, ${layers}())`;
}

function fetch({ node, type, pair, place, lod, shift }: Call): Expression {
  const glsl = code(node.at, node.type);
  let texel = place!;
  if (shift)
    texel = type.arrayed ? glsl`(${texel} + ivec${axesOf(type) + 1}(${shift}, 0))` : glsl`(${texel} + ${shift})`;
  if (type.dimension === '1D') texel = type.arrayed ? glsl`ivec3(${texel}, 0).xzy` : glsl`ivec2(${texel}, 0)`;
  return glsl`texelFetch(${pair}, ${texel}, ${lod ?? 0})`;
}

function sample(call: Call, helpers: Helpers): Expression {
  const { node, type, pair } = call;
  const glsl = code(node.at, node.type);
  let place = coordinate(call, helpers);
  if (type.arrayed) {
    // naga would truncate the layer, where GLSL rounds it.
    const vector = type.sample === 'shadow' ? 'vec4' : 'vec3';
    const write = (name: string): string => `${vector} ${name}(${vector} p) { p.z = floor(p.z + 0.5); return p; }`;
    place = glsl`${helpers.need(`roundLayer ${vector}`, node.at, write)}(${place})`;
  }
  const widen = (value: Expression, vector: string): Expression =>
    type.dimension === '1D' ? glsl`${vector}(${value}, 0)` : value;
  let shift = call.shift && widen(call.shift, 'ivec2');
  if (shift && type.arrayed && type.sample === 'shadow') {
    // GLSL ES has no `textureOffset` for these.
    const size = `textureSize(${pair}, 0)`;
    place = glsl`(${place} + vec4(vec2(${shift}) / vec2(${size}.x, ${size}.y), 0.0, 0.0))`;
    shift = undefined;
  }
  if (prefixOf(type)) return sampleIntegers(call, place, shift, helpers);

  let name = `texture${call.level ?? ''}`;
  let level = call.lod ? [call.lod] : call.gradients.map((gradient) => inUnits(call, widen(gradient, 'vec2')));
  let { bias } = call;
  if (type.sample === 'shadow' && (call.level || bias)) {
    // WGSL compares only at the implicit level, or at level 0.
    const flat = shapeOf(type) === '2D' && call.level;
    [name, level, bias] = [flat ? 'textureLod' : 'texture', flat ? [glsl`0.0`] : [], undefined];
  }
  const rest = [place, ...level, shift, bias].filter((argument) => argument !== undefined);
  return glsl`${name}${shift ? 'Offset' : ''}(${pair}, ${rest})`;
}

/** The coordinate as the 2D, array, 3D or cube texture takes it, with any reference value last. */
function coordinate(call: Call, helpers: Helpers): Expression {
  const { node, type } = call;
  const glsl = code(node.at);
  const shadow = type.sample === 'shadow';
  let place = call.place!;
  if (call.projective) {
    const { rows } = place.type as NumericType;
    const write = (name: string): string => `vec${rows} ${name}(vec${rows} p) { return p / p[${rows - 1}]; }`;
    place = glsl`${helpers.need(`project ${rows}`, node.at, write)}(${place}).${'xyz'.slice(0, shadow ? 3 : axesOf(type))}`;
  }
  if (type.dimension === '2DRect' && shadow) return glsl`(${place} / vec3(textureSize(${call.pair}, 0), 1.0))`;
  if (type.dimension !== '1D') return inUnits(call, place);
  if (shadow) return glsl`vec4(${place}, 0.5).${type.arrayed ? 'xwyz' : 'xwz'}`;
  return type.arrayed ? glsl`vec3(${place}, 0.5).xzy` : glsl`vec2(${place}, 0.5)`;
}

function inUnits({ node, type, pair }: Call, value: Expression): Expression {
  return type.dimension === '2DRect' ? code(node.at)`(${value} / vec2(textureSize(${pair}, 0)))` : value;
}

/** WGSL cannot sample integers, but it can gather them, which keeps the sampler's wrapping. */
function sampleIntegers(call: Call, place: Expression, shift: Expression | undefined, helpers: Helpers): Expression {
  const { node, type, texture, pair } = call;
  if (type.dimension === 'Cube' || call.level === 'Grad') {
    fail('unsupported/feature', `'${node.name}' of ${typeName(type)} is not supported`, node.at, [
      'WebGPU cannot sample integer textures',
    ]);
  }
  const glsl = code(node.at, node.type);
  const rows = shapeOf(type) === '2D' ? 2 : 3;
  const write = (name: string): string =>
    `${prefixOf(type)}vec4 ${name}(const vec${rows} bp_place, const float bp_level, const ivec${rows} bp_shift) { return texelFetch(${pair}, bp_shift, 0); }`;
  const offset = !shift ? glsl`ivec${rows}(0)` : type.arrayed ? glsl`ivec3(${shift}, 0)` : shift;
  return glsl`${helpers.need(`nearest ${texture}`, node.at, write)}(${place}, ${call.lod ?? '0.0'}, ${offset})`;
}
