import type { SamplerState } from '@biprism/device/backend';
import type { Gl } from './handles.js';
import { compareFunctions } from './render-state.js';

const textureMaxAnisotropy = 0x84fe;

export function createSampler(gl: Gl, state: SamplerState): WebGLSampler {
  const sampler = gl.createSampler();
  const set = (name: number, value: number): void => gl.samplerParameteri(sampler, name, value);
  const minFilters = {
    nearest: { none: gl.NEAREST, nearest: gl.NEAREST_MIPMAP_NEAREST, linear: gl.NEAREST_MIPMAP_LINEAR },
    linear: { none: gl.LINEAR, nearest: gl.LINEAR_MIPMAP_NEAREST, linear: gl.LINEAR_MIPMAP_LINEAR },
  };
  const wraps = { repeat: gl.REPEAT, 'mirror-repeat': gl.MIRRORED_REPEAT, 'clamp-to-edge': gl.CLAMP_TO_EDGE };
  set(gl.TEXTURE_MIN_FILTER, minFilters[state.minFilter][state.mipmapFilter]);
  set(gl.TEXTURE_MAG_FILTER, minFilters[state.magFilter].none);
  [gl.TEXTURE_WRAP_S, gl.TEXTURE_WRAP_T, gl.TEXTURE_WRAP_R].forEach((name, axis) => set(name, wraps[state.wrap[axis]]));
  gl.samplerParameterf(sampler, gl.TEXTURE_MIN_LOD, state.lodRange[0]);
  gl.samplerParameterf(sampler, gl.TEXTURE_MAX_LOD, state.lodRange[1]);
  if (state.compare) {
    set(gl.TEXTURE_COMPARE_MODE, gl.COMPARE_REF_TO_TEXTURE);
    set(gl.TEXTURE_COMPARE_FUNC, compareFunctions[state.compare]);
  }
  if (state.anisotropy > 1) gl.samplerParameterf(sampler, textureMaxAnisotropy, state.anisotropy);
  return sampler;
}
