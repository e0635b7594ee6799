// The shader code that unpacks an instance's record. Expressions are spelt so that GLSL ES and WGSL both read them.
import type { UniformInfo } from '@biprism/device';
import type { AutoUniform } from '../resources/auto-uniforms.js';

/**
 * A record is slots of four words. The first three hold the world matrix's axes, each with what a float loses of one
 * coordinate of the position. The fourth holds the position, then the fade. Uniform values follow.
 */
export const transformSlots = 4;

/** What an instanced program is told about the view, in this order, each as a `mat4`. */
export const viewUniforms = ['bp_view', 'bp_projection', 'bp_eye'];

export type Shape = Pick<UniformInfo, 'scalar' | 'columns' | 'rows'>;

export const floats = (columns: number, rows: number): Shape => ({ scalar: 'float', columns, rows });

export function typeName(wgsl: boolean, { scalar, columns, rows }: Shape): string {
  const letter = scalar === 'bool' ? 'u' : scalar[0];
  if (rows === 1) return wgsl ? `${letter}32` : letter === 'u' ? 'uint' : scalar;
  const shape = columns > 1 ? `mat${columns}x${rows}` : `vec${rows}`;
  return wgsl ? shape + letter : (letter === 'f' ? '' : letter) + shape;
}

/** A value that lies in the record from `word` on. */
export function unpack(wgsl: boolean, shape: Shape, word: number): string {
  const cast = shape.scalar !== 'float' ? '' : wgsl ? 'bitcast<f32>' : 'uintBitsToFloat';
  const scalar = typeName(wgsl, { ...shape, rows: 1 });
  const parts = Array.from({ length: shape.columns * shape.rows }, (_, i) => word + i).map(
    (at) => `${cast || scalar}(bp_slot${at >> 2}.${'xyzw'[at & 3]})`,
  );
  return `${typeName(wgsl, shape)}(${parts.join()})`;
}

const affine = (x: string, y: string, z: string, origin: string): string =>
  `mat4x4(vec4(${x},0.0),vec4(${y},0.0),vec4(${z},0.0),vec4(${origin},1.0))`;

/** Statements that work out a transform, ending in an assignment to `name`. */
export function transformCode(wgsl: boolean, name: string, kind: AutoUniform, rows: number): string {
  const vector = (id: string, value: string): string => `${wgsl ? 'let' : 'vec3'} bp_${id}=${value};`;
  const inView = kind !== 'model' && kind !== 'worldNormal';
  const turn = (value: string): string => (inView ? `bp_turn*${value}` : value);
  const turnColumns = [0, 1, 2].map((column) => `bp_uniforms.bp_view[${column}].xyz`);
  let code = inView ? `${wgsl ? 'let' : 'mat3'} bp_turn=mat3x3(${turnColumns.join()});` : '';
  code += [...'xyz'].map((axis, i) => vector(axis, turn(unpack(wgsl, floats(1, 3), 4 * i)))).join('');

  let value: string;
  if (kind.endsWith('Normal')) {
    // A flattened node has no inverse, but its cofactors still point the right way.
    const size = 'dot(bp_x,cross(bp_y,bp_z))';
    code += wgsl ? `let bp_k=select(1.0/${size},1.0,${size}==0.0);` : `float bp_k=${size}==0.0?1.0:1.0/${size};`;
    const [x, y, z] = ['y,bp_z', 'z,bp_x', 'x,bp_y'].map((pair) => `cross(bp_${pair})*bp_k`);
    value = rows === 3 ? `mat3x3(${x},${y},${z})` : affine(x, y, z, 'vec3(0.0)');
  } else {
    let origin = unpack(wgsl, floats(1, 3), 12);
    if (inView) {
      const low = `vec3(${[3, 7, 11].map((word) => unpack(wgsl, floats(1, 1), word)).join()})`;
      // The large parts must cancel first. `max` keeps a driver from regrouping the sum.
      origin = turn(`(max(${origin}-bp_uniforms.bp_eye[0].xyz,vec3(-3e38))+(${low}-bp_uniforms.bp_eye[1].xyz))`);
    }
    value = affine('bp_x', 'bp_y', 'bp_z', origin);
    if (kind === 'modelViewProjection') value = `bp_uniforms.bp_projection*${value}`;
  }
  return `{${code}${name}=${value};}`;
}

/**
 * Rewrites the products of a view and a model matrix to use `bp_modelView`, in which a far position has cancelled
 * already. The compiler loads each uniform into a name of its own, and brackets every product.
 */
export function joinViewAndModel(code: string, kindAt: (offset: number) => AutoUniform | undefined): string {
  const kinds = new Map<string, AutoUniform | undefined>();
  const load = /\b(_e\d+) ?= ?(?:bp_uniforms\.at(\d+)_\w*;)?/;
  const product = /\((?:\((_e\d+) ?\* ?(_e\d+)\)|(_e\d+)) ?\* ?(\(?)(_e\d+)(?=\)| ?\*)/;
  const either = new RegExp(`${load.source}|${product.source}`, 'g');
  let joined = '';
  let copied = 0;
  for (let match; (match = either.exec(code));) {
    const [, loaded, offset, left, paired, lone, bracket, model] = match as (string | undefined)[];
    if (loaded) kinds.set(loaded, offset ? kindAt(Number(offset)) : undefined);
    const view = kinds.get(paired ?? lone ?? '');
    if (kinds.get(model ?? '') === 'model' && (view === 'view' || view === 'viewProjection')) {
      const before = (left ? `${left}*` : '') + (view === 'view' ? '' : 'bp_uniforms.bp_projection*');
      joined += `${code.slice(copied, match.index)}(${before}${bracket}bp_modelView`;
      copied = either.lastIndex;
    } else {
      // The product that is wanted may start inside this one.
      either.lastIndex = match.index + 1;
    }
  }
  return joined + code.slice(copied);
}
