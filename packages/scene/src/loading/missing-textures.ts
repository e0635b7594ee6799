// An image that does not decode costs a model that map, and nothing more.
import type { ModelMaterial } from '@biprism/mesh';
import { reasonOf } from '@biprism/mesh/internal';
import { Texture } from '../index.js';
import type { TextureLoader } from './model-textures.js';

export type OptionalTextureLoader = (...use: Parameters<TextureLoader>) => Promise<Texture | undefined>;

export function orWarning(
  load: TextureLoader,
  warn: (warning: string) => void,
  signal?: AbortSignal,
): OptionalTextureLoader {
  return (...use) =>
    load(...use).catch((error: unknown) => {
      signal?.throwIfAborted();
      warn(`${reasonOf(error)} The model is drawn without it.`);
      return undefined;
    });
}

/** A user's shader needs some texture, so it gets one texel that changes nothing, or that does not glow. */
export function orStandIn(load: OptionalTextureLoader, source: ModelMaterial | undefined): TextureLoader {
  return async (use, options) => {
    const color =
      use === source?.normalTexture ? [128, 128, 255] : Array(3).fill(use === source?.emissiveTexture ? 0 : 255);
    return (
      (await load(use, options)) ??
      new Texture({ name: 'missing', width: 1, height: 1, data: Uint8Array.of(...color, 255) })
    );
  };
}
