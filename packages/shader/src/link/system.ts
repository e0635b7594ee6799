import { variableOf } from '../tree/build.js';
import { numeric } from '../tree/data-types.js';
import type { Shader, Variable } from '../tree/tree.js';

const types = {
  gl_Position: ['out', numeric('float', 4)],
  gl_PointSize: ['out', numeric('float')],
  gl_VertexID: ['in', numeric('int')],
  gl_InstanceID: ['in', numeric('int')],
  gl_FragCoord: ['in', numeric('float', 4)],
} as const;

export type SystemName = keyof typeof types;

export const findSystem = ({ globals }: Shader, wanted: string): Variable | undefined =>
  globals.find(({ name, system }) => system && name === wanted);

/** The stage, with the built-in variables that added code may need though the user's never names them. */
export function withSystem(shader: Shader, names: readonly SystemName[]): Shader {
  const added = names
    .filter((name) => !findSystem(shader, name))
    .map((name) => variableOf(shader.main.at, name, types[name][1], { storage: types[name][0], system: true }));
  return { ...shader, globals: [...shader.globals, ...added] };
}

export const vertexSystem: readonly SystemName[] = ['gl_Position', 'gl_PointSize', 'gl_VertexID', 'gl_InstanceID'];
