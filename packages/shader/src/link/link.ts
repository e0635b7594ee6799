// Linking settles what the stages must agree on: the places of uniforms, varyings, attributes and outputs.
import type { GeometryInfo, StorageInfo } from '@biprism/device';
import type { Report } from '../source/report.js';
import type { Shader } from '../tree/tree.js';
import { locateAttributes, locateOutputs, type Located } from './locations.js';
import type { Field } from './std140.js';
import { drawHeader, linkUniforms, type UniformLayout } from './uniforms.js';
import { linkVaryings, type VaryingSlot } from './varyings.js';

export interface Linked extends UniformLayout {
  readonly attributes: readonly Located[];
  readonly varyings: readonly VaryingSlot[];
  readonly outputs: readonly Located[];
  readonly writesPointSize: boolean;
  readonly readsPointCoord: boolean;
  readonly writesDepth: boolean;
  readonly readsVertexId: boolean;
  readonly readsInstanceId: boolean;
  readonly invariant: boolean;
  readonly geometry: GeometryInfo | undefined;
  readonly storage: readonly StorageInfo[];
}

/** Either stage may be absent, when a file is checked alone. */
export function link(
  shaders: readonly Shader[],
  storage: readonly StorageInfo[],
  report: Report,
  header: readonly Field[] = drawHeader,
): Linked {
  const vertex = shaders.find(({ stage }) => stage === 'vertex');
  const fragment = shaders.find(({ stage }) => stage === 'fragment');
  const used = new Map(
    shaders
      .flatMap((shader) => [...shader.used.keys()])
      .flatMap((variable) => (variable.system ? [[variable.name, variable]] : [])),
  );
  return {
    ...linkUniforms(shaders, header, report),
    attributes: vertex ? locateAttributes(vertex, report) : [],
    varyings: fragment ? linkVaryings(vertex, fragment, report) : [],
    outputs: fragment ? locateOutputs(fragment, report) : [],
    writesPointSize: used.get('gl_PointSize')?.written ?? false,
    readsPointCoord: used.has('gl_PointCoord'),
    writesDepth: used.get('gl_FragDepth')?.written ?? false,
    readsVertexId: used.has('gl_VertexID') || used.has('gl_BaseVertex') || !!vertex?.geometry,
    readsInstanceId: used.has('gl_InstanceID') || used.has('gl_BaseInstance') || !!vertex?.geometry,
    geometry: vertex?.geometry,
    storage,
    invariant: !!(vertex?.invariantAll || used.get('gl_Position')?.qualifiers.words.has('invariant')),
  };
}
