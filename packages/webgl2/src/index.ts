import type { BackendFactory } from '@biprism/device';
import type { OpenBackend } from '@biprism/device/backend';
import { GlBackend } from './backend.js';
import { giveBackUnused, reclaim } from './contexts.js';

const open: OpenBackend = async (canvas, options) => {
  giveBackUnused(canvas);
  const gl = canvas.getContext('webgl2', {
    alpha: options.transparent,
    antialias: false,
    depth: false,
    powerPreference: options.powerPreference,
    // Or `toDataURL` and `drawImage` would find it blank once it is shown.
    preserveDrawingBuffer: true,
  }) as WebGL2RenderingContext | null;
  if (!gl) throw new Error('the browser gave no context, or the canvas already has one of another kind');
  await reclaim(gl);
  if (gl.isContextLost()) throw new Error("the canvas's context is lost");
  return new GlBackend(gl, canvas, options);
};

/**
 * The WebGL2 backend.
 *
 * @example
 * const device = await createDevice({ canvas, backends: { webgl2 } });
 */
export const webgl2: BackendFactory = { open };
