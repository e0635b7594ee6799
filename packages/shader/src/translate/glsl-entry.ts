import type { ShaderStage } from '@biprism/device';
import type { Linked } from '../link/link.js';
import { stagePorts, type Port } from '../lower/stage-interface.js';
import { typeCode } from '../tree/data-types.js';

/** The interface and `main` around `bp_run`, for GLSL ES 3.00 or for Vulkan. `body` is the code that they follow. */
export function glslEntryPoint(body: string, stage: ShaderStage, linked: Linked, vulkan: boolean): string {
  const { inputs, outputs } = stagePorts({ stage }, linked);
  const vertex = stage === 'vertex';
  const outer = ({ name }: Port): string => name.replace(/_data$/, '');
  const declare = (port: Port, direction: 'in' | 'out'): string => {
    // GLSL ES 3.00 matches varyings by name, and allows them no location.
    const layout = vulkan || vertex === (direction === 'in') ? `layout(location = ${port.location})` : '';
    return [layout, port.interpolation, direction, typeCode(port.type), `${outer(port)};`].filter(Boolean).join(' ');
  };
  const system = vertex
    ? {
        VertexID: vulkan ? 'gl_VertexIndex' : 'gl_VertexID + bp_uniforms.baseVertex',
        InstanceID: vulkan ? 'gl_InstanceIndex' : 'gl_InstanceID',
      }
    : { FragCoord: 'gl_FragCoord', FrontFacing: 'gl_FrontFacing', PointCoord: 'gl_PointCoord' };
  const results = vertex ? ['Position', 'PointSize'] : linked.writesDepth ? ['FragDepth'] : [];
  const statements = [
    ...Object.entries(system).flatMap(([name, value]) =>
      usesGlobal(body, `bp_${name}`) ? `bp_${name} = ${value};` : [],
    ),
    ...inputs.map((port) => `${port.name} = ${outer(port)};`),
    'bp_run();',
    ...outputs.map((port) => `${outer(port)} = ${port.name};`),
    ...results.map((name) => `gl_${name} = bp_${name};`),
  ];
  return [
    ...inputs.map((port) => declare(port, 'in')),
    ...outputs.map((port) => declare(port, 'out')),
    ...(vertex && linked.invariant ? ['invariant gl_Position;'] : []),
    '',
    'void main() {',
    ...statements.map((line) => `    ${line}`),
    '}\n',
  ].join('\n');
}

/** Its declaration is one mention of a global; a second is a use. */
export function usesGlobal(code: string, name: string): boolean {
  return code.split(new RegExp(`\\b${name}\\b`), 3).length > 2;
}
