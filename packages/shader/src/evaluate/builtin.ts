import { range, type NumericType } from '../tree/data-types.js';
import { bitFunction } from './bits.js';
import { evaluatePacking, roundEven } from './packing.js';

type Value = readonly number[];

const clamp = (x: number, low: number, high: number): number => Math.min(Math.max(x, low), high);
const dot = (a: Value, b: Value): number => a.reduce((sum, x, index) => sum + x * b[index], 0);

const componentwise: Readonly<Record<string, (...numbers: number[]) => number | boolean>> = {
  ...Object.fromEntries(
    (
      [
        'sin',
        'cos',
        'tan',
        'asin',
        'acos',
        'sinh',
        'cosh',
        'tanh',
        'asinh',
        'acosh',
        'atanh',
        'pow',
        'exp',
        'log',
        'log2',
        'sqrt',
        'abs',
        'sign',
        'floor',
        'trunc',
        'ceil',
        'min',
        'max',
      ] as const
    ).map((name) => [name, Math[name]]),
  ),
  radians: (x) => (x * Math.PI) / 180,
  degrees: (x) => (x * 180) / Math.PI,
  atan: (y, x = 1) => Math.atan2(y, x),
  ldexp: (x, exponent) => x * 2 ** exponent,
  exp2: (x) => 2 ** x,
  inversesqrt: (x) => 1 / Math.sqrt(x),
  round: roundEven,
  roundEven,
  fract: (x) => x - Math.floor(x),
  mod: (x, y) => x - y * Math.floor(x / y),
  clamp,
  mix: (x, y, a) => (a === 0 ? x : a === 1 ? y : x * (1 - a) + y * a),
  step: (edge, x) => x >= edge,
  smoothstep: (low, high, x) => {
    const t = clamp((x - low) / (high - low), 0, 1);
    return t * t * (3 - 2 * t);
  },
  fma: (a, b, c) => a * b + c,
  isnan: (x) => Number.isNaN(x),
  isinf: (x) => Math.abs(x) === Infinity,
  floatBitsToInt: (x) => new Int32Array(Float32Array.of(x).buffer)[0],
  floatBitsToUint: (x) => new Uint32Array(Float32Array.of(x).buffer)[0],
  intBitsToFloat: (x) => new Float32Array(Int32Array.of(x).buffer)[0],
  uintBitsToFloat: (x) => new Float32Array(Uint32Array.of(x).buffer)[0],
  matrixCompMult: (a, b) => a * b,
  lessThan: (a, b) => a < b,
  lessThanEqual: (a, b) => a <= b,
  greaterThan: (a, b) => a > b,
  greaterThanEqual: (a, b) => a >= b,
  equal: (a, b) => a === b,
  notEqual: (a, b) => a !== b,
  not: (a) => !a,
};

/** Each with the number of its arguments. */
const whole: Readonly<Record<string, readonly [number, (values: readonly Value[], rows: number) => Value]>> = {
  length: [1, ([a]) => [Math.hypot(...a)]],
  distance: [2, ([a, b]) => [Math.hypot(...a.map((x, index) => x - b[index]))]],
  dot: [2, ([a, b]) => [dot(a, b)]],
  cross: [2, ([a, b]) => range(3).map((i) => a[(i + 1) % 3] * b[(i + 2) % 3] - a[(i + 2) % 3] * b[(i + 1) % 3])],
  normalize: [1, ([a]) => a.map((x) => x / Math.hypot(...a))],
  faceforward: [3, ([normal, incident, reference]) => normal.map((x) => (dot(reference, incident) < 0 ? x : -x))],
  reflect: [2, ([incident, normal]) => incident.map((x, index) => x - 2 * dot(normal, incident) * normal[index])],
  refract: [
    3,
    ([incident, normal, [eta]]) => {
      const cosine = dot(normal, incident);
      const k = 1 - eta * eta * (1 - cosine * cosine);
      return incident.map((x, index) => (k < 0 ? 0 : eta * x - (eta * cosine + Math.sqrt(k)) * normal[index]));
    },
  ],
  any: [1, ([a]) => [Number(a.some(Boolean))]],
  all: [1, ([a]) => [Number(a.every(Boolean))]],
  outerProduct: [2, ([column, row]) => multiply(column, row, 1)],
  transpose: [1, ([a], rows) => range(rows).flatMap((row) => a.filter((_, cell) => cell % rows === row))],
  determinant: [1, ([a], size) => (a.length === size * size ? [determinant(a, size)] : [])],
  inverse: [
    1,
    ([a], size) =>
      range(size * size).map((cell) => cofactor(a, size, cell % size, Math.floor(cell / size)) / determinant(a, size)),
  ],
};

export function evaluateBuiltin(
  name: string,
  values: readonly Value[],
  types: readonly NumericType[],
): Value | undefined {
  if (values.length === 0) return undefined;
  if (Object.hasOwn(whole, name)) {
    return values.length === whole[name][0] ? whole[name][1](values, types[0].rows) : undefined;
  }
  const each = Object.hasOwn(componentwise, name) ? componentwise[name] : bitFunction(name, types[0].scalar === 'int');
  if (!each) return evaluatePacking(name, values[0]);
  const size = Math.max(...values.map((value) => value.length));
  return range(size).map((index) => Number(each(...values.map((value) => value[index] ?? value[0]))));
}

/** The product of two column-major matrices; `inner` is the columns of the one and the rows of the other. */
export function multiply(a: Value, b: Value, inner: number): Value {
  const rows = a.length / inner;
  return range(b.length / inner).flatMap((column) =>
    range(rows).map((row) => range(inner).reduce((sum, k) => sum + a[k * rows + row] * b[column * inner + k], 0)),
  );
}

function determinant(a: Value, size: number): number {
  return size === 0 ? 1 : range(size).reduce((sum, row) => sum + a[row] * cofactor(a, size, 0, row), 0);
}

function cofactor(a: Value, size: number, column: number, row: number): number {
  const minor = a.filter((_, cell) => Math.floor(cell / size) !== column && cell % size !== row);
  return ((column + row) % 2 ? -1 : 1) * determinant(minor, size - 1);
}
