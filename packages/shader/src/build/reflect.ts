import type { Reflection, SamplerInfo, ShaderStage } from '@biprism/device';
import { glslBlockName } from '../glsl/glsl.js';
import { describeAttribute, describeOutputs } from '../link/locations.js';
import type { Reads } from '../link/portability.js';
import type { SamplerSlot } from '../link/uniforms.js';
import type { Program, Translated } from '../translate/translate.js';

type Stages = Readonly<Partial<Record<ShaderStage | 'compute', Translated>>>;

export function describeSampler({ name, type }: SamplerSlot): Pick<SamplerInfo, 'name' | 'type' | 'sample'> {
  const { dimension, arrayed, sample } = type;
  return { name, type: arrayed ? 'array' : dimension === 'Cube' ? 'cube' : dimension === '3D' ? '3d' : '2d', sample };
}

export function reflect({ resources, shared }: Program, translated: Stages): Reflection {
  const { linked } = resources;
  function usage(
    kind: keyof Reads,
    index: number,
    nameIn: (stage: ShaderStage) => string,
  ): Pick<SamplerInfo, 'stages' | 'glslNames'> {
    const isRead = (stage: keyof Stages): boolean => !!translated[stage]?.reads[kind].includes(index);
    const readers = (['vertex', 'fragment'] as const).filter(isRead);
    return { stages: isRead('compute') ? ['vertex'] : readers, glslNames: [...new Set(readers.map(nameIn))] };
  }
  return {
    attributes: linked.attributes.map(describeAttribute),
    outputs: linked.outputs.flatMap(describeOutputs),
    blocks: linked.blocks.map(({ name, size, members }, index) => ({
      name,
      size,
      members,
      ...usage('blocks', index, (stage) => glslBlockName(stage, index)),
    })),
    samplers: linked.samplers.map((slot, index) => ({
      ...describeSampler(slot),
      ...usage('samplers', index, () => shared.of(resources.textures[index])),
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
