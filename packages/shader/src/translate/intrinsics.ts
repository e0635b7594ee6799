// What SPIR-V cannot carry through naga: the lowering leaves a stand-in function, and its body is written here.
import type { SamplerSlot } from '../link/uniforms.js';
import { textureName } from '../lower/texture-calls.js';

const standIn = /^((?:fn|\w+) bp_i\d+_(layers|nearest)\((.*)\).*\{\n)([^]*?)^\}/gm;

export function fillIntrinsics(text: string, target: 'wgsl' | 'glsl', samplers: readonly SamplerSlot[]): string {
  return text.replace(standIn, (_, head: string, kind: string, parameters: string, body: string) => {
    const index = Number(/\bbp_(?:t|sampler)(\d+)/.exec(body)![1]);
    const names = parameters.match(/\bbp_\w+/g) ?? [];
    const write = target === 'wgsl' ? wgslBody : glslBody;
    return `${head}${write(kind, index, samplers[index], names)
      .map((line) => `    ${line}\n`)
      .join('')}}`;
  });
}

function glslBody(
  kind: string,
  index: number,
  { type }: SamplerSlot,
  [place, level, shift]: readonly string[],
): string[] {
  const sampler = `bp_sampler${index}`;
  if (kind === 'layers') return [`return textureSize(${sampler}, 0).z;`];
  const vector = type.arrayed || type.dimension === '3D' ? 'vec3' : 'vec2';
  const size = `${vector}(textureSize(${sampler}, int(${level} + 0.5)))`;
  return [`return textureLod(${sampler}, ${place} + ${vector}(${shift}) / ${size}, ${level});`];
}

function wgslBody(
  kind: string,
  index: number,
  { type }: SamplerSlot,
  [place, level, shift]: readonly string[],
): string[] {
  const [image, sampler] = [`${textureName(index)}_image`, `${textureName(index)}_sampler`];
  if (kind === 'layers') return [`return i32(textureNumLayers(${image}));`];
  const [axes, vector] = type.dimension === '3D' ? ['xyz', 'vec3'] : ['xy', 'vec2'];
  const layer = type.arrayed ? `, clamp(i32(floor(${place}.z + 0.5)), 0, i32(textureNumLayers(${image})) - 1)` : '';
  const gather = (component: number): string => `textureGather(${component}, ${image}, ${sampler}, corner${layer}).w`;
  return [
    `let mip = clamp(i32(${level} + 0.5), 0, i32(textureNumLevels(${image})) - 1);`,
    `let size = ${vector}<f32>(textureDimensions(${image}, mip));`,
    `let texel = floor(${place}.${axes} * size) + ${vector}<f32>(${shift}.${axes});`,
    // A gather at a texel's far corner has that texel last. It reads only level 0 of a flat texture.
    ...(type.dimension === '3D'
      ? []
      : [
          'let corner = (texel + 1.0) / size;',
          `if (mip == 0) { return vec4(${[0, 1, 2, 3].map(gather).join(', ')}); }`,
        ]),
    `return textureLoad(${image}, ${vector}<i32>(clamp(texel, ${vector}(0.0), size - 1.0))${layer}, mip);`,
  ];
}
