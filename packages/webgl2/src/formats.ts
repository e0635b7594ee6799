import type { TextureFormatInfo, VertexFormatInfo } from '@biprism/device/backend';
import type { Gl } from './handles.js';

/** OpenGL's names are as regular as ours, so they are spelt out rather than listed. */
function constant(gl: Gl, name: string): number {
  return gl[name as keyof Gl] as number;
}

function componentType(gl: Gl, float: boolean, signed: boolean, bits: number): number {
  if (float) return bits === 16 ? gl.HALF_FLOAT : gl.FLOAT;
  const name = bits === 8 ? 'BYTE' : bits === 16 ? 'SHORT' : bits === 32 ? 'INT' : 'INT_2_10_10_10_REV';
  return constant(gl, signed ? name : `UNSIGNED_${name}`);
}

export function vertexType(gl: Gl, { kind, signed, bits }: VertexFormatInfo): number {
  return componentType(gl, kind === 'float', signed, bits);
}

export function texelType(gl: Gl, { kind, bits }: TextureFormatInfo): number {
  return componentType(gl, kind === 'float', kind === 'sint', bits);
}

export function texelFormat(gl: Gl, { kind, channels }: TextureFormatInfo): number {
  const name = channels === 1 ? 'RED' : 'RGBA'.slice(0, channels);
  return constant(gl, kind.endsWith('int') ? `${name}_INTEGER` : name);
}

const irregular: Readonly<Record<string, string>> = {
  'rgba8unorm-srgb': 'SRGB8_ALPHA8',
  depth16unorm: 'DEPTH_COMPONENT16',
  depth24plus: 'DEPTH_COMPONENT24',
  depth32float: 'DEPTH_COMPONENT32F',
  'depth24plus-stencil8': 'DEPTH24_STENCIL8',
};

export function internalFormat(gl: Gl, { name, kind, channels, bits, block }: TextureFormatInfo): number {
  if (block) return block.glFormat;
  const suffix = { unorm: '', depth: '', float: 'F', uint: 'UI', sint: 'I' }[kind];
  return constant(gl, irregular[name] ?? `${'RGBA'.slice(0, channels)}${bits}${suffix}`);
}
