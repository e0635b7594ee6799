import type { CompiledProgram } from '@biprism/device';

/** The cube from −1 to 1 is a strip of this many vertices. Each mask has a bit for one coordinate of each. */
export const proxyVertices = 14;
const masks = '0x287a,0x02af,0x31e3';

/** Draws a cube by the matrix `toClip`, and colours nothing. It is written out to docs/program-format.md. */
export const proxyProgram = (): CompiledProgram => ({
  format: 1,
  name: 'occlusion proxy',
  glsl: {
    vertex: `#version 300 es
layout(std140) uniform bp_block { vec4 header[2]; mat4 toClip; };
void main() { gl_Position = toClip * vec4(vec3((ivec3(${masks}) >> gl_VertexID) & 1) * 2.0 - 1.0, 1.0); }`,
    fragment: '#version 300 es\nvoid main() {}',
  },
  wgsl: {
    vertex: `struct Block { header: array<vec4f, 2>, toClip: mat4x4f }
@group(0) @binding(0) var<uniform> block: Block;
@vertex fn main(@builtin(vertex_index) index: u32) -> @builtin(position) vec4f {
  let clip = block.toClip * vec4(vec3f((vec3u(${masks}) >> vec3(index)) & vec3(1u)) * 2.0 - 1.0, 1.0);
  return vec4(clip.x, -clip.y, (clip.z + clip.w) * 0.5, clip.w);
}`,
    fragment: '@fragment fn main() {}',
  },
  reflection: {
    attributes: [],
    outputs: [],
    samplers: [],
    blocks: [
      {
        name: '',
        size: 96,
        members: [{ name: 'toClip', scalar: 'float', columns: 4, rows: 4, offset: 32 }],
        stages: ['vertex'],
        glslNames: ['bp_block'],
      },
    ],
    flatVaryings: false,
    sizedPoints: false,
    writesDepth: false,
  },
});
