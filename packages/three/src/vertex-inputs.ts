// three.js numbers attributes in the order that they are asked for, and types them by their arrays.
import type { AttributeInfo, CompiledProgram } from '@biprism/device';
import {
  InterleavedBufferAttribute,
  type BufferAttribute,
  type InstancedMesh,
  type InterleavedBuffer,
  type Object3D,
} from 'three/webgpu';
import type { GlslMaterial } from './glsl-material.js';
import type { Builder } from './internals.js';

type Attribute = BufferAttribute | InterleavedBufferAttribute;

const columnViews = new WeakMap<Attribute, Attribute[]>();

/** One column of a matrix, in the same buffer. */
function columnOf(whole: Attribute, rows: number, column: number): Attribute {
  if (!columnViews.has(whole)) columnViews.set(whole, []);
  const [data, offset] = 'data' in whole ? [whole.data, whole.offset] : [whole as unknown as InterleavedBuffer, 0];
  return (columnViews.get(whole)![column] ??= new InterleavedBufferAttribute(
    data,
    rows,
    offset + rows * column,
    whole.normalized,
  ));
}

function attributeOf(object: Object3D, name: string): Attribute | undefined {
  const own = name === 'instanceMatrix' || name === 'instanceColor' ? (object as InstancedMesh)[name] : undefined;
  return own ?? (object as InstancedMesh).geometry.getAttribute(name);
}

/** Declares what the code reads. An input is called `bp_in` and its location. */
export class VertexInputs {
  /** By location, in GLSL's words. */
  readonly types: string[] = [];
  /** By the program's location: an expression of four components, of the kind that the program has there. */
  readonly values = new Map<number, string>();

  constructor(
    material: GlslMaterial,
    { reflection }: CompiledProgram,
    private readonly builder: Builder,
    private readonly typeName: (glsl: string) => string,
  ) {
    for (const info of reflection.attributes) {
      for (let column = 0; column < info.columns * (info.arrayLength ?? 1); column++)
        this.values.set(info.location + column, this.read(info, column, material));
    }
  }

  /** Adds one of the geometry's attributes, or with `find`, whichever that gives for each object. */
  add(name: string, find?: (object: Object3D) => Attribute | undefined): string {
    const { builder, types } = this;
    const attribute = find ? find(builder.object)! : builder.geometry.getAttribute(name);
    const type = builder.getTypeFromAttribute(attribute);
    builder.attributes.push({ name, type, node: find ? { attribute, getObjectAttribute: find } : null });
    return `bp_in${types.push(type) - 1}`;
  }

  private read(
    { name, scalar, rows, columns, arrayLength }: AttributeInfo,
    column: number,
    material: GlslMaterial,
  ): string {
    const prefix = scalar === 'float' ? '' : scalar[0];
    const vector = this.typeName(`${prefix}vec4`);
    const widened = (parts: readonly unknown[], count: number): string =>
      `${vector}(${[...parts, ...[0, 0, 0, 1].slice(count)].join(', ')})`;
    const whole = attributeOf(this.builder.object, name);
    if (!whole) {
      const identity = columns > 1 ? [0, 1, 2, 3].map((row) => Number(row === column)) : [];
      const given = material.defaultAttributeValues[name === 'instanceColor' ? 'color' : name] ?? identity;
      return widened(given.map(Number), given.length);
    }
    const isPart = columns > 1 || !!arrayLength;
    const find = (object: Object3D): Attribute | undefined => {
      const found = attributeOf(object, name);
      return found && isPart ? columnOf(found, rows, column) : found;
    };
    const input = this.add(name, isPart || whole !== this.builder.geometry.getAttribute(name) ? find : undefined);
    const size = isPart ? rows : whole.itemSize;
    return widened([`${this.typeName(size > 1 ? `${prefix}vec${size}` : scalar)}(${input})`], size);
  }
}
