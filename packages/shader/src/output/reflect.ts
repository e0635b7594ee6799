import type { CompiledProgram, Reflection, SamplerInfo, ShaderStage } from '@biprism/device';
import type { Linked } from '../link/link.js';
import { describeAttribute, describeOutputs } from '../link/locations.js';
import { glslBlockName, glslSamplerName } from '../translate/glsl-es.js';

const stages: readonly ShaderStage[] = ['vertex', 'fragment'];

/** naga's GLSL declares only the resources that a stage reads, so it tells which those are. A kernel's WGSL counts too. */
export function reflect(linked: Linked, glsl: CompiledProgram['glsl'], kernel = ''): Reflection {
  function usage(nameIn: (stage: ShaderStage) => string, binding: string): Pick<SamplerInfo, 'stages' | 'glslNames'> {
    const readers = stages.filter((stage) => new RegExp(`\\b${nameIn(stage)}\\b`).test(glsl[stage] ?? ''));
    return { stages: kernel.includes(binding) ? ['vertex'] : readers, glslNames: [...new Set(readers.map(nameIn))] };
  }
  return {
    attributes: linked.attributes.map(describeAttribute),
    outputs: linked.outputs.flatMap(describeOutputs),
    blocks: linked.blocks.map(({ name, size, members }, index) => ({
      name,
      size,
      members,
      ...usage((stage) => glslBlockName(stage, index), `@group(0) @binding(${index})`),
    })),
    samplers: linked.samplers.map(({ name, type: { dimension, arrayed, sample } }, index) => ({
      name,
      type: arrayed ? 'array' : dimension === 'Cube' ? 'cube' : dimension === '3D' ? '3d' : '2d',
      sample,
      ...usage(() => glslSamplerName(index), `@group(1) @binding(${2 * index})`),
    })),
    flatVaryings: linked.varyings.some(({ flat }) => flat),
    sizedPoints: linked.writesPointSize || linked.readsPointCoord,
    writesDepth: linked.writesDepth,
    readsVertexId: linked.readsVertexId,
    readsInstanceId: linked.readsInstanceId,
    ...(linked.geometry && { geometry: linked.geometry }),
    ...(linked.storage.length > 0 && { storage: linked.storage }),
  };
}
