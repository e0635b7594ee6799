import type { UniformInfo } from '@biprism/device';
import type { StandaloneProgram, StandaloneReflection, StandaloneResource } from '../contract/standalone-program.js';
import type { Module } from '../analyze/reachable.js';
import { describeImage, type Images } from '../emulate/image-uses.js';
import { SharedNames } from '../glsl/entry.js';
import { printGlsl } from '../glsl/glsl.js';
import { link } from '../link/link.js';
import { describeAttribute, describeOutputs } from '../link/locations.js';
import { flatten } from '../link/std140.js';
import { linkStorage } from '../link/storage.js';
import { lower } from '../lower/lower.js';
import { Resources } from '../lower/resources.js';
import { prepare } from '../simplify/prepare.js';
import { Report } from '../source/report.js';
import { Bindings, type Resource } from '../standalone/bindings.js';
import { extraUniforms, standaloneStages } from '../standalone/stages.js';
import { isResource, printAsOne } from '../standalone/wgsl-module.js';
import { requireValidWgsl, withEntryVariables } from '../translate/translate.js';
import type { StructType } from '../tree/data-types.js';
import { workgroupSizeOf, type Shader } from '../tree/tree.js';
import { lowerToWgsl } from '../wgsl/wgsl.js';
import type { BuildTools } from './built.js';
import { describeSampler } from './reflect.js';

type Readers = Map<Resource, StandaloneResource['stages']>;

const isPartOf = ({ name }: UniformInfo, uniform: string): boolean =>
  name.startsWith(uniform) && !/\w/.test(name.charAt(uniform.length));

function readersOf(modules: readonly Module[], stages: readonly Shader[], bindings: Bindings): Readers {
  const readers: Readers = new Map();
  modules.forEach(({ globals }, index) => {
    const read = globals.flatMap(({ variable }) => (isResource(variable) ? bindings.resourceOf(variable) : []));
    const stage = stages[index].stage as 'vertex';
    for (const resource of new Set(read)) readers.set(resource, [...(readers.get(resource) ?? []), stage]);
  });
  return readers;
}

/** @param shared Present for WebGL2, which finds resources by name. */
function reflectStandalone(
  { linked, blocks, textures }: Resources,
  stages: readonly Shader[],
  bindings: Bindings,
  readers: Readers,
  { shared, images }: { shared?: SharedNames; images?: Images },
): StandaloneReflection {
  /** The entry of a resource, if it is read. */
  const entry = <Info>(resource: Resource, info: Info, glslName?: string): (Info & StandaloneResource)[] => {
    if (!readers.has(resource)) return [];
    const { group, binding } = bindings.placeOf(resource);
    const place = shared ? { glslName, binding } : { group, binding };
    return [{ name: resource.name, ...place, stages: readers.get(resource)!, ...info }];
  };
  const read = stages.flatMap(({ used }) => [...used.keys()].filter(({ storage }) => storage === 'uniform'));
  const isRead = (member: UniformInfo): boolean => read.some(({ name }) => isPartOf(member, name));
  const loose = [
    ...linked.header.flatMap((one) => flatten(one)),
    ...linked.blocks[0].members.map((member) => (isRead(member) ? member : { ...member, unused: true as const })),
  ];
  let looseName = 'Uniforms';
  while (linked.blocks.some(({ name }) => name === looseName)) looseName = `Loose${looseName}`;
  const workgroupSize = workgroupSizeOf(stages[0].layout);
  return {
    attributes: linked.attributes.map(describeAttribute),
    outputs: linked.outputs.flatMap(describeOutputs),
    uniforms: (shared ? loose.filter(isRead) : []).map((member) => {
      const [root, spelling] = [...shared!.uniforms].find(([name]) => isPartOf(member, name))!;
      const path = member.name.slice(root.length).replace(/(?<=\.)\w+/g, (name) => shared!.of({ name }));
      const { name, scalar, columns, rows, arrayLength, initial, subroutines } = member;
      return { name, glslName: spelling + path, scalar, columns, rows, arrayLength, initial, subroutines };
    }),
    blocks: linked.blocks.flatMap(({ name, size, members }, index) => {
      const info = index === 0 ? { name: looseName, size, members: loose } : { name, size, members };
      return entry(bindings.blocks[index], info, shared?.of(blocks[index].type as StructType));
    }),
    textures: linked.samplers.flatMap((slot, index) => {
      const state = bindings.samplers[index];
      const info = {
        ...describeSampler(slot),
        ...(readers.has(state) && { sampler: bindings.placeOf(state) }),
        ...(images && slot.type.image && { image: describeImage(slot.name, slot.type, images, stages[0].inPlace) }),
      };
      return entry(bindings.textures[index], info, shared?.of(textures[index]));
    }),
    storage: linked.storage.flatMap(({ size, stride, access }, index) =>
      entry(bindings.storage[index], { size, stride, access }),
    ),
    ...(workgroupSize && { workgroupSize }),
  };
}

/** Builds stages again, for an API by itself. They have built for our runtime, with no error. */
export function buildStandalone(
  name: string,
  shaders: readonly Shader[],
  target: StandaloneProgram['target'],
  { toolchain, report }: BuildTools,
): StandaloneProgram | undefined {
  const { at } = shaders[0].main;
  return report.translating(at, (): StandaloneProgram | undefined => {
    const { stages, images } = standaloneStages(shaders, target, report);
    if (report.errorCount > 0) return undefined;
    const resources = new Resources(
      link(stages, linkStorage(stages), new Report(), extraUniforms(stages, target)),
      at,
      target,
    );
    const prepared = stages
      .map(withEntryVariables)
      .map((shader) => prepare(shader, lower(shader, resources), resources));
    const bindings = new Bindings(resources.linked, stages, target === 'webgpu');
    if (target === 'webgl2') {
      const shared = new SharedNames(resources);
      const [vertex, fragment] = prepared.map((stage) => printGlsl(stage, shared, false));
      const readers = readersOf([vertex.module, fragment.module], stages, bindings);
      bindings.assignApart(new Set(readers.keys()));
      const reflection = reflectStandalone(resources, stages, bindings, readers, { shared });
      return { target, name, vertex: vertex.code, fragment: fragment.code, reflection };
    }
    const modules = prepared.map(lowerToWgsl);
    const readers = readersOf(modules, stages, bindings);
    bindings.assign(new Set(readers.keys()), report);
    const wgsl = printAsOne(modules, bindings, resources.linked);
    requireValidWgsl(wgsl, toolchain.naga);
    return { target, name, wgsl, reflection: reflectStandalone(resources, stages, bindings, readers, { images }) };
  });
}
