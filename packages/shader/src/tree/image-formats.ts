import type { ColorFormat } from '@biprism/device';
import type { SamplerType } from './data-types.js';

const kinds: Readonly<Record<string, string>> = { '': 'unorm', f: 'float', i: 'sint', ui: 'uint' };

/** Whether a layout's name is one of GLSL's image formats. */
export const isImageFormat = (name: string): boolean =>
  /^((r|rg|rgba)(8|16|32)(f|i|ui|_snorm)?|r11f_g11f_b10f|rgb10_a2(ui)?)$/.test(name);

/** The device's name for an image format, if it has such textures. */
export function textureFormatOf(format: string): ColorFormat | undefined {
  const match = /^((?:r|rg|rgba)(?:8(?!f)|(?:16|32)(?!$)))(f|i|ui|)$/.exec(format);
  return match ? ((match[1] + kinds[match[2]]) as ColorFormat) : undefined;
}

/** The formats that every WebGPU device can store to. */
export const isStorable = (format: string): boolean => /^rgba|32/.test(format);

/** The one format of its kind that every API can both load from and store to. */
export const wordFormatOf = ({ sample }: SamplerType): string => `r32${sample === 'uint' ? 'ui' : sample[0]}`;
