import type { ScalarType, TextureType } from '@biprism/device';
import type { VertexFormatInfo } from '@biprism/device/backend';

export const viewDimensions: Readonly<Record<TextureType, GPUTextureViewDimension>> = {
  '2d': '2d',
  cube: 'cube',
  array: '2d-array',
  '3d': '3d',
};

export function vectorType(scalar: ScalarType): string {
  return `vec4<${scalar[0]}32>`;
}

/** Whether every WebGPU implementation fetches this format, under our name for it, for an input of this type. */
export function isNativeVertexFormat(
  { kind, bits, components, normalized }: VertexFormatInfo,
  scalar: ScalarType,
): boolean {
  if (scalar === 'float' && kind.endsWith('int')) return false;
  if (bits === 10) return kind === 'unorm';
  return bits === 32 ? !normalized : components % 2 === 0;
}
