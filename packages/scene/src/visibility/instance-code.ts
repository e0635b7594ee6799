// The shader code that unpacks an instance's record. Expressions are spelt so that GLSL ES and WGSL both read them.
import type { UniformInfo } from '@biprism/device';
import { autoBinding, type AutoBinding } from '../resources/auto-uniforms.js';

/**
 * A record is slots of four words. The first three hold the world matrix's axes, each with what a float loses of one
 * coordinate of the position. The fourth holds the position, then the fade. Uniform values follow.
 */
export const transformSlots = 4;

export type Shape = Pick<UniformInfo, 'scalar' | 'columns' | 'rows'>;

export const floats = (columns: number, rows: number): Shape => ({ scalar: 'float', columns, rows });

const affine = (x: string, y: string, z: string, origin: string): string =>
  `mat4x4(vec4(${x},0.0),vec4(${y},0.0),vec4(${z},0.0),vec4(${origin},1.0))`;

/** Gathers what one stage gains, in one language. */
export class StageCode {
  /** The uniforms that the code reads, each a `mat4`. */
  static uniforms(): AutoBinding[] {
    return [autoBinding('bp_view', 'view'), autoBinding('bp_projection', 'projection'), autoBinding('bp_eye', 'eye')];
  }

  globals = '';
  /** What runs before the user's code. */
  start = '';
  /** The slots of the record that it reads. */
  readonly slots = new Set<number>();

  /** @param record The name of the record's slots, without their numbers. */
  constructor(
    readonly wgsl: boolean,
    private readonly record: string,
  ) {}

  type({ scalar, columns, rows }: Shape): string {
    const { wgsl } = this;
    const [letter, word] = [scalar[0], scalar === 'bool' ? scalar : `${scalar[0]}32`];
    if (rows === 1) return wgsl ? word : scalar;
    const shape = columns > 1 ? `mat${columns}x${rows}` : `vec${rows}`;
    return wgsl ? `${shape}<${word}>` : (letter === 'f' ? '' : letter) + shape;
  }

  declare(name: string, shape: Shape): void {
    this.globals += this.wgsl ? `var<private> ${name}:${this.type(shape)};` : `${this.type(shape)} ${name};`;
  }

  /** A value that lies in the record from `word` on. */
  unpack(shape: Shape, word: number): string {
    const cast =
      shape.scalar !== 'float' ? this.type({ ...shape, rows: 1 }) : this.wgsl ? 'bitcast<f32>' : 'uintBitsToFloat';
    const parts = Array.from({ length: shape.columns * shape.rows }, (_, i) => {
      const at = word + i;
      this.slots.add(at >> 2);
      return `${cast}(${this.record}${at >> 2}.${'xyzw'[at & 3]})`;
    });
    return `${this.type(shape)}(${parts.join()})`;
  }

  /** Declares a variable, and works out a transform into it. */
  transform(name: string, kind: AutoBinding['kind'], rows: number): void {
    const { wgsl } = this;
    const vector = (id: string, value: string): string => `${wgsl ? 'let' : 'vec3'} bp_${id}=${value};`;
    const inView = kind !== 'model' && kind !== 'worldNormal';
    const outer = this.outer(inView);
    const turn = (value: string): string => (outer ? `bp_turn*${value}` : value);
    const turnColumns = [0, 1, 2].map((column) => `${outer}[${column}].xyz`);
    let code = outer ? `${wgsl ? 'let' : 'mat3'} bp_turn=mat3x3(${turnColumns.join()});` : '';
    code += [...'xyz'].map((axis, i) => vector(axis, turn(this.unpack(floats(1, 3), 4 * i)))).join('');

    let value: string;
    if (kind.endsWith('Normal')) {
      // A flattened node has no inverse, but its cofactors still point the right way.
      const size = 'dot(bp_x,cross(bp_y,bp_z))';
      code += wgsl ? `let bp_k=select(1.0/${size},1.0,${size}==0.0);` : `float bp_k=${size}==0.0?1.0:1.0/${size};`;
      const [x, y, z] = ['y,bp_z', 'z,bp_x', 'x,bp_y'].map((pair) => `cross(bp_${pair})*bp_k`);
      value = rows === 3 ? `mat3x3(${x},${y},${z})` : affine(x, y, z, 'vec3(0.0)');
    } else {
      value = affine('bp_x', 'bp_y', 'bp_z', this.origin(this.unpack(floats(1, 3), 12), outer));
      if (kind === 'modelViewProjection') value = `bp_uniforms.bp_projection*${value}`;
    }
    this.declare(name, floats(rows, rows));
    this.start += `{${code}${name}=${value};}`;
  }

  /** The matrix that takes a record's axes to view space, or else to the world's, if they need one. */
  protected outer(inView: boolean): string | undefined {
    return inView ? 'bp_uniforms.bp_view' : undefined;
  }

  /** A record's position in that space. */
  protected origin(position: string, outer: string | undefined): string {
    if (!outer) return position;
    const low = `vec3(${[3, 7, 11].map((word) => this.unpack(floats(1, 1), word)).join()})`;
    // The large parts must cancel first. `max` keeps a driver from regrouping the sum.
    return `bp_turn*(max(${position}-bp_uniforms.bp_eye[0].xyz,vec3(-3e38))+(${low}-bp_uniforms.bp_eye[1].xyz))`;
  }
}
