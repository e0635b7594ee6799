import { MeshError, toFloats, type MeshData, type Model } from '@biprism/mesh';
import validator from 'gltf-validator';
import { expect } from 'vitest';

export const bytesOf = (text: string) => new TextEncoder().encode(text);

export const geometryOf = (model: Model, mesh = 0, part = 0) => model.meshes[mesh].parts[part].geometry;

/** An attribute's value at each index of the first command. */
export function corners(mesh: MeshData, name = 'position'): number[][] {
  const { size } = mesh.attributes[name];
  const values = toFloats(mesh.attributes[name]);
  const indices = mesh.commands[0].indices ?? Array.from({ length: values.length / size }, (_, index) => index);
  return Array.from(indices, (index) => Array.from(values.subarray(index * size, (index + 1) * size), (v) => v + 0));
}

export function triangles(mesh: MeshData, name = 'position'): number[][][] {
  const all = corners(mesh, name);
  return Array.from({ length: all.length / 3 }, (_, index) => all.slice(index * 3, index * 3 + 3));
}

/** The triangles, whatever their order and their first corner. The winding counts. */
export function triangleSet(mesh: MeshData): string[] {
  return triangles(mesh)
    .map(([a, b, c]) => [`${a} ${b} ${c}`, `${b} ${c} ${a}`, `${c} ${a} ${b}`].sort()[0])
    .sort();
}

export function cross([a, b, c]: number[][]): number[] {
  const [u, v] = [b, c].map((point) => point.map((value, axis) => value - a[axis]));
  return [u[1] * v[2] - u[2] * v[1], u[2] * v[0] - u[0] * v[2], u[0] * v[1] - u[1] * v[0]];
}

export const dot = (a: number[], b: number[]) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];

export function expectNear(actual: ArrayLike<number>, expected: ArrayLike<number>, tolerance = 1e-6) {
  expect(actual.length).toBe(expected.length);
  const worst = Array.from(actual).reduce((most, value, at) => Math.max(most, Math.abs(value - expected[at])), 0);
  expect(worst, actual.length <= 36 ? `${Array.from(actual)}` : undefined).toBeLessThanOrEqual(tolerance);
}

/** The message of the MeshError that reading must end in. */
export async function refusal(read: Promise<unknown> | (() => unknown)): Promise<string> {
  const error = await Promise.resolve()
    .then(() => (typeof read === 'function' ? read() : read))
    .then(
      () => undefined,
      (thrown) => thrown,
    );
  expect(error).toBeInstanceOf(MeshError);
  return error.message;
}

/** The Khronos validator's errors. */
export async function violations(glb: Uint8Array): Promise<string[]> {
  const { issues } = await validator.validateBytes(glb);
  return issues.messages
    .filter(({ severity }: { severity: number }) => severity === 0)
    .map(({ pointer, message }: Record<string, string>) => `${pointer}: ${message}`);
}

export function jsonOf(glb: Uint8Array) {
  const length = new DataView(glb.buffer, glb.byteOffset).getUint32(12, true);
  return JSON.parse(new TextDecoder().decode(glb.subarray(20, 20 + length)));
}

/** One white pixel. */
export const png = Uint8Array.from(
  atob('iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAAC0lEQVR4nGP4DwQACfsD/fteaysAAAAASUVORK5CYII='),
  (letter) => letter.charCodeAt(0),
);
