import { toHalf } from '../support/bytes.js';
import { fail } from '../support/errors.js';

type IntegerKind = 'uint' | 'sint' | 'unorm' | 'snorm';

/**
 * Every OpenGL attribute type and size. A float input takes any of them: `uint` and `sint` arrive as their value,
 * `unorm` as 0…1 and `snorm` as −1…1. An `int` input takes `sint`, and a `uint` input takes `uint`.
 */
export type VertexFormat =
  `${'float16' | 'float32' | `${IntegerKind}${8 | 16 | 32}`}${'' | 'x2' | 'x3' | 'x4'}` | `${IntegerKind}10-10-10-2`;

export interface VertexFormatInfo {
  readonly name: VertexFormat;
  readonly kind: IntegerKind | 'float';
  /** Of one component; 10 stands for the packed 10-10-10-2. */
  readonly bits: number;
  /** By component, its own width. */
  readonly componentBits: readonly number[];
  readonly components: number;
  readonly signed: boolean;
  readonly normalized: boolean;
  readonly size: number;
  /** WebGL2 refuses an offset or stride that is no multiple of this. */
  readonly alignment: number;
}

export function vertexFormatInfo(subject: string, name: VertexFormat): VertexFormatInfo {
  const match = /^(float(?!8|10)|[us]int|[us]norm)(?:(8|16|32)(?:x([234]))?|10-10-10-2)$/.exec(name);
  if (!match) {
    const examples = '"float32x3", "float16x2", "unorm8x4", "sint16" and "snorm10-10-10-2"';
    fail('vertex/format', subject, `"${name}" is no vertex format. They are named like ${examples}.`);
  }
  const kind = match[1] as VertexFormatInfo['kind'];
  const bits = Number(match[2] ?? 10);
  const components = bits === 10 ? 4 : Number(match[3] ?? 1);
  const alignment = bits === 10 ? 4 : bits / 8;
  const size = bits === 10 ? 4 : alignment * components;
  return {
    name,
    kind,
    bits,
    componentBits: [bits, bits, bits, bits === 10 ? 2 : bits],
    components,
    size,
    alignment,
    signed: kind[0] === 's',
    normalized: kind.endsWith('norm'),
  };
}

/** Writes one component of the value that starts at `offset`, into bytes that are still zero. */
export function encodeComponent(
  view: DataView,
  offset: number,
  format: VertexFormatInfo,
  component: number,
  value: number,
): void {
  const at = offset + component * format.alignment;
  if (format.kind === 'float') {
    if (format.bits === 32) view.setFloat32(at, value, true);
    else view.setUint16(at, toHalf(value), true);
    return;
  }
  const bits = format.componentBits[component];
  const max = 2 ** (format.signed ? bits - 1 : bits) - 1;
  const min = format.signed ? -max - 1 : 0;
  const integer = Math.min(max, Math.max(min, Math.round(format.normalized ? value * max : value)));
  if (format.bits === 8) view.setUint8(at, integer);
  else if (format.bits === 16) view.setUint16(at, integer, true);
  else if (format.bits === 32) view.setUint32(at, integer, true);
  else view.setUint32(offset, view.getUint32(offset, true) | ((integer & (2 ** bits - 1)) << (component * 10)), true);
}
