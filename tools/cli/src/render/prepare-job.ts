import type { CompiledProgram } from '@biprism/device';
import type { Size } from '../option-values.js';
import { note } from '../terminal.js';
import { bindMesh } from './bind-mesh.js';
import { fullScreenQuad, fullScreenTriangle, loadGeometry } from './geometry.js';
import { Attachments, attachSettings, type PreparedJob } from './job.js';
import { noSettings, readUniforms, type UniformSettings } from './uniforms-file.js';

export interface SceneFlags {
  readonly mesh?: string;
  readonly uniforms?: string;
  readonly size: Size;
  readonly animation?: string;
  readonly time?: number;
  readonly frames?: number;
}

function setTime({ reflection }: CompiledProgram, { values }: UniformSettings, time: number): boolean {
  const clocks = reflection.blocks
    .flatMap(({ members }) => members)
    .filter(({ name, scalar, rows }) => /^([ui]_?)?time$/i.test(name) && scalar === 'float' && rows === 1)
    .filter(({ name }) => !values.has(name));
  for (const { name } of clocks) values.set(name, time);
  return clocks.length > 0;
}

function noteUnset({ reflection }: CompiledProgram, { values, images }: UniformSettings): void {
  const given = new Set([...values.keys()].map((name) => name.replace(/\[\d+\]$/, '')));
  const members = reflection.blocks.flatMap(({ members, stages }, index) => (!index || stages.length ? members : []));
  const unset = members.filter(({ name }) => !given.has(name));
  const groups: [string, readonly { name: string }[]][] = [
    ['uniforms not set, so zero', unset.filter(({ initial }) => !initial)],
    ['uniforms not set, so their initialisers', unset.filter(({ initial }) => initial)],
    [
      'samplers with no image, so (0, 0, 0, 1)',
      reflection.samplers.filter(({ name, stages }) => stages.length > 0 && !images.has(name)),
    ],
  ];
  for (const [what, group] of groups) {
    const names = [...new Set(group.map(({ name }) => name))].filter((name) => !name.startsWith('bp_'));
    if (names.length > 0) note(`${what}: ${names.join(', ')}`);
  }
}

/** Reads everything that the picture needs, and says where OpenGL's defaults stand in. */
export async function prepareJob(
  program: CompiledProgram,
  hasVertexStage: boolean,
  flags: SceneFlags,
): Promise<PreparedJob> {
  const { attributes } = program.reflection;
  const settings = flags.uniforms ? readUniforms(flags.uniforms, program) : noSettings();
  if (flags.frames !== undefined) note('--frames changes nothing: only a Shadertoy or an ISF program has buffers.');
  if (flags.time !== undefined && !setTime(program, settings, flags.time) && flags.animation === undefined) {
    note('--time changes nothing: there is no --animation, and no unset uniform called time, uTime, u_time or iTime.');
  }

  const meshPath = hasVertexStage ? flags.mesh : undefined;
  if (flags.mesh && !meshPath) note(`there is no vertex shader, so this draws a full-screen pass, not ${flags.mesh}.`);
  const { meshes, files } = meshPath
    ? await loadGeometry(meshPath, attributes, flags)
    : { meshes: [hasVertexStage ? fullScreenQuad : fullScreenTriangle], files: [] };

  const attachments = new Attachments();
  const bound = meshes.map((mesh) => bindMesh(mesh, attributes, attachments));
  for (const { name, location } of new Set(bound.flatMap(({ unfed }) => unfed))) {
    note(
      `${meshPath ?? 'the full-screen quad'} has nothing for "${name}" (location ${location}), so it reads (0, 0, 0, 1).`,
    );
  }
  noteUnset(program, settings);

  const parts = bound.map(({ part }) => part);
  const job = { program, ...flags.size, ...attachSettings(settings, attachments), parts };
  return { job, attachments, files: [...files, ...[...settings.images.values()].flat()] };
}
