// The encoders are large, and one is native, so they are optional peers that load with the first image that needs them.
import type Sharp from 'sharp';
import { reasonOf } from '../io/mesh-error.js';

/** No fault of any image, so it is never turned into a warning. */
export class MissingEncoder extends Error {}

function missing(name: string, cause: unknown): never {
  const problem =
    (cause as { code?: string }).code === 'ERR_MODULE_NOT_FOUND'
      ? 'is not installed'
      : `does not load (${reasonOf(cause).split('\n')[0]})`;
  const fix = 'Run "npm install --save-dev sharp ktx2-encoder" where Biprism is installed.';
  throw new MissingEncoder(`encoding textures needs the package ${name}, which ${problem}. ${fix}`, { cause });
}

export const loadSharp = (): Promise<typeof Sharp> =>
  import('sharp').then(
    (module) => module.default,
    (error: unknown) => missing('sharp', error),
  );

/** A worker does the work, but could not say as well what is missing. */
export const requireBasis = (): Promise<unknown> =>
  import('ktx2-encoder').catch((error: unknown) => missing('ktx2-encoder', error));
