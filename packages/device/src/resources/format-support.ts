import { type TextureFormatInfo, isFloat32 } from '../state/texture-format.js';
import { fail } from '../support/errors.js';
import type { Context } from './context.js';

export function isFilterable(context: Context, format: TextureFormatInfo): boolean {
  if (isFloat32(format)) return context.backend.capabilities.has('float32-filtering');
  return format.kind === 'unorm' || format.kind === 'float';
}

export function requireRenderable(context: Context, subject: string, format: TextureFormatInfo, action: string): void {
  if (format.block) fail('texture/format', subject, `${action} ${format.name} needs a format that is not compressed.`);
  if (format.kind !== 'float') return;
  context.require(subject, format.bits === 32 ? 'float32-targets' : 'float16-targets', `${action} ${format.name}`);
}
