import type { Capability, Limits } from '@biprism/device';
import type { Gl } from './handles.js';

interface ProvokingVertex {
  readonly FIRST_VERTEX_CONVENTION_WEBGL: number;
  provokingVertexWEBGL(mode: number): void;
}

/** A row gives its capability where the browser has all of its extensions. */
const extensions: readonly (readonly [Capability, ...string[]])[] = [
  ['depth-clamp', 'EXT_depth_clamp'],
  ['anisotropy', 'EXT_texture_filter_anisotropic'],
  ['float16-targets', 'EXT_color_buffer_half_float'],
  ['float16-targets', 'EXT_color_buffer_float'],
  ['float32-targets', 'EXT_color_buffer_float'],
  ['float32-filtering', 'OES_texture_float_linear'],
  ['float32-blending', 'EXT_float_blend'],
  [
    'texture-compression-bc',
    'WEBGL_compressed_texture_s3tc',
    'WEBGL_compressed_texture_s3tc_srgb',
    'EXT_texture_compression_rgtc',
    'EXT_texture_compression_bptc',
  ],
  ['texture-compression-etc2', 'WEBGL_compressed_texture_etc'],
  ['texture-compression-astc', 'WEBGL_compressed_texture_astc'],
  ['gpu-timer', 'EXT_disjoint_timer_query_webgl2'],
];

export function enableCapabilities(gl: Gl): Set<Capability> {
  const capabilities = new Set(
    extensions.filter(([, ...names]) => names.every((name) => gl.getExtension(name))).map(([capability]) => capability),
  );
  const multisamples = (format: number): boolean =>
    !!(gl.getInternalformatParameter(gl.RENDERBUFFER, format, gl.SAMPLES) as Int32Array | null)?.some(
      (count) => count >= 4,
    );
  if (capabilities.has('float16-targets') && [gl.R16F, gl.RG16F, gl.RGBA16F].every(multisamples))
    capabilities.add('float16-multisampling');
  return capabilities;
}

/** Browsers offer this where OpenGL's rule for `flat` costs them an index rewrite or a geometry shader. */
export function provokeWithFirstVertex(gl: Gl): boolean {
  const extension = gl.getExtension('WEBGL_provoking_vertex') as ProvokingVertex | null;
  extension?.provokingVertexWEBGL(extension.FIRST_VERTEX_CONVENTION_WEBGL);
  return !!extension;
}

export function readLimits(gl: Gl): Limits {
  const least = (...names: number[]): number => Math.min(...names.map((name) => gl.getParameter(name) as number));
  return {
    maxTextureSize: least(gl.MAX_TEXTURE_SIZE, gl.MAX_CUBE_MAP_TEXTURE_SIZE, gl.MAX_RENDERBUFFER_SIZE),
    maxTextureSize3d: least(gl.MAX_3D_TEXTURE_SIZE),
    maxTextureLayers: least(gl.MAX_ARRAY_TEXTURE_LAYERS),
    maxColorAttachments: least(gl.MAX_COLOR_ATTACHMENTS, gl.MAX_DRAW_BUFFERS),
    // WebGL2 states neither of these two. Browsers refuse buffers from 2 GiB on.
    maxColorBytesPerPixel: 16 * least(gl.MAX_DRAW_BUFFERS),
    maxBufferSize: 2 ** 31 - 4,
    maxUniformBlockSize: least(gl.MAX_UNIFORM_BLOCK_SIZE),
  };
}
