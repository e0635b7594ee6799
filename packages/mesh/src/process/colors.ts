import type { MeshData } from '../mesh.js';
import { floatAttribute, mapValues, toFloats } from '../vertex/attribute.js';

export function srgbToLinear(value: number): number {
  return value > 0.04045 ? ((value + 0.055) / 1.055) ** 2.4 : value / 12.92;
}

export const hasSrgb = ({ attributes }: MeshData): boolean => Object.values(attributes).some(({ srgb }) => srgb);

/**
 * Converts the attributes that are marked `srgb` to linear light, as floats. Opacity stays as it is, and so does a mesh
 * that has no such attribute.
 *
 * @example
 * const scan = linearizeColors((await loadModel('scan.ply')).meshes[0].parts[0].geometry);
 */
export function linearizeColors(mesh: MeshData): MeshData {
  if (!hasSrgb(mesh)) return mesh;
  const attributes = mapValues(mesh.attributes, (attribute) => {
    const { size, srgb } = attribute;
    if (!srgb) return attribute;
    const linear = toFloats(attribute).map((value, at) => (at % size === 3 ? value : srgbToLinear(value)));
    return floatAttribute(linear, size, attribute);
  });
  return { ...mesh, attributes };
}
